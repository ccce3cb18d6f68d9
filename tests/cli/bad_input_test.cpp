#include "support/command.hpp"

namespace thetafsi::test {
namespace {

class BadInput : public ::testing::Test, public Command {
 public:
  void expect_edit_refused(const std::string& old_text, const std::string& new_text,
                           const Words& parts) const {
    write_channel(old_text, new_text);
    expect_refusal({"run", "case.toml"}, parts);
  }

  void expect_setting_refused(const std::string& setting, const Words& parts) const {
    write_channel();
    expect_refusal({"run", "case.toml", "--set", setting}, parts);
  }
};

TEST_F(BadInput, UnknownKeyNamesItsLineAndTheNearest) {
  expect_edit_refused("viscosity", "viscocity", {"case.toml:8: fluid.viscocity", "\"viscosity\""});
  expect_edit_refused("[time]", "[times]", {"times: unknown key", "nearest is \"time\""});
  expect_setting_refused("coupling.tol=1e-3", {"--set coupling.tol", "nearest is \"tolerance\""});
  expect_setting_refused("coupling.scheme=monolitic", {"nearest is \"monolithic\""});
  expect_setting_refused("probe[2].at=[1, 0]", {"probe[2].at", "for field \"flow_rate\""});
}

TEST_F(BadInput, ModelThatASchemeOrACaseCannotTake) {
  write_channel();
  const auto expect_refused = [this](const char* first, const char* second, const Words& parts) {
    expect_refusal({"run", "case.toml", "--set", first, "--set", second}, parts);
  };
  expect_refused("time.adaptive=true", "coupling.scheme=loose", {"time.adaptive", "loose scheme"});
  expect_refused("time.min_step=1", "time.max_step=0.1", {"time.min_step", "must not exceed"});
  expect_refused("time.adaptive=true", "time.min_step=1e-30", {"time.min_step", "greater than"});
  expect_refused("time.adaptive=true", "boundary[0].value=sqrt(0.01 - t)", {"not a finite number"});
  expect_refused("fluid.moving_domain=true", "solid.initial_displacement=[0, -1]",
                 {"solid.initial_displacement", "inverted"});
  expect_setting_refused("time.adaptive=1", {"true or false, not 1"});
  expect_setting_refused("boundary[0].backflow=-1", {"boundary[0].backflow"});
  expect_refusal(
      {"run", source("examples/turek-hron/cfd2.toml"), "--set", "fluid.moving_domain=true"},
      {"the case has none"});
}

TEST_F(BadInput, ValueOutOfRangeOrOfTheWrongKind) {
  expect_edit_refused("density = 1.0", "density = -1", {"case.toml:7", "greater than 0, not -1"});
  expect_edit_refused("step = 1e-4", "", {"time.step: this key is required"});
  expect_edit_refused("step = 1e-4", "step = 1,5", {"case.toml:36", "not valid TOML"});
  expect_setting_refused("time.theta=0.4", {"between 0.5 and 1"});
  expect_setting_refused("time.step=nan", {"finite number"});
  expect_setting_refused("time.end=true", {"finite number, not true"});
  expect_setting_refused("time.step=1e-300", {"more than 1000000000 steps"});
  expect_setting_refused("output.every=1.5", {"whole number"});
  expect_setting_refused("solid.poisson_ratio=0.3", {"not keys of both pairs"});
  expect_setting_refused("boundary[0].value=2 * w", {"boundary[0].value", "Known names: t, x"});
  expect_setting_refused("fluid.body_force=[0, 0, 1]", {"has 3 components, but the mesh is 2D"});
  expect_setting_refused("fluid.initial_velocity=['1 / x', 0]", {"not a finite number"});
  expect_setting_refused("boundary[9].value=0", {"no such table"});
}

TEST_F(BadInput, MissingGroupListsThoseThatExist) {
  expect_edit_refused("\"outlet\"", "\"exit\"",
                      {"case.toml:23", "no boundary \"exit\"", "\"inlet\" (11), \"outlet\" (12)"});
  expect_setting_refused("solid.region=7", {"no region 7", "\"fluid\" (1), \"wall\" (2)"});
  expect_setting_refused("solid.region=fluid", {"also in the fluid's region"});
}

TEST_F(BadInput, ConditionsThatAreMissingOrClash) {
  expect_edit_refused("[[boundary]]\non = \"axis\"\ntype = \"symmetry\"", "",
                      {"50 fluid face(s) have no boundary condition", "\"axis\" (14)"});
  expect_setting_refused("boundary[3].on=['wall_ends', 11]", {"already has a condition from"});
  expect_setting_refused("boundary[3].side=fluid", {"no outer face of the fluid"});
  expect_setting_refused("boundary[3].value=0", {"takes no value"});
}

TEST_F(BadInput, ProbesThatCannotBePlacedOrNamed) {
  expect_setting_refused("probe[0].at=[2.5, 0.3]",
                         {"outside the solid", "nearest node is (2.5, 0.5)"});
  expect_setting_refused("probe[1].at=[2.5, 0, 0]", {"3 coordinates"});
  expect_setting_refused("probe[1].name=wall_x", {"\"wall_x\" is already"});
  expect_setting_refused("probe[2].on=wall_ends", {"no boundary of the fluid"});
}

TEST_F(BadInput, VesselConditions) {
  const auto inlet = [](const std::string& keys) {
    return "boundary=[{ on = 'inlet', " + keys + " }]";
  };
  expect_setting_refused(inlet("type = 'resistance', resistance = 1, capacitance = 1"),
                         {"capacitance: unknown key for type \"resistance\""});
  expect_setting_refused(inlet("type = 'flow_rate', value = 'x'"), {"may depend on t alone"});
  expect_setting_refused(inlet("type = 'flow_rate', value = 1, profile = 'womersley'"),
                         {"boundary[0].period: this key is required"});
  expect_setting_refused(inlet("type = 'support', stiffness = 1, side = 'fluid'"),
                         {"belongs to the solid"});
  expect_setting_refused(inlet("where = 'x < 0', type = 'fixed'"), {"either `on` or `where`"});
  expect_setting_refused("boundary=[{ where = 'x < -1', type = 'fixed' }]",
                         {"boundary[0].where", "no outer face"});
  expect_setting_refused("boundary=[{ where = 'x < t', type = 'fixed' }]", {"not depend on t"});
  expect_setting_refused("boundary=[{ where = 'z < 1', type = 'fixed' }]", {"2D case has no z"});
  expect_setting_refused("boundary[0].value=z", {"boundary[0].value: a 2D case has no z"});
  expect_setting_refused("fluid.body_force=[0, 'z']", {"body_force: a 2D case has no z"});
  expect_setting_refused("boundary[0].value=x < 1 and y < 1", {"Write && and ||"});
  expect_setting_refused("boundary[0].value=t" + std::string(10'000, ' ') + "+ 1",
                         {"limit of 10000"});
}

TEST_F(BadInput, Tables) {
  replace_file(path("in.flow"), "2 8\n0 -1\n0.01 -2\n");
  const auto table = [](const std::string& keys) { return "boundary[0].value={ " + keys + " }"; };
  expect_setting_refused(table("table = 'none.csv'"), {"value.table: cannot read none.csv"});
  expect_setting_refused(table("table = 'in.flow'"), {"covers t = 0 to 0.01", "add a period"});
  expect_setting_refused(table("table = 'in.flow', period = 0.001"), {"check its unit of time"});
  expect_setting_refused(table("table = 'in.flow', period = 10"), {"check its unit of time"});
  expect_setting_refused("boundary[0].value=in.flow", {"write { table = \"in.flow\" }"});
  expect_refusal({"run", "case.toml", "--set", "boundary[0].type=flow_rate", "--set",
                  "boundary[0].profile=womersley", "--set", "time.end=0.01", "--set",
                  table("table = 'in.flow', scale = -1")},
                 {"period: this key is required: the length of one beat"});
  expect_setting_refused(table("table = 'in.flow', periode = 1"), {"nearest is \"period\""});
  expect_refusal({"run", "case.toml", "--set", "boundary[0].type=flow_rate", "--set",
                  table("table = 'in.flow', period = 0.01")},
                 {"sign of this .flow file is ambiguous", "scale = -1"});
}

TEST_F(BadInput, MeshFilesThatCannotBeUsed) {
  const std::string mesh = read_text_file(source("meshes/channel.msh"));
  const std::string script = read_text_file(source("meshes/channel.geo"));
  replace_file(path("cut.msh"), mesh.substr(0, mesh.size() / 2));
  replace_file(path("names.msh"),
               "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n7 1 \"a\"\n");
  replace_file(path("quads.geo"), script + "Recombine Surface{2};\n");
  replace_file(path("typo.geo"), script + "Pointt(9) = {;\n");
  expect_setting_refused("mesh.file=none.msh", {"cannot read none.msh"});
  expect_setting_refused("mesh.file=cut.msh", {"cut.msh: Gmsh cannot read it"});
  expect_setting_refused("mesh.file=names.msh", {"names.msh: it is damaged", "$PhysicalNames"});
  expect_setting_refused("mesh.file=typo.geo", {"typo.geo", "line 21"});
  expect_setting_refused("mesh.parameters.r=2", {"only for a .geo"});
  expect_setting_refused("mesh={ file = 'quads.geo', parameters = { h = 1 } }",
                         {"no parameter \"h\""});
  replace_file(path("outer.geo"), "// DefineConstant[h = 1];\nInclude \"quads.geo\";\n");
  expect_setting_refused("mesh={ file = 'outer.geo', parameters = { h = 1 } }",
                         {"no parameter \"h\""});
  replace_file(path("exit.geo"), script + "Mesh 2;\nExit;\n");
  expect_setting_refused("mesh.file=exit.geo", {"exit.geo", "its Exit ends the whole program"});
}

TEST_F(BadInput, OpeningAMeshRunsNoScript) {
  const std::string script = "Printf(\"ran\") > \"" + path("evidence").string() + "\";\n";
  replace_file(path("script.msh"), script);
  expect_setting_refused("mesh.file=script.msh", {"must begin with $MeshFormat"});
  copy(source("meshes/channel.msh"), path("real.msh"));
  replace_file(path("real.msh.opt"), script);
  EXPECT_EQ(call({"check", "case.toml", "--set", "mesh.file=real.msh"}).status, 0);
  EXPECT_FALSE(exists(path("evidence")));

  // The same text does leave evidence where scripts are allowed.
  replace_file(path("script.geo"), script);
  expect_setting_refused("mesh.file=script.geo", {"no triangles or tetrahedra"});
  EXPECT_TRUE(exists(path("evidence")));
}

TEST_F(BadInput, Usage) {
  expect_refusal({}, {"name a command"});
  expect_refusal({"run"}, {"CASE is required"});
  expect_refusal({"run", "none.toml"}, {"cannot read none.toml"});
  expect_refusal({"run", "case.toml", "--threads", "0"}, {"--threads"});
  expect_refusal({"check", "case.toml", "--threads", "0"}, {"--threads", "1024"});
  expect_refusal({"verify", "enrgy"}, {"nearest is \"energy\""});
}

}  // namespace
}  // namespace thetafsi::test
