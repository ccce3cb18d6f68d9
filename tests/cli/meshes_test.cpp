// The same small mesh, saved in the ways that people save theirs, must give the same answer.

#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include <fstream>

#include "mesh/domain.hpp"
#include "support/command.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;

constexpr const char* case_text = R"(
mesh.file = "mesh.msh"
fluid = { region = "fluid", density = 1, viscosity = 0.1 }
solid = { region = "solid", density = 1, young_modulus = 100, poisson_ratio = 0.3 }
boundary = [{ on = "x0", side = "fluid", type = "pressure", value = "t" },
            { where = "x > 0.999", side = "fluid", type = "pressure", value = 0 },
            { where = "x > 0.001 && x < 0.999", type = "fixed" }]
time = { step = 0.1, end = 0.2 }
coupling.tolerance = 1e-10
output.every = 0
probe = [{ name = "q", field = "flow_rate", on = "interface" },
         { name = "p", field = "mean_pressure", where = "x < 0.001" }]
)";

/// MSH 2.2 by hand, with all elements in one entity, sparse node tags and an unused node.
std::string msh_text(const Mesh& mesh) {
  const auto tag = [](std::size_t point) { return 1'000'003 - 977 * point; };
  std::string names;
  std::string elements;
  int count = 0;
  int named = 0;
  for (const Mesh::Group& group : mesh.groups) {
    if (!group.name.empty())
      names += fmt::format("{} {} \"{}\"\n", group.dim, group.tag, group.name);
    named += group.name.empty() ? 0 : 1;
    const std::vector<int>& list = group.dim == mesh.dim ? mesh.cells : mesh.facets;
    for (const int element : group.elements) {
      elements += fmt::format("{} {} 2 {} 1", ++count, group.dim, group.tag);
      for (int a = 0; a <= group.dim; ++a) {
        elements += fmt::format(" {}", tag(list[element * (group.dim + 1) + a]));
      }
      elements += "\n";
    }
  }
  std::string nodes = "5 9 9 9\n";
  for (std::size_t k = 0; k < mesh.points.size(); ++k) {
    nodes += fmt::format("{} {}\n", tag(k), fmt::join(mesh.points[k], " "));
  }
  return fmt::format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n{}$EndPhysicalNames\n"
      "$Nodes\n{}\n{}$EndNodes\n$Elements\n{}\n{}$EndElements\n",
      named, names, mesh.points.size() + 1, nodes, count, elements);
}

class Meshes : public ::testing::Test, public Command {
 public:
  Meshes() { replace_file(path("case.toml"), case_text); }

  [[nodiscard]] Table run(const Words& settings = {}) const {
    Words arguments{"run", "case.toml", "--out", "out", "--overwrite"};
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return probes();
  }

  void expect_same(const std::string& text, const Words& settings = {}) {
    if (!expected_) {
      replace_file(path("mesh.msh"), msh_text(box));
      expected_ = run();
    }
    replace_file(path("mesh.msh"), text);
    EXPECT_LT(difference(*expected_, run(settings)), 1e-7);
  }

  /// The box, as Gmsh saves it after `options`.
  [[nodiscard]] std::string saved_by_gmsh(const std::string& options) const {
    replace_file(path("save.geo"), R"(
      Point(1) = {0, 0, 0}; Extrude {1, 0, 0} { Point{1}; Layers{4}; }
      a() = Extrude {0, 0.5, 0} { Curve{1}; Layers{2}; };
      b() = Extrude {0, 0.5, 0} { Curve{a(0)}; Layers{2}; };
      )" + options + "\nMesh 2; Save \"saved.msh\";\n");
    EXPECT_EQ(call({"mesh", "save.geo"}).status, 0);
    std::ostringstream bytes;
    bytes << std::ifstream(path("saved.msh"), std::ios::binary).rdbuf();
    return bytes.str();
  }

  Mesh box = structured_box({1, 4, 0.5, 2, 0.5, 2});
  std::optional<Table> expected_;
};

TEST_F(Meshes, EveryFormatOfGmsh) {
  const std::string groups = R"(
    Physical Surface("fluid") = a(1); Physical Surface("solid") = b(1);
    Physical Surface("all") = {a(1), b(1)};
    Physical Curve("x0") = Curve In BoundingBox{-1, -1, -1, 0.01, 2, 1};
    Physical Curve("fluid") = 1; Physical Curve("outside") = Curve{:}; Physical Point("x0") = 1;
  )";
  replace_file(path("mesh.msh"), saved_by_gmsh(groups));
  expected_ = run();
  for (const char* options : {"Mesh.Binary = 1;", "Mesh.MshFileVersion = 2.2;",
                              "Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;", "Mesh.SaveAll = 1;",
                              "Mesh.ElementOrder = 2;", "ReverseMesh Surface{a(1)};"}) {
    SCOPED_TRACE(options);
    expect_same(saved_by_gmsh(groups + options));
  }
  // Without groups, and in MSH 2.2 also with SaveAll, tags are elementary.
  const Words by_entity{"fluid.region=5", "solid.region=9", "boundary[0].on=3"};
  expect_same(saved_by_gmsh(""), by_entity);
  expect_same(saved_by_gmsh(groups + "Mesh.MshFileVersion = 2.2; Mesh.SaveAll = 1;"), by_entity);
  expect_same(saved_by_gmsh("Physical Surface(1) = b(1); Physical Curve(2) = 3; Mesh.SaveAll = 1;"),
              {"fluid.region=0", "solid.region=1", "boundary[0].on=2"});
}

