// A split conforms if its cells do not overlap, fill the volume, and have no faces but the skin's.

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "io/mesh/elements/simplex_mesh.hpp"
#include "mesh/domain.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

class CellSplitting : public ::testing::Test {
 public:
  enum class Filling { hexahedra, prisms, mixed };
  using Placement = std::function<Point(int i, int j, int k)>;

  static Point upright(int i, int j, int k) { return {{1.0 * i, 1.0 * j, 1.0 * k}}; }

  static void add(ElementMesh& mesh, int dim, const std::vector<int>& points) {
    mesh.add(*element_type(NodeOrder::vtk, dim, length(points)), points);
  }

  static ElementMesh with_points(const std::vector<Point>& points) {
    ElementMesh mesh({"made", 1, {}, ""});
    mesh.points = points;
    return mesh;
  }

  /// n x n x n cells, with the points in a random order and each hexahedron turned at random.
  ElementMesh block(int n, Filling filling, const Placement& place) {
    const int side = n + 1;
    std::vector<int> number(static_cast<std::size_t>(side) * side * side);
    std::iota(number.begin(), number.end(), 0);
    std::shuffle(number.begin(), number.end(), random);
    ElementMesh mesh = with_points(std::vector<Point>(number.size()));
    for (int p = 0; p < length(number); ++p)
      mesh.points[number[p]] = place(p % side, p / side % side, p / side / side);
    for (int cell = 0; cell < n * n * n; ++cell) {
      const int first = cell % n + side * (cell / n % n + side * (cell / n / n));
      std::array strides{1, side, side * side};
      const bool is_prisms =
          filling == Filling::prisms || (filling == Filling::mixed && cell % n == 0);
      if (!is_prisms) std::shuffle(strides.begin(), strides.end(), random);
      const unsigned flips = is_prisms ? 0 : random() % 8;
      std::vector<int> c;
      for (const unsigned bits : {0, 1, 3, 2, 4, 5, 7, 6}) {
        int p = first;
        for (unsigned i = 0; i < 3; ++i) p += ((bits ^ flips) >> i & 1U) != 0 ? strides[i] : 0;
        c.push_back(number[p]);
      }
      if (is_prisms) {
        add(mesh, 3, {c[0], c[1], c[2], c[4], c[5], c[6]});
        add(mesh, 3, {c[7], c[6], c[4], c[3], c[2], c[0]});
      } else if (filling == Filling::mixed && random() % 2 == 0) {
        const int centre = mesh.add_point(0.5 * (mesh.points[c[0]] + mesh.points[c[6]]));
        for (const auto& f : element_type(NodeOrder::vtk, 3, 8)->shape->faces)
          add(mesh, 3, {c[f[0]], c[f[1]], c[f[2]], c[f[3]], centre});
      } else {
        add(mesh, 3, c);
      }
    }
    return mesh;
  }

  /// A region refuses cells that are flat or overlap.
  static void expect_conforming(const Mesh& mesh, int faces, double volume) {
    const Region region(mesh, cells_of(mesh, Side::fluid, {}), "");
    EXPECT_EQ(length(region.faces), faces);
    EXPECT_NEAR(region.volume(), volume, 1e-9 * volume);
    for (int facet = 0; facet < length(mesh.facets) / mesh.dim; ++facet) {
      EXPECT_THAT(region.faces,
                  ::testing::Contains(::testing::Field(&Region::Face::key, mesh.facet_key(facet))));
    }
  }

  double noise() { return std::uniform_real_distribution(-1.0, 1.0)(random); }

  const std::vector<Point> cube{upright(0, 0, 0), upright(1, 0, 0), upright(1, 1, 0),
                                upright(0, 1, 0), upright(0, 0, 1), upright(1, 0, 1),
                                upright(1, 1, 1), upright(0, 1, 1)};
  std::minstd_rand random{1};
};

TEST_F(CellSplitting, ConformsWhateverTheNumbering) {
  for (const Filling filling : {Filling::hexahedra, Filling::prisms, Filling::mixed}) {
    for (int trial = 0; trial < 5; ++trial)
      expect_conforming(simplex_mesh(block(3, filling, upright)), 6 * 9 * 2, 27);
  }
  EXPECT_EQ(simplex_mesh(block(3, Filling::hexahedra, upright)).cell_count(), 6 * 27);
}

