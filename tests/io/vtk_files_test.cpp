// VTK's files, as SimVascular, meshio, VMTK and ParaView write them. The duct is 1 x 1 x 2.

#include <fmt/format.h>

#include "mesh/domain.hpp"
#include "support/mesh_files.hpp"

namespace thetafsi::test {
namespace {

class VtkFiles : public ::testing::Test, public MeshFiles {
 public:
  static std::string array(const char* name, const std::string& values, const char* type = "Int32",
                           int components = 1) {
    return fmt::format(
        R"(<DataArray type="{}" Name="{}" NumberOfComponents="{}" format="ascii">{}</DataArray>)",
        type, name, components, values);
  }

  /// A .vtu file, or without `types` a .vtp file.
  static std::string xml(const std::string& points, const std::string& nodes,
                         const std::string& offsets, const std::string& types,
                         const std::string& data) {
    const auto words = [](const std::string& text) {
      return std::count(text.begin(), text.end(), ' ') + 1;
    };
    return fmt::format(
        "<VTKFile type=\"{0}\" version=\"0.1\"><{0}><Piece NumberOfPoints=\"{2}\" "
        "NumberOf{1}=\"{3}\"><CellData>{4}</CellData><Points>{5}</Points><{1}>{6}{7}{8}</{1}></"
        "Piece></{0}></VTKFile>",
        types.empty() ? "PolyData" : "UnstructuredGrid", types.empty() ? "Polys" : "Cells",
        words(points) / 3, words(offsets), data, array("Points", points, "Float64", 3),
        array("connectivity", nodes), array("offsets", offsets),
        types.empty() ? "" : array("types", types, "UInt8"));
  }

  static FaceSelection on(int tag) {
    FaceSelection faces;
    faces.on.names = {tag};
    return faces;
  }

  static auto has_the_ducts_faces() {
    return has("12 cells, volume 2,", " 1: 16 faces, area 8,",
               " 2: 2 faces, area 1, from (0, 0, 0)", " 3: 2 faces, area 1, from (0, 0, 2)");
  }