TEST_F(Meshes, WindowsTextAndTagZero) {
  std::string text = "\xEF\xBB\xBF";
  for (const char letter : msh_text(box)) text += letter == '\n' ? "\r\n" : std::string(1, letter);
  expect_same(text);
  std::string wide = "\xFF\xFE";
  for (const char letter : text.substr(3)) wide += {letter, '\0'};
  expect_same(wide);
  box.groups[0].tag = 0;
  box.groups[0].name = "";
  expect_same(msh_text(box), {"fluid.region=0"});
}

TEST_F(Meshes, AnyCoordinatePlane) {
  for (const int across : {0, 1}) {
    Mesh turned = box;
    for (Point& point : turned.points) {
      point = across == 0 ? Point{{3, point[0], point[1]}} : Point{{point[0], -2, point[1]}};
    }
    expect_same(msh_text(turned));
  }
  EXPECT_THAT(call({"mesh", "mesh.msh"}).out, HasSubstr("the file's x and z as x and y"));
}

TEST_F(Meshes, InterfaceWithNodesOfItsOwnOnEachSide) {
  Mesh split = box;
  for (const Point& point : box.points) split.points.push_back(point + Point{{1e-10, 0, 0}});
  for (const int cell : box.groups[1].elements) {
    for (int a = 0; a < 3; ++a) split.cells[3 * cell + a] += length(box.points);
  }
  expect_same(msh_text(split));

  Mesh wall = split;
  wall.groups = {split.groups[1]};
  wall.groups[0].tag = split.groups[0].tag;
  replace_file(path("wall.msh"), msh_text(wall));
  split.groups.erase(split.groups.begin() + 1);
  expect_same(msh_text(split), {"solid.mesh=wall.msh", "solid.region=1", "fluid.region=1"});
}

/// A side of a 3D mesh as SimVascular writes it: in single precision, with a surface "x0".
void write_mesh_complete(const Region& region, const std::filesystem::path& folder) {
  create_folder(folder / "mesh-surfaces");
  vtkNew<vtkPoints> points;
  for (const int node : region.node_of_vertex) points->InsertNextPoint(region.points[node].data());
  vtkNew<vtkUnstructuredGrid> grid;
  grid->SetPoints(points);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    std::array<vtkIdType, 4> vertices{};
    for (int a = 0; a < 4; ++a) vertices[a] = region.vertex(region.nodes_of(cell)[a]);
    grid->InsertNextCell(VTK_TETRA, 4, vertices.data());
  }
  vtkNew<vtkXMLUnstructuredGridWriter> volume_writer;
  volume_writer->SetInputData(grid);
  volume_writer->SetFileName((folder / "mesh-complete.mesh.vtu").c_str());
  volume_writer->Write();

  vtkNew<vtkPoints> corners;
  vtkNew<vtkCellArray> triangles;
  for (const Region::Face& face : region.faces) {
    if (region.centre(face)[0] > 1e-9) continue;
    const auto add = [&](int a) {
      return corners->InsertNextPoint(region.corners(face)[a].data());
    };
    triangles->InsertNextCell({add(0), add(1), add(2)});
  }
  vtkNew<vtkPolyData> surface;
  surface->SetPoints(corners);
  surface->SetPolys(triangles);
  vtkNew<vtkXMLPolyDataWriter> surface_writer;
  surface_writer->SetInputData(surface);
  surface_writer->SetFileName((folder / "mesh-surfaces" / "x0.vtp").c_str());
  surface_writer->Write();
}

