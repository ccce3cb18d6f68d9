// A declaration gives a key's reading, its line in case.toml and its place in the identity.

#include <gmock/gmock.h>

#include "io/files.hpp"
#include "schema/case_reader.hpp"
#include "schema/tables.hpp"

namespace thetafsi::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pair;

struct Sample {
  double size = 0;
  double growth = 2;
  double speed = 3;
};

Identity identity_of(const Sample& sample) {
  const Keys<Sample> keys{
      declare::number("size", &Sample::size, {}, Need::required),
      declare::number("growth", &Sample::growth, positive, Need::optional),
      declare::number("speed", &Sample::speed, positive, Need::optional).unrecorded()};
  Identity identity;
  record_keys("sample", keys, sample, 0, identity);
  return identity;
}

TEST(Keys, AreRecordedUnlessTheyAreAtTheirDefaultOrMarked) {
  EXPECT_THAT(identity_of({0, 2, 7}), ElementsAre(Pair("sample.size", "0")));
  EXPECT_THAT(identity_of({1, 0.5, 7}),
              ElementsAre(Pair("sample.size", "1"), Pair("sample.growth", "0.5")));
}

TEST(Keys, DefaultToTheirMembersInitialValues) {
  struct Owner {
    double growth = 2;
    bool is_on = true;
  };
  const Keys<Owner> keys{declare::number("growth", &Owner::growth, positive, Need::optional),
                         declare::flag("on", &Owner::is_on)};
  const toml::table empty;
  CaseSpec spec;
  KeyReader table(empty, "owner", "case.toml", spec);
  Owner owner;
  read_keys(table, keys, owner);
  EXPECT_EQ(spec.text, "growth = 2\non = true\n");
  Identity identity;
  record_keys("owner", keys, owner, 0, identity);
  EXPECT_THAT(identity, IsEmpty());
}

TEST(Keys, OfAWrittenCaseReadBackAsTheyWere) {
  const TemporaryFolder folder;
  const std::vector<std::string> nonlinear{"fluid.model=navier-stokes", "fluid.moving_domain=true",
                                           "solid.model=neo-hookean", "time.adaptive=true"};
  for (const char* file :
       {"examples/bifurcation.toml", "examples/channel.toml", "tests/fixtures/format-1/vessel.toml",
        "tests/fixtures/walls/artery.toml", "tests/fixtures/heartbeat/branches.toml"}) {
    for (const auto& settings : {std::vector<std::string>(), nonlinear}) {
      const std::string written = read_case(std::string(THETAFSI_SOURCE "/") + file, settings).text;
      replace_file(folder.path() / "case.toml", written);
      EXPECT_EQ(read_case(folder.path() / "case.toml", {}).text, written);
    }
  }
}

TEST(Keys, AreAllInTheManual) {
  const std::string manual = read_text_file(THETAFSI_SOURCE "/docs/case-file.md");
  std::vector<std::string> missing;
  for (const auto& names :
       {names_of(mesh_keys(Need::optional)), names_of(body_keys()), names_of(fluid_keys()),
        names_of(solid_keys()), names_of(time_keys()), names_of(coupling_keys()),
        names_of(solver_keys()), names_of(output_keys()), all_boundary_key_names(),
        names_of(probe_keys()), names_of(heartbeat_keys())}) {
    for (const std::string& name : names) {
      if (manual.find("`" + name + "`") == std::string::npos) missing.push_back(name);
    }
  }
  EXPECT_THAT(missing, IsEmpty());
}

}  // namespace
}  // namespace thetafsi::test
