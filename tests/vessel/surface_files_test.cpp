#include <gmock/gmock.h>

#include "io/files.hpp"
#include "io/surface/surface_file.hpp"
#include "thetafsi/error.hpp"
#include "vessel/scan.hpp"

namespace thetafsi::test {
namespace {

using ::testing::ElementsAre;
using namespace std::string_literals;

SurfaceFile read_as(const std::string& name, const std::string& bytes) {
  const TemporaryFolder folder;
  replace_file(folder.path() / name, bytes);
  return read_surface_file(folder.path() / name);
}

TEST(SurfaceFiles, AllFormatsGiveTheSameTriangles) {
  const Surface surface = Scan::fork(1).surface(1, Ends::open);
  const TemporaryFolder folder;
  for (const char* name : {"a.stl", "a.obj", "a.ply", "a.vtp"}) {
    write_surface(folder.path() / name, surface);
    const SurfaceFile file = read_surface_file(folder.path() / name);
    const Surface read{file.points, file.triangles};
    ASSERT_EQ(read.triangles.size(), surface.triangles.size()) << name;
    for (int t = 0; t < length(read.triangles); ++t)
      ASSERT_EQ(read.corners(t), surface.corners(t)) << name;
  }
}

TEST(SurfaceFiles, TheirDialectsAreRead) {
  const SurfaceFile stl =
      read_as("A.STL",
              "SOLID a vertex\r\n FACET NORMAL nan 0 0\r\nOUTER LOOP\r\nVERTEX 0 0 0\r\n"
              "VERTEX +1.0E+00 0 0\r\nVERTEX 0 2 0\r\nENDLOOP\r\nENDFACET\r\nENDSOLID\r\n");
  EXPECT_THAT(stl.points, ElementsAre(Point{}, Point{{1, 0, 0}}, Point{{0, 2, 0}}));

  const SurfaceFile obj = read_as("a.obj",
                                  "o quad\nv 0 0 0 1 1 1\nv 1 0 0\nvn 0 0 1\nv 1 1 0\nv 0 1 0\nf "
                                  "1/1/1 2//1 -2 -1 # one face\n");
  EXPECT_THAT(obj.triangles, ElementsAre(Triangle{0, 1, 2}, Triangle{0, 2, 3}));

  const SurfaceFile ply = read_as("a.ply",
                                  "ply\nformat binary_big_endian 1.0\ncomment x\nelement vertex "
                                  "3\nproperty short x\nproperty char y\n"
                                  "property uchar z\nproperty float wall\nelement face 1\nproperty "
                                  "list uchar ushort vertex_index\nend_header\n"
                                  "\1\0\xFF\xFF\x3F\x80\0\0"s
                                  "\0\0\0\0\x40\0\0\0"s
                                  "\0\2\0\0\x3F\0\0\0"s
                                  "\3\0\2\0\1\0\0"s);
  EXPECT_EQ(ply.points.at(0), (Point{{256, -1, 255}}));
  EXPECT_THAT(ply.arrays.at("wall"), ElementsAre(1, 2, 0.5));
  EXPECT_THAT(ply.triangles, ElementsAre(Triangle{2, 1, 0}));
}

TEST(SurfaceFiles, DamagedOnesAreRefusedWithTheReason) {
  const std::string ply = "ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty float x\n";
  for (const auto& [name, bytes, reason] : std::vector<std::array<std::string, 3>>{
           {"a.stl", "", "it is empty"},
           {"a.stl", "version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"},
           {"a.stl", std::string(80, 'x') + "\x10\0\0\0"s + std::string(120, '\1'),
            "room for 2 of its 16"},
           {"a.stl", "solid\nfacet\nouter loop\nvertex 0 0 0\n", "cut short"},
           {"a.stl", "solid\nfacet\nouter loop\nvertex 0,5 0 0\nendsolid",
            "\"0,5\" for a coordinate"},
           {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 nan 0\nf 1 2 3\n", "a point at (0, nan, 0)"},
           {"a.obj", "v 0 0 0\nf 1 2 3\n", "does not exist"},
           {"a.obj", "v 0 0 0\n", "no triangles"},
           {"a.ply", ply, "no end"},
           {"a.ply", ply + "end_header\n1\n", "cut short"},
           {"a.vtp", "<VTKFile", "cut short"},
           {"a.msh", "$MeshFormat", "no .stl, .vtp, .ply or .obj"}}) {
    try {
      read_as(name, bytes);
      ADD_FAILURE() << reason;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), Error::Kind::input);
      EXPECT_THAT(error.what(),
                  ::testing::AllOf(::testing::HasSubstr(name), ::testing::HasSubstr(reason)));
    }
  }
}

}  // namespace
}  // namespace thetafsi::test