TEST_F(Meshes, SimVascularFolders) {
  replace_file(path("box.geo"), R"(
    SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 0.5}; Box(2) = {0, 0, 0.5, 1, 1, 0.5};
    BooleanFragments{ Volume{:}; Delete; }{ } MeshSize{ Point{:} } = 0.4;
    Physical Volume("fluid") = 1; Physical Volume("solid") = 2;
    Physical Surface("x0") = Surface In BoundingBox{-1, -1, -1, 0.01, 2, 2};
  )");
  const Table expected = run({"mesh.file=box.geo"});
  const Domain domain(mesh_from_script(text("box.geo")), Groups{{"fluid"}, ""},
                      Groups{{"solid"}, ""});
  write_mesh_complete(domain.regions.fluid, path("lumen"));
  write_mesh_complete(domain.regions.solid, path("wall"));
  const Words folders{"fluid={ mesh = 'lumen', density = 1, viscosity = 0.1 }", "solid.mesh=wall",
                      "solid.region=1"};
  EXPECT_LT(difference(expected, run(folders)), 1e-5);

  std::filesystem::resize_file(path("wall/mesh-complete.mesh.vtu"), 1500);
  expect_refusal({"mesh", "wall"}, {"wall", "damaged"});
}

TEST_F(Meshes, AreListedWithSizesAndBoxes) {
  replace_file(path("disc.geo"), R"(
    SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.2; Mesh.ElementOrder = 2;
    Physical Surface("disc", 3) = 1; Physical Curve(4) = 1;
  )");
  const std::string listing = call({"mesh", "disc.geo"}).out;
  EXPECT_THAT(listing, ::testing::ContainsRegex("region +\"disc\" .3.: [0-9]+ cells, area 3.141"));
  EXPECT_THAT(listing, ::testing::ContainsRegex("boundary +4: [0-9]+ faces, length 6.283"));
  EXPECT_THAT(listing, HasSubstr("from (-1, -1) to (1, 1)"));
}

TEST_F(Meshes, ScriptsThatMeshAndScaleThemselvesAreTakenAsGmshWouldSaveThem) {
  replace_file(path("ball.geo"), R"(
    SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 10}; Mesh.MeshSizeMax = 3;
    Mesh 3; SetOrder 2; Mesh.ScalingFactor = 0.1;
  )");
  // Straight cells would miss 4 pi / 3 by several per cent.
  EXPECT_THAT(call({"mesh", "ball.geo"}).out, HasSubstr("volume 4.188"));
}

TEST_F(Meshes, ScriptsAreListedWithTheirParameters) {
  replace_file(path("square.geo"), R"(
    DefineConstant[a = 1]; SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, a, a};
  )");
  EXPECT_THAT(call({"mesh", "square.geo", "--set", "mesh.parameters.a=3"}).out,
              HasSubstr("area 9,"));
  EXPECT_THAT(call({"mesh", "--set", "a=3", "--set", "mesh.scale=2", "square.geo"}).out,
              HasSubstr("area 36,"));
  expect_refusal({"mesh", "square.geo", "--set", "a=wide"}, {"--set a=wide", "number"});
  expect_refusal({"mesh", "square.geo", "--set", "b=1"}, {"no parameter \"b\""});
}

TEST_F(Meshes, CheckTellsWhatTheReaderDid) {
  replace_file(path("quads.geo"), R"(
    Point(1) = {0, 0, 0}; Extrude {1, 0, 0} { Point{1}; Layers{4}; }
    a() = Extrude {0, 0.5, 0} { Curve{1}; Layers{2}; Recombine; };
    b() = Extrude {0, 0.5, 0} { Curve{a(0)}; Layers{2}; Recombine; };
    Physical Surface("fluid") = a(1); Physical Surface("solid") = b(1); Physical Curve("x0") = 3;
  )");
  EXPECT_THAT(call({"check", "case.toml", "--set", "mesh.file=quads.geo"}).out,
              HasSubstr("note: quads.geo: split 16 quadrilaterals into 32 triangles"));
  expect_refusal({"check", source("tests/fixtures/meshes/msh22-saveall-wrong-names/case.toml")},
                 {"no region \"blood\"", "SaveAll"});
}

TEST_F(Meshes, MessagesShowOnlyPathsThatWereGiven) {
  replace_file(path("typo.geo"), "Pointt(9) = {;\n");
  std::string text = msh_text(box);
  replace_file(path("short.msh"), text.replace(text.find("5 9 9 9\n"), 8, ""));
  for (const char* file : {"typo.geo", "short.msh"}) {
    const Outcome outcome = call({"mesh", file});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.error, ::testing::Not(HasSubstr("/")));
  }
}

TEST_F(Meshes, PastTheLimitsAreRefusedAtOnce) {
  std::string text = msh_text(box);
  replace_file(path("mesh.msh"), text.replace(text.find("$Nodes\n") + 7, 2, "99999999999"));
  expect_refusal({"run", "case.toml"}, {"announces 99999999999 entries"});
  expect_refusal({"run", "case.toml", "--set", "mesh.file=" + source("meshes/tube.geo"), "--set",
                  "mesh.parameters.h=1e-4"},
                 {"over the limit of 15 million"});
  box.points[7][1] = std::nan("");
  replace_file(path("mesh.msh"), msh_text(box));
  expect_refusal({"run", "case.toml"}, {"not a finite number"});
}

}  // namespace
}  // namespace thetafsi::test
