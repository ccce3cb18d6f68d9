// On a curved cell, P2 holds the fields that are linear in x, y and z. The forms of those follow
// from integrals over the region alone.

#include <gtest/gtest.h>

#include "fem/assembly.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/element/point_rule.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "mesh/cell_tables.hpp"
#include "mesh/domain.hpp"
#include "mesh/locator.hpp"
#include "support/reference.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

class CurvedOperators : public ::testing::TestWithParam<int> {
 public:
  /// The fluid's box, with a quadratic shear that keeps its volume: x grows by y^2.
  [[nodiscard]] Region sheared() const {
    Mesh bent = mesh;
    const auto map = [](const Point& point) { return point + Point{{point[1] * point[1], 0, 0}}; };
    for (Point& point : bent.points) point = map(point);
    for (const auto& [a, b] : straight.parents) {
      const int from = straight.mesh_point_of_vertex[a];
      const int to = straight.mesh_point_of_vertex[b];
      if (a != b) bent.bend_edge(from, to, map(0.5 * (mesh.points[from] + mesh.points[to])));
    }
    return {bent, cells_of(bent, Side::fluid, {{"fluid"}, ""}), ""};
  }

  const int dim = GetParam();
  const Mesh mesh = unstructured_box(dim, dim == 2 ? 0.06 : 0.2);
  const Region straight{mesh, cells_of(mesh, Side::fluid, {{"fluid"}, ""}), ""};
};

TEST_P(CurvedOperators, RuleIsExactToDegreeFive) {
  for (int powers = 0; powers < 6 * 6 * 6; ++powers) {
    const std::array<int, 3> power{powers % 6, powers / 6 % 6, powers / 36};
    const int degree = power[0] + power[1] + power[2];
    if (degree > 5) continue;
    double sum = 0;
    for (const auto& [at, weight] : point_rule(dim)) {
      sum += weight * std::pow(at[0], power[0]) * std::pow(at[1], power[1]) *
             std::pow(at[dim], power[2]);
    }
    double exact = std::tgamma(dim + 1) / std::tgamma(degree + dim + 1);
    for (const int each : power) exact *= std::tgamma(each + 1);
    EXPECT_NEAR(sum / exact, 1, 1e-14);
  }
}

TEST_P(CurvedOperators, QuadratureAgreesWithTheReferenceOnStraightCells) {
  Region mixed = straight;
  for (int cell = 0; cell < mixed.cell_count(); cell += 3) mixed.curved_cells.push_back(cell);
  const CellOperators<double> operators(table_of(mixed));
  const Form flow{30, 0.04};
  const ReferenceMatrix stokes(straight, flow, true);
  const Array<double> x("x", random_values(stokes.size(), 1));
  const Array<double> y("y", x.size());
  const std::vector<double> expected = stokes * download(x);
  operators.apply_stokes(flow, x, y);
  EXPECT_LT(difference(expected, download(y)), 1e-12);
  to_device<double>("matrix", assemble_quadratic(mixed, flow, true)).apply(x, y);
  EXPECT_LT(difference(expected, download(y)), 1e-12);

  const Array<float> narrow("narrow", x.size());
  CellOperators<float>(table_of(mixed)).apply_stokes(flow, Array<float>("x", download(x)), narrow);
  const std::vector<float> found = download(narrow);
  EXPECT_LT(difference(expected, {found.begin(), found.end()}), 1e-5);

  const int size = straight.vector_size();
  const Form wall{900, 1.3, 2.7};
  operators.apply(wall, x.first(size), y.first(size));
  EXPECT_LT(
      difference(ReferenceMatrix(straight, wall, false) * download(x), download(y.first(size))),
      1e-12);
}

TEST_P(CurvedOperators, LinearFieldsHaveTheirExactEnergies) {
  const Region region = sheared();
  ASSERT_GT(length(region.curved_cells), region.cell_count() / 2);
  EXPECT_NEAR(region.volume(), 0.5, 1e-12);
  // u = (2 x + 3 y, x)
  std::vector<double> field(region.vector_size());
  for (int node = 0; node < region.node_count(); ++node) {
    field[dim * node] = 2 * region.points[node][0] + 3 * region.points[node][1];
    field[dim * node + 1] = region.points[node][0];
  }
  const Array<double> u("u", field);
  const Array<double> y("y", u.size());
  const CellOperators<double> operators(table_of(region));
  operators.apply({0, 1.5, 0.25}, u, y);
  EXPECT_NEAR(dot(u, y), (2 * 1.5 * (4 + 2 * 4) + 0.25 * 4) * 0.5, 1e-10);
  operators.apply_gradient(Array<double>("p", std::vector(region.vertex_count(), 7.0)), y);
  EXPECT_NEAR(dot(u, y), -7 * 2 * 0.5, 1e-11);
}

TEST_P(CurvedOperators, PointsAreFoundInCurvedCells) {
  const Region region = sheared();
  const Locator locator(region);
  for (const Point& point : region.points) {
    const auto place = locator.find(point);
    ASSERT_TRUE(place);
    EXPECT_LT(
        norm(curved_point_at(dim, region.node_points(place->cell), place->coordinates) - point),
        1e-12);
  }
}

INSTANTIATE_TEST_SUITE_P(Dimension, CurvedOperators, ::testing::Values(2, 3),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace thetafsi::test
