#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "io/results/html_page.hpp"
#include "support/browser.hpp"
#include "support/grid_surface.hpp"

namespace thetafsi::test {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* hostile_name = "</script><img src=x>\"'&";

/// A ball inside another, so small and far away that single precision could not tell their points
/// apart. Seen along y, with z up. The height runs from -10 to 10.
Scene two_balls() {
  const Point centre{{1e4, -2e4, 3e4}};
  constexpr double radius = 1e-4;
  Scene scene{{sphere_surface("outer", 40, centre, radius),
               sphere_surface(hostile_name, 40, centre, radius / 2)},
              {{hostile_name, centre + Point{{radius, 0, 0}}}},
              {{0, -1, 0}},
              {{0, 0, 1}}};
  SceneSurface& outer = scene.surfaces[0];
  add_scene_field(outer, "height", "cm",
                  [&](const Point& at) { return 10 * (at[2] - centre[2]) / radius; });
  add_scene_field(scene.surfaces[1], "constant", "", [](const Point&) { return 7; });
  outer.colour = 0xff0000;
  for (std::size_t k = 0; k < outer.triangles.size(); k += 2) {
    std::swap(outer.triangles[k][0], outer.triangles[k][1]);
  }
  return scene;
}

class SceneInBrowser : public ::testing::Test {
 public:
  [[nodiscard]] std::filesystem::path page_of(const Scene& scene) const {
    HtmlPage page(hostile_name);
    page.scene(scene);
    replace_file(folder_.path() / "page.html", page.text());
    return folder_.path() / "page.html";
  }

 private:
  TemporaryFolder folder_;
};

double height_under(Browser& browser, Pixel at) {
  std::string text = browser.hover(at);
  EXPECT_THAT(text, ::testing::MatchesRegex("height .* cm"));
  if (const std::size_t minus = text.find("−"); minus != std::string::npos) {
    text.replace(minus, std::string("−").size(), "-");
  }
  return std::stod(text.substr(text.find(' ')));
}

void expect_true_picture_of_two_balls(Browser& browser) {
  const Picture first = browser.picture();
  EXPECT_NEAR(first.width, first.height, 2);
  EXPECT_NEAR(height_under(browser, {30, -0.3 * first.height}), 6, 0.1);
  EXPECT_EQ(browser.hover({0.45 * first.width, 0.45 * first.height}), "");
  // Half way up the range is the middle of viridis, (33, 145, 140), in some light.
  EXPECT_NEAR(1.0 * first.middle_colour[0] / first.middle_colour[1], 33.0 / 145, 0.02);
  EXPECT_NEAR(1.0 * first.middle_colour[2] / first.middle_colour[1], 140.0 / 145, 0.02);
  // Half of the triangles there are flipped, and yet they are lit.
  EXPECT_GT(first.middle_colour[1], 0.9 * 145);
  EXPECT_THAT(browser.texts(".ticks span"), ElementsAre("−5", "0", "5"));

  browser.click("constant");
  EXPECT_NEAR(browser.picture().covered_share / first.covered_share, 0.25, 0.005);
  EXPECT_EQ(browser.hover({0, 0}), "constant 7");
  EXPECT_THAT(browser.texts(".surface"), ElementsAre(hostile_name));
  EXPECT_THAT(browser.texts(".scale"), ElementsAre(HasSubstr("It is 7 everywhere")));

  browser.click("Surfaces");
  EXPECT_THAT(browser.picture().middle_colour, ElementsAre(::testing::Gt(200), 0, 0));
  browser.click("outer");
  EXPECT_EQ(browser.hover({0, 0}), hostile_name);
  browser.click("outer");
  browser.click("height");
}

constexpr const char* has_webgl = "!!document.querySelector('.picture').getContext('webgl2')";

TEST_F(SceneInBrowser, ShowsShapesAndValuesAndSurvivesTheLossOfWebGl) {
  Browser browser(page_of(two_balls()));
  EXPECT_EQ(browser.evaluate(has_webgl), true);
  expect_true_picture_of_two_balls(browser);
  const double covered = browser.picture().covered_share;
  browser.evaluate(R"(new Promise((done) => {
    const canvas = document.querySelector(".picture");
    canvas.addEventListener("webglcontextlost", () => done());
    canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  }))");
  EXPECT_NEAR(browser.picture().covered_share, covered, 0.01 * covered);
}

TEST_F(SceneInBrowser, WorksWithoutWebGl) {
  Browser browser(page_of(two_balls()), Browser::Graphics::none);
  EXPECT_EQ(browser.evaluate(has_webgl), false);
  expect_true_picture_of_two_balls(browser);
  expect_working_scene(browser);
}

TEST_F(SceneInBrowser, FollowsTheMouseFingersAndKeys) {
  Browser browser(page_of(two_balls()));
  const double width = browser.picture().width;
  const auto label_place = [&browser]() -> double {
    return browser.evaluate("document.querySelector('.tag').getBoundingClientRect().x");
  };
  const double first_label_place = label_place();
  EXPECT_THAT(browser.texts(".tag"), ElementsAre(hostile_name));

  browser.drag({0, 0}, {-100, 20}, /*with_shift=*/true);
  EXPECT_THAT(browser.picture().centre, ElementsAre(DoubleNear(-100, 1), DoubleNear(20, 1)));
  EXPECT_NEAR(label_place(), first_label_place - 100, 5);
  browser.press("0");
  browser.press("-");
  EXPECT_NEAR(browser.picture().width, 0.8 * width, 2);
  browser.press("0");
  browser.touch({{-100, 0}, {100, 0}}, {{-50, 0}, {50, 0}});
  EXPECT_NEAR(browser.picture().width, 0.5 * width, 2);

  // Pulling the near side down brings the top into the middle.
  browser.touch({{0, 0}}, {{0, 100}});
  const double height = height_under(browser, {0, 0});
  EXPECT_GT(height, 3);
  browser.drag({0, 0}, {0, -100});
  EXPECT_NEAR(height_under(browser, {0, 0}), 0, 0.2);
  browser.press("ArrowUp");
  EXPECT_LT(height_under(browser, {0, 0}), -1);

  browser.click("Labels");
  EXPECT_THAT(browser.texts(".tag"), ElementsAre());
}

TEST_F(SceneInBrowser, StartsOnTheWidestSideOrOnItsFocus) {
  // A slanted rectangle of 3 by 1.
  Scene scene;
  scene.surfaces.push_back(grid_surface("plate", 4, [](double u, double v) {
    return u * Point{{1, 2, 2}} + (v / 3) * Point{{2, 1, -2}};
  }));
  Browser browser(page_of(scene));
  const Picture whole = browser.picture();
  EXPECT_NEAR(whole.width / whole.height, 3, 0.03);

  // Around a corner, the plate covers a quarter of the view.
  scene.focus = {{{1, 2, 2}}, 0.01};
  browser.open(page_of(scene));
  EXPECT_NEAR(browser.picture().covered_share, 0.25, 0.01);

  browser.open(page_of({}));
  EXPECT_EQ(browser.picture().covered_share, 0);
}

}  // namespace
}  // namespace thetafsi::test
