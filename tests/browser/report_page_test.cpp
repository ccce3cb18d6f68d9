#include <nlohmann/json.hpp>

#include "support/browser.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::ElementsAre;

class ReportInBrowser : public ::testing::Test, public Command {};

TEST_F(ReportInBrowser, ShowsTheVesselOfAWholeRun) {
  run_example("tube", {"units=cgs", "time.end=3e-4", "probe=[]"});
  Browser browser(path("out/report.html"));
  EXPECT_THAT(browser.texts(".scale b"), ElementsAre("TAWSS (Pa)"));
  EXPECT_THAT(browser.texts(".tag"), ElementsAre("inlet", "outlet"));
  EXPECT_THAT(browser.texts("svg > g[font-weight]"), ::testing::IsSupersetOf({"Pressure", "Flow"}));
  // The lumen is 5 long and 1 wide, and the wall 1.2.
  const Picture lumen = browser.picture();
  EXPECT_NEAR(lumen.width / lumen.height, 5, 0.15);
  browser.click("Wall stress");
  EXPECT_NEAR(browser.picture().height / lumen.height, 1.2, 0.03);
  browser.click("TAWSS");
  expect_working_scene(browser);

  // The pressure at the inlet is at its peak of 13,330 dyn/cm², which is 10 mmHg.
  run_example("channel", {"units=cgs", "time.end=1.5e-3"});
  browser.open(path("out/report.html"));
  browser.click("Pressure");
  const std::string readout = browser.hover({2 - browser.picture().width / 2, 0});
  ASSERT_THAT(readout, ::testing::MatchesRegex("Pressure .* mmHg"));
  EXPECT_NEAR(std::stod(readout.substr(readout.find(' '))), 10, 0.3);
}

}  // namespace
}  // namespace thetafsi::test
