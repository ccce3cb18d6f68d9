// Checkpoints resume bit for bit, and all that is set up is made again then.

#include <gtest/gtest.h>

#include "core/host_threads.hpp"
#include "fem/assembly.hpp"
#include "fem/wall_tangent.hpp"
#include "kernels/runtime/device.hpp"
#include "linalg/frontal/front_schedule.hpp"
#include "linalg/frontal/frontal_inverse.hpp"
#include "post/wall_stresses.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

/// Its fronts have several blocks each way, and its factors take several batches.
Region bulky_region() {
  static const Mesh mesh = unstructured_box(3, 0.09);
  return {mesh, cells_of(mesh, Side::fluid, {{"fluid"}, ""}), ""};
}

HostMatrix saddle_point_on(const Region& region) {
  HostMatrix matrix = assemble_quadratic(region, {1, 1}, true);
  for (int row = region.vector_size(); row < matrix.rows(); ++row)
    matrix.coeffRef(row, row) = -1e-3;
  return matrix;
}

template <class Make>
void expect_same_on_any_threads(const Make& make) {
  const auto on = [&](int threads) {
    const HostThreadsScope scope(threads);
    return make();
  };
  const auto expected = on(1);
  for (const int threads : {2, 3, 16}) EXPECT_TRUE(on(threads) == expected) << threads;
}

auto arrays_of(const HostMatrix& matrix) {
  const CompressedRows rows = rows_of(matrix);
  return std::tuple{rows.starts, rows.indices, rows.values};
}

TEST(ThreadedSetUp, NumbersAndAssemblesAlike) {
  expect_same_on_any_threads([] {
    const Region region = bulky_region();
    const HostMatrix linear = assemble_linear_elasticity(region, {1, 1, 2});
    return std::tuple{region.cell_nodes, assemble_diagonal(region, {1, 1, 2}),
                      arrays_of(saddle_point_on(region)), arrays_of(product_of(linear, linear))};
  });
}

TEST(ThreadedSetUp, FindsAWallsTangentAndStressesAlike) {
  const Region wall = bulky_region();
  std::vector<CellBlock> blocks{{{}, wall_law("neo-hookean"), {{{1, 2}, 1, 0}}},
                                {{}, wall_law("st-venant-kirchhoff"), {{{7, 2}, 1, 0}}}};
  for (int cell = 0; cell < wall.cell_count(); ++cell) blocks[cell % 2].cells.push_back(cell);
  WallState state{random_values(wall.vector_size(), 1)};
  for (double& value : state.displacement) value *= 1e-4;
  expect_same_on_any_threads([&] {
    return std::pair{
        arrays_of(assemble_wall_tangent(wall, blocks, state, {1, 0}, 1, StressStiffness::exact)),
        wall_stresses(wall, blocks, state).von_mises};
  });
}

TEST(ThreadedSetUp, FactorisesAlikeAndRight) {
  const HostMatrix matrix = saddle_point_on(bulky_region());
  const std::vector<double> b = random_values(static_cast<int>(matrix.rows()), 1);
  const auto solve = [&] {
    const Array<float> x("x", b.size());
    frontal_inverse(matrix, 3, 1e9, FactorPrecision::single)(Array<float>("b", b), x);
    return download(x);
  };
  expect_same_on_any_threads(solve);
  const Eigen::VectorXd x = Eigen::VectorXf::Map(solve().data(), matrix.rows()).cast<double>();
  const Eigen::VectorXd residual = matrix * x - Eigen::VectorXd::Map(b.data(), x.size());
  // Each entry of x has the rounding error of a few hundred floats.
  EXPECT_LT(residual.norm(), 1e-5 * (matrix.cwiseAbs() * x.cwiseAbs()).norm());
}

TEST(ThreadedSetUp, RefusesAnIndefiniteMatrixOnAnyThreads) {
  const HostThreadsScope scope(3);
  EXPECT_FALSE(frontal_inverse(assemble_quadratic(bulky_region(), {-1, 1, 2}, false), 3, 1e9));
}

TEST(ThreadedSetUp, ManyThreadsTakeLittleMoreMemoryForFronts) {
  if (device::build().backend == "serial") GTEST_SKIP() << "this build has one thread";
  const Mesh mesh = structured_box({5, 400, 0.5, 40, 0.1, 1});
  const Region region{mesh, cells_of(mesh, Side::fluid, {{"fluid"}, ""}), ""};
  std::vector<int> node_starts;
  for (int row = 0; row <= region.vector_size(); row += 2) node_starts.push_back(row);
  const EliminationTree tree = dissect(quadratic_pattern(region, false), node_starts);
  long factor_bytes = 0;
  for (const Front& front : tree.fronts)
    factor_bytes += FrontalFactors::bytes_of(front, FactorPrecision::single);
  const auto bytes_on = [&](int threads) {
    const HostThreadsScope scope(threads);
    return long{sizeof(double)} * FrontSchedule(tree, FactorPrecision::single).numbers;
  };
  EXPECT_GT(bytes_on(1024), bytes_on(1));
  EXPECT_LT(bytes_on(1024), bytes_on(1) + 0.4 * factor_bytes);
}

TEST(HostMatrix, ProductsAndSumsAreThoseOfEigen) {
  const Region region = bulky_region();
  const HostMatrix a = assemble_linear_elasticity(region, {1, 1, 2});
  const HostMatrix square = a * a;
  EXPECT_LT((product_of(a, a) - square).norm(), 1e-14 * square.norm());
  HostMatrix padded = square;
  padded.conservativeResize(region.vector_size(), region.vector_size());
  const HostMatrix larger = assemble_quadratic(region, {1, 1, 2}, false);
  EXPECT_TRUE(arrays_of(sum_of(square, larger)) == arrays_of(padded + larger));
}

TEST(HostMatrix, SumsLongRowsWhoseColumnsShareTheirLowBits) {
  constexpr int terms = 3000;
  constexpr int spacing = 1024;
  const HostMatrix matrix = matrix_by_rows(2, terms * spacing, [](int row, RowSums& sums) {
    for (int k = 2 * terms - 1; k >= 0; --k) sums.add(k % terms * spacing, row + k % terms);
  });
  EXPECT_EQ(matrix.nonZeros(), 2 * terms);
  for (int k = 0; k < terms; ++k) ASSERT_EQ(matrix.coeff(1, k * spacing), 2 + 2 * k);
}

TEST(HostMatrix, RestrictsAQuadraticFormToTheLinearOne) {
  const Region region = bulky_region();
  const HostMatrix linear = assemble_linear_elasticity(region, {1, 1, 2});
  const HostMatrix quadratic = assemble_quadratic(region, {1, 1, 2}, false);
  EXPECT_LT((restrict_to_linear(region, quadratic) - linear).norm(), 1e-13 * linear.norm());
}

}  // namespace
}  // namespace thetafsi::test
