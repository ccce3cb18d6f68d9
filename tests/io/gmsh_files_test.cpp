// Whichever way Gmsh saves a mesh, its groups must measure what the geometry says.

#include <fmt/ranges.h>

#include "mesh/domain.hpp"
#include "support/mesh_files.hpp"

namespace thetafsi::test {
namespace {

class GmshFiles : public ::testing::Test, public MeshFiles {
 public:
  /// Meshes a script, and runs each of `saves`: options, and the file to save after them.
  void save(const std::string& script,
            const std::vector<std::pair<std::string, std::string>>& saves) const {
    std::string text = script;
    for (const auto& [options, file] : saves)
      text += fmt::format("\n{} Save \"{}\";", options, file);
    EXPECT_THAT(listing("save.geo", text + "\n"), has("cells"));
  }

  /// A unit cube of prisms beside one of hexahedra. Regions and boundaries share their tags.
  const std::string cubes = R"(
    Point(1) = {0, 0, 0}; Extrude {0, 1, 0} { Point{1}; Layers{2}; }
    a() = Extrude {1, 0, 0} { Curve{1}; Layers{2}; };
    b() = Extrude {1, 0, 0} { Curve{a(0)}; Layers{2}; Recombine; };
    c() = Extrude {0, 0, 1} { Surface{a(1)}; Layers{2}; Recombine; };
    d() = Extrude {0, 0, 1} { Surface{b(1)}; Layers{2}; Recombine; };
    Physical Volume("blood", 1) = c(1); Physical Volume("wall", 2) = d(1);
    Physical Volume("all", 3) = {c(1), d(1)};
    Physical Surface("inlet", 1) = a(1); Physical Surface("ends", 2) = {c(0), -d(0)};
    Physical Point("corner", 1) = 1; Mesh 3;
  )";
};

TEST_F(GmshFiles, KeepTheirGroupsHoweverTheyAreSaved) {
  const std::vector<std::pair<std::string, std::string>> saves{
      {"", "text4.msh"},
      {"", "a.unv"},
      {"", "a.inp"},
      {"Mesh.MshFileVersion = 2.2;", "text2.msh"},
      {"Mesh.Binary = 1; Mesh.SaveParametric = 1;", "parametric2.msh"},
      {"Mesh.MshFileVersion = 4.1;", "parametric4.msh"},
      {"Mesh.SaveParametric = 0; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;",
       "parts4.msh"},
      {"Mesh.MshFileVersion = 2.2; Mesh.Binary = 0;", "parts2.msh"}};
  save(cubes, saves);
  for (const auto& entry : saves) {
    const std::string& file = entry.second;
    const auto line = [&file](const char* name, int tag, const char* rest) {
      return fmt::format("\"{}\"{}: {}", name, file == "a.inp" ? "" : fmt::format(" ({})", tag),
                         rest);
    };
    EXPECT_THAT(listing(file),
                has(line("blood", 1, "48 cells, volume 1,"), line("wall", 2, "48 cells, volume 1,"),
                    line("all", 3, "96 cells, volume 2,"), line("inlet", 1, "8 faces, area 1,"),
                    line("ends", 2, "16 faces, area 2,"),
                    "split 16 prisms, 8 hexahedra into 96 tetrahedra"))
        << file;
  }
  save(cubes, {{"Mesh.MshFileVersion = 1;", "one.msh"},
               {"Mesh.Binary = 1;", "a.vtk"},
               {"Mesh.MshFileVersion = 4.1; Mesh.PartitionSplitMeshFiles = 1; PartitionMesh 2;",
                "split.msh"}});
  for (const char* file : {"one.msh", "a.vtk"}) {
    EXPECT_THAT(listing(file), has(" 1: 48 cells, volume 1,", " 2: 16 faces, area 2,")) << file;
  }
  EXPECT_THAT(listing("split_1.msh"), has("only 1 of the mesh's 2 partitions"));
}

TEST_F(GmshFiles, SecondOrderCellsStayCurvedWhenSplit) {
  // A quarter of a cylinder of radius 2: prisms inside, and hexahedra around them.
  const std::string cylinder = R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {2, 0, 0}; Point(5) = {0, 2, 0};
    Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
    Line(4) = {2, 4}; Circle(5) = {4, 1, 5}; Line(6) = {5, 3};
    Curve Loop(1) = {1, 2, 3}; Plane Surface(1) = 1; Curve Loop(2) = {4, 5, 6, -2}; Plane Surface(2) = 2;
    Transfinite Curve{2, 5} = 7; Transfinite Curve{1, 3, 4, 6} = 3; Transfinite Surface{2}; Recombine Surface{2};
    Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; }
    Mesh 3; SetOrder 2;
  )";
  save(cylinder, {{"", "full.msh"}, {"", "full.vtk"}, {"", "full.inp"}, {"", "full.unv"}});
  save("Mesh.SecondOrderIncomplete = 1;" + cylinder,
       {{"", "a.msh"}, {"", "a.vtk"}, {"", "a.inp"}, {"", "a.unv"}});
  for (const char* file : {"full.msh", "full.vtk", "a.msh", "a.vtk", "a.inp", "a.unv"}) {
    const Mesh mesh = read(file);
    // Straight cells would miss 0.036.
    EXPECT_NEAR(Region(mesh, cells_of(mesh, Side::fluid, {}), "").volume(), pi, 1e-4) << file;
  }
  for (const char* file : {"full.inp", "full.unv"})
    EXPECT_THAT(refusal(file), has("SecondOrderIncomplete"));
}