  const std::string cube = "0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1";
};

TEST_F(VtkFiles, BoundaryTrianglesAreTaggedByAnyWritersArray) {
  take("vtu-with-boundary-triangles");
  const std::string text = read_text_file(path("duct.vtu"));
  for (const char* name : {"CellEntityIds", "gmsh:physical", "ModelFaceID", "medit:ref"}) {
    EXPECT_THAT(listing("a.vtu", edited(text, "CellEntityIds", name)), has_the_ducts_faces())
        << name;
  }
  EXPECT_THAT(listing("a.vtu", edited(edited(text, "CellEntityIds", "gmsh:physical"), "2 2 3 3",
                                      "2 -2 -3 -3")),
              has_the_ducts_faces());
  const std::string unknown = edited(text, "CellEntityIds", "markers");
  EXPECT_THAT(listing("a.vtu", unknown), AllOf(has_the_ducts_faces(), has("\"markers\"")));
  const std::string two =
      xml(cube, "0 1 3 4 0 1 3", "4 7", "10 5", array("a", "1 2") + array("b", "3 4"));
  EXPECT_THAT(listing("a.vtu", two),
              has("boundary  0: 1 faces", "no tags are taken from \"a\" or \"b\""));
}

TEST_F(VtkFiles, LegacyFilesAsMeshioWritesThem) {
  EXPECT_THAT(
      listing(
          "a.vtk",
          "# vtk DataFile Version 5.1\nmade\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 double\n" +
              cube +
              "\nCELLS 3 12\nOFFSETS vtktypeint64\n0 8 12\nCONNECTIVITY vtktypeint64\n0 1 2 3 4 5 "
              "6 7 0 1 2 3\nCELL_TYPES 2\n12 9\nCELL_DATA 2\nFIELD FieldData 1\ngmsh:physical 1 2 "
              "vtktypeint32\n7 4\n"),
      has(" 7: 6 cells, volume 1,", " 4: 2 faces, area 1,"));
}

TEST_F(VtkFiles, TetrahedraAloneAreStillRegionOne) {
  replace_file(path("a.vtu"), xml(cube, "0 1 3 4", "4", "10", array("gmsh:physical", "7")));
  for (const int tag : {1, 7})
    EXPECT_EQ(cells_of(read("a.vtu"), Side::fluid, {{tag}, ""}).size(), 1U);
}

TEST_F(VtkFiles, VoxelsAndAppendedSurfaces) {
  // The quadrilateral has points of its own.
  replace_file(path("a.vtu"), xml(cube + " 0 0 0 1 0 0 1 1 0 0 1 0", "0 1 3 2 4 5 7 6 8 9 10 11 0",
                                  "8 12 13", "11 9 1", array("CellEntityIds", "5 2 9")));
  const Mesh mesh = read("a.vtu");
  EXPECT_THAT(list_groups(mesh), has(" 5: 6 cells, volume 1,", " 2: 2 faces, area 1,"));
  const Region region(mesh, cells_of(mesh, Side::fluid, {}), "");
  EXPECT_EQ(faces_in(mesh, region, on(2), false).size(), 2U);
}

TEST_F(VtkFiles, FaceFilesMayHoldQuadrilaterals) {
  create_folder(path("m/mesh-surfaces"));
  replace_file(path("m/m.vtu"), xml(cube, "0 1 2 3 4 5 6 7", "8", "12", ""));
  replace_file(path("m/mesh-surfaces/top.vtp"), xml(cube, "4 5 6 7", "4", "", ""));
  // Without a ModelFaceID, it has no tag.
  EXPECT_THAT(listing("m"), has("\"top\": 2 faces, area 1,"));
}

TEST_F(VtkFiles, FacesFindTheirCellsAmongNodesThatCoincide) {
  const std::string twice = "0 0 0 1 0 0 0 1 0 0 0 1 0 0 0 1 0 0 0 1 0 0 0 -1";
  replace_file(path("a.vtu"),
               xml(twice, "0 1 2 3 4 5 6 7", "4 8", "10 10", array("ModelRegionID", "1 2")));
  replace_file(path("a.vtp"), xml(twice, "0 1 3 0 1 7", "3 6", "", array("ModelFaceID", "4 4")));
  const Mesh mesh = read("a.vtu");
  for (const int tag : {1, 2}) {
    const Region region(mesh, cells_of(mesh, Side::fluid, {{tag}, ""}), "");
    EXPECT_EQ(faces_in(mesh, region, on(4), false).size(), 1U);
  }
}

TEST_F(VtkFiles, SecondOrderFacesMayComeWholeOrInPieces) {
  const std::string nodes = "0 0 0 2 0 0 0 2 0 0 0 2 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 0 1 1";
  replace_file(path("a.vtu"), xml(nodes, "0 1 2 3 4 5 6 7 8 9", "10", "24", ""));
  replace_file(path("a.vtp"), xml(nodes, "0 4 6 4 1 5 6 5 2 4 5 6 0 4 1 8 3 7", "3 6 9 12 18", "",
                                  array("ModelFaceID", "1 1 1 1 2")));
  EXPECT_THAT(listing("a.vtu"), has(" 1: 1 faces, area 2,", " 2: 1 faces, area 2,"));
}

TEST_F(VtkFiles, FacesMayBeInOneFile) {
  take("faces-in-one-vtp");
  EXPECT_THAT(listing("mesh-complete"), has_the_ducts_faces());
  rename(path("mesh-complete/mesh-complete.mesh.vtu"), path("aorta.vtu"));
  rename(path("mesh-complete/mesh-complete.exterior.vtp"), path("aorta.vtp"));
  EXPECT_THAT(listing("aorta.vtu"), has_the_ducts_faces());
  replace_file(path("aorta.vtp"), xml("0 0 9 1 0 9 0 1 9", "0 1 2", "3", "", ""));
  EXPECT_THAT(listing("aorta.vtu"), has("12 cells", "passed over", "aorta.vtp"));
}

TEST_F(VtkFiles, ATagMeansTheFacesThatHaveIt) {
  take("vtp-tag-from-first-cell");
  const Mesh mesh = read("mesh-complete");
  const auto faces = [&mesh](const Groups& groups) { return elements_in(mesh, 2, groups); };
  EXPECT_EQ(faces({{3}, ""}), faces({{"outlet"}, ""}));
  EXPECT_THAT(list_groups(mesh), ::testing::ContainsRegex("\"exterior\": [0-9]+ faces"));
  const std::size_t count = faces({{"outlet"}, ""}).size();
  remove(path("mesh-complete/mesh-surfaces/outlet.vtp"));
  EXPECT_EQ(elements_in(read("mesh-complete"), 2, {{3}, ""}).size(), count);
}

TEST_F(VtkFiles, LitterIsPassedOver) {
  take("empty-face-file");
  const auto is_duct = has("12 cells", "\"wall\" (1): 16 faces", "\"inlet\" (2): 2 faces",
                           "\"outlet\" (3): 2 faces", "branch_cap.vtp: it has no faces");
  EXPECT_THAT(listing("mesh-complete"), is_duct);
  const std::filesystem::path faces = path("mesh-complete/mesh-surfaces");
  const std::string astray = xml("0 0 9 1 0 9 0 1 9", "0 1 2", "3", "", "");
  for (const char* name :
       {"._inlet.vtp", ".DS_Store", "inlet.vtp~", "inlet.vtp.bak", "inlet_old.vtp", "inlet (1).vtp",
        "../._a.vtu", "../walls_combined.vtp"}) {
    replace_file(faces / name, astray);
  }
  replace_file(faces / "touched.vtp", "");
  create_folder(faces / "folder.vtp");
  rename(faces / "wall.vtp", faces / "wall.VTP");
  rename(path("mesh-complete/mesh-complete.mesh.vtu"), path("mesh-complete/DUCT.VTU"));
  EXPECT_THAT(listing("mesh-complete"), is_duct);

  replace_file(faces / "side.vtp", astray);
  EXPECT_THAT(refusal("mesh-complete"), has("side.vtp", "no node of the volume mesh"));
  replace_file(faces / "side.vtp", astray.substr(0, 200));
  EXPECT_THAT(refusal("mesh-complete"), has("side.vtp", "cut short"));
  replace_file(faces / "side.vtp", "version https://git-lfs.github.com/spec/v1\n");
  EXPECT_THAT(refusal("mesh-complete"), has("side.vtp", "git lfs pull"));
}

}  // namespace
}  // namespace thetafsi::test