TEST_F(CellSplitting, FollowsAnyDiagonalsThatTrianglesDictate) {
  int with_new_point = 0;
  for (unsigned choice = 0; choice < 64; ++choice) {
    ElementMesh hexahedron = with_points(cube);
    add(hexahedron, 3, {0, 1, 2, 3, 4, 5, 6, 7});
    unsigned bits = choice;
    for (const auto& face : element_type(NodeOrder::vtk, 3, 8)->shape->faces) {
      add(hexahedron, 2, {face[bits % 2], face[bits % 2 + 1], face[bits % 2 + 2]});
      bits /= 2;
    }
    const Mesh mesh = simplex_mesh(hexahedron);
    expect_conforming(mesh, 12, 1);
    with_new_point += length(mesh.points) - 8;
  }
  // Some choices allow no split into tetrahedra of the cube's own corners.
  EXPECT_GT(with_new_point, 0);
}

TEST_F(CellSplitting, ThinWarpedLayersKeepTheirVolume) {
  constexpr int n = 6;
  for (const Filling filling : {Filling::hexahedra, Filling::prisms}) {
    for (int trial = 0; trial < 10; ++trial) {
      // A crumpled sheet whose warp is twenty times its layers' thickness.
      std::array<std::array<double, n + 1>, n + 1> heights{};
      for (auto& row : heights)
        std::generate(row.begin(), row.end(), [&] { return 0.2 * noise(); });
      const double turn = pi * noise();
      const auto place = [&](int i, int j, int k) {
        return Point{{i * std::cos(turn) - j * std::sin(turn),
                      i * std::sin(turn) + j * std::cos(turn), heights[i][j] + 0.01 * k}};
      };
      expect_conforming(simplex_mesh(block(n, filling, place)), 6 * n * n * 2, 0.01 * n * n * n);
    }
  }
}

TEST_F(CellSplitting, TwoFilesMeetOnTheSameTriangles) {
  for (int trial = 0; trial < 40; ++trial) {
    const double turn = pi * noise();
    const auto side = [&](int shift) {
      return [&, shift](int i, int j, int k) {
        const double y = j + 2e-4 * noise();
        return Point{{i * std::cos(turn) - y * std::sin(turn),
                      i * std::sin(turn) + y * std::cos(turn), k + shift + 2e-4 * noise()}};
      };
    };
    // Prisms end in triangles, which the hexahedra above them must follow.
    const Filling below = trial % 2 == 0 ? Filling::hexahedra : Filling::prisms;
    const std::vector<Mesh> sides =
        simplex_meshes({block(2, below, side(0)), block(2, Filling::hexahedra, side(2))});
    const Mesh both = joined(sides[0], sides[1], "");
    EXPECT_EQ(Domain(both, Groups{}, Groups{}).interface.face_count(), 8);
    EXPECT_EQ(both.notes.size(), 2U);
  }
}

TEST_F(CellSplitting, CellsThatAreNotConvexOrHaveCollapsed) {
  const std::vector<Point> dart{upright(0, 0, 0), upright(4, 0, 0), upright(1, 1, 0),
                                upright(0, 4, 0)};
  for (int first = 0; first < 4; ++first) {
    std::vector<int> corners{0, 1, 2, 3};
    std::rotate(corners.begin(), corners.begin() + first, corners.end());
    ElementMesh flat = with_points(dart);
    for (Point& point : flat.points)
      point = {{first % 2 == 0 ? point[0] : -point[0], first < 2 ? point[1] : -point[1], 0}};
    ElementMesh tall = flat;
    add(flat, 2, corners);
    expect_conforming(simplex_mesh(flat), 4, 4);
    for (int a = 0; a < 4; ++a)
      corners.push_back(tall.add_point(tall.points[corners[a]] + upright(0, 0, 2)));
    add(tall, 3, corners);
    expect_conforming(simplex_mesh(tall), 12, 8);
  }
  ElementMesh wedge = with_points(cube);
  add(wedge, 3, {0, 1, 2, 2, 4, 5, 6, 6});
  add(wedge, 2, {0, 1, 5, 4});
  expect_conforming(simplex_mesh(wedge), 8, 0.5);
}

TEST_F(CellSplitting, ATangledCellIsRefused) {
  ElementMesh bow_tie = with_points(cube);
  add(bow_tie, 2, {0, 1, 3, 2});
  EXPECT_THAT(
      [&] { simplex_mesh(bow_tie); },
      ::testing::ThrowsMessage<Error>(::testing::HasSubstr("1 cell(s) are too flat or tangled")));
}

}  // namespace
}  // namespace thetafsi::test