TEST_F(GmshFiles, PyramidsJoinQuadrilateralsToTetrahedra) {
  const std::string box = R"(
    SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};
    Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};
    Physical Volume(1) = 1; Physical Surface(1) = Surface{:}; Mesh 3;
  )";
  save(box, {{"", "a.msh"}, {"", "a.vtk"}, {"SetOrder 2;", "b.msh"}, {"", "b.vtk"}});
  for (const char* file : {"a.msh", "a.vtk", "b.msh", "b.vtk"}) {
    const Mesh mesh = read(file);
    EXPECT_THAT(list_groups(mesh),
                has("0 curved edges", "volume 1,", "48 faces, area 6,", "24 pyramids into 48"));
    EXPECT_EQ(Region(mesh, cells_of(mesh, Side::fluid, {}), "").faces.size(), 48U);
  }
}

TEST_F(GmshFiles, FormatsThatLostTheirPyramidsAreRefused) {
  save(R"(
    SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};
    Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1}; Mesh 3;
  )",
       {{"", "a.inp"}, {"", "a.unv"}, {"", "a.mesh"}});
  for (const char* file : {"a.inp", "a.unv", "a.mesh"})
    EXPECT_THAT(refusal(file), has("cells are missing", "pyramids"));
  save(cubes, {{"", "a.mesh"}});
  EXPECT_THAT(refusal("a.mesh"), has("cells are missing", "prisms"));
  save(R"(
    SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};
    Extrude {0, 0, 1} { Surface{1}; Layers{1}; Recombine; } Mesh 3;
  )",
       {{"", "a.mesh"}});
  EXPECT_THAT(refusal("a.mesh"), has("cells are missing", "prisms"));
}

TEST_F(GmshFiles, PrismsAndQuadrilateralsAreSplit) {
  take("prism-and-quad-cells");
  EXPECT_THAT(listing("prisms.msh"), has("4 cells, volume 0.216667", "split 1 prism into 3"));
  EXPECT_THAT(listing("quads.geo"), has("8 cells, area 1,", "split 4 quadrilaterals into 8"));
  EXPECT_THAT(refusal("cubic.geo", read_text_file(path("quads.geo")) + "Mesh.ElementOrder = 3;\n"),
              has("4 elements of type \"Quadrilateral 16\"", "of order 1 or 2"));
}

TEST_F(GmshFiles, NamesAreNeverPutOnElementaryTags) {
  take("msh22-saveall-wrong-names");
  const std::string listed = listing("duct.msh");
  EXPECT_THAT(listed, has(" 5: 14 faces, area 1, from (0, 0, 0) to (1, 1, 0)", "SaveAll"));
  EXPECT_THAT(listed, ::testing::Not(has("\" (")));
}

TEST_F(GmshFiles, TextThatOtherProgramsWrite) {
  take("msh-leading-comments");
  const std::string text = read_text_file(path("duct.msh"));
  const auto is_duct = has("\"blood\" (10): 12 cells, volume 2,", "\"wall\" (1): 16 faces",
                           "\"inlet\" (2): 2 faces", "\"outlet\" (3): 2 faces");
  EXPECT_THAT(listing("duct.msh"), is_duct);
  EXPECT_THAT(
      listing("a.MSH", "\n  \n$Notes\n$Nodes\n$EndNotes\n" + text + "$Comments\nx\n$EndComments\n"),
      is_duct);
  // Two elements with one number, and two groups with one name.
  EXPECT_THAT(listing("a.msh", edited(text, "\n2 2 2 ", "\n1 2 2 ")), is_duct);
  EXPECT_THAT(listing("a.msh", edited(text, "\"outlet\"", "\"inlet\"")),
              has("\"inlet\" (2)", "\"inlet\" (3)"));
}

