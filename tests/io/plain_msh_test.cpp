// Gmsh is the reference: whatever our own reader accepts, it must read as Gmsh does.

#include "io/mesh/gmsh/plain_msh.hpp"

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <fstream>
#include <random>
#include <sstream>

#include "io/files.hpp"
#include "io/mesh/elements/simplex_mesh.hpp"
#include "io/mesh/gmsh/gmsh_reader.hpp"
#include "kernels/element/simplex.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

/// All of a mesh but the numbering of its points, which nothing else depends on.
std::string contents_of(const Mesh& mesh) {
  std::string text;
  for (const std::vector<int>* list : {&mesh.cells, &mesh.facets}) {
    for (const int point : *list) text += fmt::format("{};", fmt::join(mesh.points[point], " "));
    text += "\n";
  }
  for (long cell = 0; cell < mesh.cell_count(); ++cell) {
    const int* points = &mesh.cells[cell * (mesh.dim + 1)];
    for (int e = 0; e < simplex::edges(mesh.dim); ++e) {
      const Point middle =
          mesh.middle_of_edge(points[simplex::edge_start(e)], points[simplex::edge_end(e)]);
      text += fmt::format("{:.12f};", fmt::join(middle, " "));
    }
  }
  for (const Mesh::Group& group : mesh.groups) {
    text += fmt::format("\n{} {}: {}", group.dim, describe(group), fmt::join(group.elements, " "));
  }
  return text;
}

class PlainMsh : public ::testing::Test {
 public:
  /// Two halves of a disc, or a cylinder of them, as Gmsh saves them after `options`.
  [[nodiscard]] std::string saved(int dim, const std::string& options) const {
    const MeshSpec script{folder_.path() / "save.geo", 1, {}, ""};
    replace_file(script.file, fmt::format(R"(
      Point(1) = {{0, 0, 0}}; Point(2) = {{1, 0, 0}}; Point(3) = {{0, 1, 0}}; Point(4) = {{-1, 0, 0}};
      Circle(1) = {{2, 1, 3}}; Circle(2) = {{3, 1, 4}};
      Line(3) = {{1, 2}}; Line(4) = {{1, 3}}; Line(5) = {{1, 4}};
      Curve Loop(1) = {{3, 1, -4}}; Curve Loop(2) = {{4, 2, -5}};
      Plane Surface(7) = 1; Plane Surface(3) = 2;
      If ({0} == 3)
        Extrude {{0, 0, 1}} {{ Surface{{7, 3}}; }}
      EndIf
      Mesh.MeshSizeMax = 0.7; {1} Mesh {0}; Save "saved.msh";
      )",
                                          dim, options));
    std::filesystem::remove(folder_.path() / "saved.msh");
    try {
      read_gmsh(script);
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), ::testing::HasSubstr("of order 1 or 2"));
    }
    std::ostringstream bytes;
    bytes << std::ifstream(folder_.path() / "saved.msh", std::ios::binary).rdbuf();
    return bytes.str();
  }

  /// Returns whether the text is plain.
  [[nodiscard]] bool agrees_if_plain(const std::string& text) const {
    const std::optional<MshModel> model = read_plain_msh(text);
    if (!model) return false;
    const MeshSpec spec{folder_.path() / "mesh.msh", 0.5, {}, ""};
    replace_file(spec.file, text);
    const auto outcome = [](const auto& read) -> std::string {
      try {
        return contents_of(read());
      } catch (const Error& error) {
        return error.what();
      }
    };
    EXPECT_EQ(outcome([&] { return simplex_mesh(elements_of(spec, *model)); }),
              outcome([&] { return simplex_mesh(read_with_gmsh_library(spec)); }))
        << text;
    return true;
  }

  static constexpr std::array versions{"Mesh.MshFileVersion = 2.2;", "Mesh.MshFileVersion = 4.1;"};
  const std::string groups = R"(
    Physical Point("a") = 1; Physical Curve("a b") = {2, 1}; Physical Surface("a", 9) = 3;
    Physical Surface(4) = {7, 3}; Physical Volume("c") = Volume{:};
  )";

 private:
  TemporaryFolder folder_;
};

TEST_F(PlainMsh, IsReadAsGmshReadsIt) {
  for (const int dim : {2, 3}) {
    for (const char* version : versions) {
      for (const std::string& options : {std::string(), groups, groups + "Mesh.SaveAll = 1;",
                                         groups + "Mesh.ElementOrder = 2;"}) {
        EXPECT_TRUE(agrees_if_plain(saved(dim, options + version))) << dim << options << version;
      }
    }
  }
}

TEST_F(PlainMsh, LeavesOtherFilesToGmsh) {
  for (const char* version : versions) {
    for (const std::string options : {"Mesh.Binary = 1;", "Mesh.ElementOrder = 3;",
                                      "Recombine Surface{3};", "Mesh.SaveParametric = 1;"}) {
      EXPECT_FALSE(read_plain_msh(saved(2, options + version))) << options << version;
    }
    const std::string text = saved(2, groups + version);
    EXPECT_FALSE(read_plain_msh(text + "$NodeData\n"));
    for (std::size_t size = 0; size + 1 < text.size(); ++size) {
      ASSERT_FALSE(read_plain_msh(text.substr(0, size))) << size;
    }
  }
}

TEST_F(PlainMsh, TwoOrdersInOneGroupAreRefused) {
  const std::string nodes = "1 0 0 0\n2 2 0 0\n3 0 2 0\n4 1 0 0\n5 1 1 0\n6 0 1 0\n7 2 2 0\n";
  const std::string straight = "1 2 2 1 1 2 7 3\n";
  const std::string curved = "2 9 2 1 1 1 2 3 4 5 6\n";
  const TemporaryFolder folder;
  const MeshSpec spec{folder.path() / "mixed.msh", 1, {}, ""};
  for (const std::string& elements : {straight + curved, curved + straight}) {
    replace_file(spec.file, fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n7\n{}"
                                        "$EndNodes\n$Elements\n2\n{}$EndElements\n",
                                        nodes, elements));
    EXPECT_THAT([&] { read_gmsh(spec); },
                ::testing::ThrowsMessage<Error>(::testing::HasSubstr("two orders")));
  }
}

TEST_F(PlainMsh, AChangedDigitIsRefusedOrReadAsGmshReadsIt) {
  std::minstd_rand random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): tests must repeat.
  for (const char* version : versions) {
    const std::string original = saved(2, groups + version);
    int accepted = 0;
    for (int trial = 0; trial < 100; ++trial) {
      std::string text = original;
      const std::size_t place = text.find_first_of("0123456789", random() % (text.size() - 20));
      text.at(place) = static_cast<char>('0' + random() % 10);
      accepted += agrees_if_plain(text) ? 1 : 0;
    }
    EXPECT_GT(accepted, 20);
  }
}

}  // namespace
}  // namespace thetafsi::test
