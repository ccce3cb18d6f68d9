// The formats of Abaqus, Medit, I-DEAS and Salome, and files of the wrong kind.

#include "support/mesh_files.hpp"

namespace thetafsi::test {
namespace {

class OtherFormats : public ::testing::Test, public MeshFiles {};

TEST_F(OtherFormats, AsGmshWritesThem) {
  take("other-mesh-formats");
  const std::string cap = ": 14 faces, area 1, from (0, 0, 2)";
  EXPECT_THAT(listing("duct.inp"), has("\"blood\": 144 cells, volume 2,", "\"outlet\"" + cap));
  EXPECT_EQ(listing("a.inp",
                    read_bytes(path("duct.inp")) + "*ELSET, ELSET=gmsh:bounding_entities\n2,-1\n"),
            listing("duct.inp"));
  EXPECT_THAT(listing("duct.vtk"), has(" 4: 144 cells, volume 2,", " 2" + cap));
  EXPECT_THAT(listing("duct.mesh"), has(" 1: 144 cells, volume 2,", " 6" + cap));
}

TEST_F(OtherFormats, MedFamiliesBecomeGroups) {
  take("other-mesh-formats");
  EXPECT_THAT(listing("prism.med"),
              has("\"blood\": 4 cells, volume 0.216667", "\"layer\": 3 cells, volume 0.05,",
                  "\"wall\": 1 faces, area 0.5,", "\"inlet\": 2 faces, area 0.1,"));
}

TEST_F(OtherFormats, AnAbaqusAssemblyIsPutInPlace) {
  replace_file(path("nodes.txt"),
               "1, 0., 0., 0.\n2, 2., 0., 0.\n3, 2., 1., 0.\n4, 0., 1., 0.\n5, 0., 0., 1.\n6, 2., "
               "0., 1.\n7, 2., 1., 1.\n8, 0., 1., 1.\n");
  const std::string deck = R"(*Heading
** A comment
*Part, name=Brick
*Node
*Include, input=nodes.txt
*Element, type=C3D8R
1, 1, 2, 3, 4,
5, 6, 7, 8
*Elset, elset=Wall, generate
1, 1, 1
*Nset, nset=Corner
1,
*End Part
*Assembly, name=Assembly
*Instance, name=A, part=Brick
*End Instance
*Instance, name=B, part=Brick
0., 0., 5.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Elset, elset=_Top_S2, internal, instance=B
1,
*Surface, type=ELEMENT, name="The top"
_Top_S2, S2
*Surface, name=End
A.wall, S4
*End Assembly
)";
  EXPECT_THAT(listing("a.inp", deck),
              has("\"Wall\": 12 cells, volume 4, from (-1, 0, 0) to (2, 2, 6)",
                  "\"The top\": 2 faces, area 2, from (-1, 0, 6)",
                  "\"End\": 2 faces, area 1, from (2, 0, 0)",
                  "\"B.Wall\": 6 cells, volume 2, from (-1, 0, 5)", "\"Corner\" cannot be used"));
  EXPECT_THAT(refusal("a.inp", edited(deck, "1, 1, 1", "1, 2, 1")),
              has("\"2\", but no such element"));
  EXPECT_THAT(refusal("a.inp", deck + "*NGEN\n1, 9\n"), has("*ngen"));
}

TEST_F(OtherFormats, MeditInTwoDimensionsAndWithPrisms) {
  EXPECT_THAT(
      listing("a.mesh",
              "# made by hand\nMeshVersionFormatted 1\nDimension 2\nVertices 4\n0 0 7\n2 0 7\n2 1 "
              "7\n0 1 7\nCorners 1 1\nQuadrilaterals 1\n1 2 3 4 5\nEdges 1\n1 2 3\nEnd\n"),
      has(" 5: 2 cells, area 2,", " 3: 1 faces, length 2,"));
  EXPECT_THAT(listing("a.mesh",
                      "MeshVersionFormatted 2 Dimension 3 Vertices 4 0 0 0 0 2 0 0 0 2 0 1 0 0 0 1 "
                      "0 Quadrilaterals 1 1 2 3 4 5 End"),
              has(" 5: 2 cells, area 2,"));
  EXPECT_THAT(listing("a.mesh",
                      "MeshVersionFormatted 2 Dimension 3 Vertices 6 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 "
                      "0 1 0 1 0 0 1 1 0 Prisms 1 1 2 3 4 5 6 8 End"),
              has(" 8: 3 cells, volume 0.5,"));
}

TEST_F(OtherFormats, NeverRunAsScripts) {
  take("other-mesh-formats");
  const std::string script = "Printf(\"ran\") > \"" + path("ran").string() + "\";\n";
  for (const std::string ending : {".inp", ".mesh", ".vtk", ".unv", ".med", ".msh", ".txt"}) {
    EXPECT_THAT(refusal("script" + ending, script), has("script" + ending));
  }
  EXPECT_THAT(refusal("a.msh", "$Comments\n$EndComments\n" + script), has("$MeshFormat"));
  for (const std::string file : {"duct.inp", "duct.mesh", "duct.vtk", "prism.med"}) {
    replace_file(path(file + ".opt"), script);
    EXPECT_GT(read(file).cell_count(), 0);
  }
  EXPECT_FALSE(exists(path("ran")));
}

TEST_F(OtherFormats, AreRefusedWhenCutShort) {
  take("other-mesh-formats");
  replace_file(path("save.geo"),
               "Include \"duct.geo\";\nMesh 3; Save \"duct.unv\"; Save \"text.msh\"; Mesh.Binary = "
               "1; Save \"binary.msh\";\n");
  EXPECT_EQ(read("save.geo").dim, 3);
  for (const std::string file :
       {"duct.mesh", "duct.vtk", "duct.unv", "prism.med", "text.msh", "binary.msh"}) {
    const std::string bytes = read_bytes(path(file));
    for (const int percent : {20, 50, 80, 97}) {
      EXPECT_THAT(refusal("cut-" + file, bytes.substr(0, bytes.size() * percent / 100)),
                  ::testing::ContainsRegex("cut short|damaged"))
          << percent;
    }
  }
}

TEST_F(OtherFormats, ACellOfALegacyVtkFileCannotReachPastItsSection) {
  take("other-mesh-formats");
  EXPECT_THAT(
      refusal("a.vtk", edited(read_bytes(path("duct.vtk")), "\n3 10 0 30", "\n999999999 10 0 30")),
      has("damaged"));
}

TEST_F(OtherFormats, FilesOfTheWrongKindAreNamed) {
  take("wrong-kind-of-file-messages");
  EXPECT_THAT(refusal("cut.msh"), has("ends within $Elements"));
  EXPECT_THAT(refusal("fluent.msh"), has("Fluent"));
  EXPECT_THAT(refusal("project.msh"), has("SimVascular", "project.vtu"));
  EXPECT_THAT(refusal("pointer.vtu"), has("git lfs pull"));
  const std::vector<std::array<std::string, 3>> files{
      {"a.msh", "", "empty"},
      {"a.geo", "\n<!DOCTYPE html>\n<html>\n", "web page"},
      {"a.inp", "PK\3\4", "zip archive"},
      {"a.msh.gz", "\x1F\x8B\x08", "gzip archive"},
      {"a.msh", "solid a\n facet normal 0 0 1\n", "surface (STL)"},
      {"a.vtu", std::string(80, 'x') + '\1' + std::string(53, '\0'), "surface (STL)"},
      {"a.vtk", "# vtk DataFile Version 3.0\na\nASCII\nDATASET POLYDATA\n", "surface"},
      {"a.xdmf", "<Xdmf Version=\"3.0\">", "meshio convert"},
      {"a.h5", "\x89HDF\r\n", "a.xdmf"},
      {"a.mesh", "MFEM mesh v1.0\n", "MFEM"},
      {"a.vtu", "$MeshFormat\n4.1 0 8\n", "rename it"},
      {"a.step", "ISO-10303-21;", "CAD model"},
      {"a.txt", "words", ".vtu, .vtk, .inp"}};
  for (const auto& [name, bytes, words] : files) EXPECT_THAT(refusal(name, bytes), has(words));
}

}  // namespace
}  // namespace thetafsi::test