TEST_F(GmshFiles, NegativeTagsAndRepeatedNumbersOfFormatTwo) {
  // A number, two tags and three nodes for each half of the unit square.
  const std::vector<std::array<int, 6>> halves{{1, -4, 1, 1, 2, 3}, {1, 5, 1, 1, 3, 4}};
  const std::vector<Point> corners{{{0, 0, 0}}, {{1, 0, 0}}, {{1, 1, 0}}, {{0, 1, 0}}};
  const auto raw = [](const auto& value) {
    return std::string(reinterpret_cast<const char*>(&value), sizeof value);
  };
  for (const bool is_binary : {false, true}) {
    std::string text = "$MeshFormat\n2.2 " + (is_binary ? "1 8\n" + raw(1) : "0 8") +
                       "\n$EndMeshFormat\n$Nodes\n4\n";
    for (int n = 0; n < 4; ++n)
      text += is_binary ? raw(n + 1) + raw(corners[n])
                        : fmt::format("{} {}\n", n + 1, fmt::join(corners[n], " "));
    text += "\n$EndNodes\n$Elements\n2\n" + (is_binary ? raw(std::array{2, 2, 2}) : "");
    for (const auto& half : halves)
      text += is_binary ? raw(half)
                        : fmt::format("1 2 2 {}\n", fmt::join(half.begin() + 1, half.end(), " "));
    EXPECT_THAT(listing("a.msh", text + "\n$EndElements\n"),
                has(" 4: 1 cells, area 0.5,", " 5: 1 cells, area 0.5,"));
  }
}

TEST_F(GmshFiles, ScriptsWhoseErrorsLeaveAWholeMeshOpen) {
  take("geo-gmsh-soft-errors");
  const auto is_whole = has("volume 2,", "area 8,");
  // Other builds of Gmsh have Netgen's optimiser.
  EXPECT_THAT(listing("netgen.geo"), is_whole);
  EXPECT_THAT(listing("twice.geo"), AllOf(is_whole, has("note: ", "volume 50")));
  const std::string duct = read_text_file(path("netgen.geo"));
  EXPECT_THAT(listing("a.geo", duct + "Mesh.NoSuchOption = 1; Mesh.ElementOrder = 2; Mesh 3;\n"),
              AllOf(is_whole, has("NoSuchOption")));
  EXPECT_THAT(
      listing("a.geo", read_text_file(path("twice.geo")) + "Mesh 3; Save \"nowhere/a.msh\";\n"),
      AllOf(is_whole, has("volume 50", "nowhere/a.msh")));
  EXPECT_THAT(listing("a.geo", R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 2};
    Physical Volume(1) = 1; Physical Surface(2) = Surface{:};
    Mesh 3; PartitionMesh 2; Save "nowhere/a.msh";)"),
              has("volume 2,", "area 10,"));
}

TEST_F(GmshFiles, ScriptsWhoseErrorsLeaveLessAreRefused) {
  take("geo-gmsh-soft-errors");
  const std::string twice = read_text_file(path("twice.geo"));
  EXPECT_THAT(refusal("a.geo", twice + "Physical Volume(\"wall\") = 50;\n"),
              has("volume 50 without elements"));
  EXPECT_THAT(refusal("a.geo", twice + "Delete Physicals;\n"), has("volume 50 without elements"));
  const std::string duct = read_text_file(path("netgen.geo"));
  EXPECT_THAT(refusal("a.geo", duct + "Box(2) = {0, 0, 2, 1, 1, height};\n"),
              has("line 10", "height"));
  EXPECT_THAT(refusal("a.geo", duct + "Merge \"wall.step\";\n"), has("wall.step"));
  EXPECT_THAT(refusal("a.geo", "General.Verbosity = 0;\n" + duct + "Pointt(9) = {;\n"),
              has("Gmsh cannot read it"));
  const std::string crossed = R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {1.3, 1.1, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; Line(5) = {2, 4};
    Point(5) = {2, 0, 0}; Line(6) = {2, 5}; Line(7) = {5, 4};
    Curve Loop(1) = {1:4}; Plane Surface(1) = 1; Curve Loop(2) = {6, 7, -5}; Plane Surface(2) = 2;
  )";
  EXPECT_THAT(refusal("a.geo", crossed), has("Gmsh cannot mesh it", "surface 1"));
}

}  // namespace
}  // namespace thetafsi::test
