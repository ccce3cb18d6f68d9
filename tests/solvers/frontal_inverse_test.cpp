#include "linalg/frontal/frontal_inverse.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include <Eigen/SparseLU>
#include "kernels/factors/rounded_tiles.hpp"

#include "fem/assembly.hpp"
#include "support/box_of_cells.hpp"

namespace thetafsi::test {
namespace {

constexpr double any_size = 1e9;

Eigen::VectorXd applied(const LinearMap& inverse, const Eigen::VectorXd& b) {
  const Array<float> x("x", b.size());
  inverse(Array<float>("b", std::vector<double>(b.begin(), b.end())), x);
  return Eigen::VectorXf::Map(download(x).data(), b.size()).cast<double>();
}

Eigen::VectorXd random_vector(Eigen::Index size, unsigned seed) {
  return Eigen::VectorXd::Map(random_values(static_cast<int>(size), seed).data(), size);
}

/// Entries of 16 bits are good for 3e-5 each. A solve passes through several levels of them.
void expect_inverts(const HostMatrix& matrix, int node_size) {
  const LinearMap inverse = frontal_inverse(matrix, node_size, any_size);
  ASSERT_TRUE(inverse);
  const Eigen::VectorXd b = random_vector(matrix.rows(), 1);
  const Eigen::VectorXd c = random_vector(matrix.rows(), 2);
  const Eigen::VectorXd exact = Eigen::SparseLU<Eigen::SparseMatrix<double>>(matrix).solve(b);
  EXPECT_LT((applied(inverse, b) - exact).norm(), 2e-3 * exact.norm());
  EXPECT_NEAR(c.dot(applied(inverse, b)), b.dot(applied(inverse, c)),
              1e-5 * exact.norm() * c.norm());
}

TEST(FrontalInverse, InvertsAnElasticBody) {
  for (const int dim : {2, 3})
    expect_inverts(assemble_quadratic(BoxOfCells(dim).region, {1, 1, 2}, false), dim);
}

TEST(FrontalInverse, InSinglePrecisionInvertsANearlyIncompressibleBody) {
  const HostMatrix matrix = assemble_quadratic(BoxOfCells(3).region, {1, 1, 5000}, false);
  const Eigen::VectorXd b = random_vector(matrix.rows(), 1);
  const Eigen::VectorXd exact = Eigen::SparseLU<Eigen::SparseMatrix<double>>(matrix).solve(b);
  const LinearMap inverse = frontal_inverse(matrix, 3, any_size, FactorPrecision::single);
  EXPECT_LT((applied(inverse, b) - exact).norm(), 1e-5 * exact.norm());
}

TEST(FrontalInverse, InvertsASaddlePointWithANegativeBlock) {
  for (const int dim : {2, 3}) {
    const BoxOfCells box(dim);
    HostMatrix matrix = assemble_quadratic(box.region, {1, 1}, true);
    for (int row = box.vector_size; row < box.flow_size; ++row) matrix.coeffRef(row, row) = -1e-3;
    expect_inverts(matrix, dim);
  }
}

TEST(FrontalInverse, InvertsPartsThatDoNotTouch) {
  const Region region = BoxOfCells(2).region;
  const HostMatrix part = assemble_laplacian(region, std::vector(region.cell_count(), 1.0),
                                             std::vector(region.faces.size(), 1.0));
  expect_inverts(for_each_component(part, 3), 1);
  HostMatrix diagonal(5, 5);
  diagonal.setIdentity();
  expect_inverts(3 * diagonal, 1);
}

TEST(FrontalInverse, IsEmptyIfTooLargeOrIndefinite) {
  const Region region = BoxOfCells(2).region;
  const HostMatrix matrix = assemble_quadratic(region, {1, 1, 2}, false);
  // The factor holds the matrix's lower triangle at least, in two bytes an entry.
  EXPECT_FALSE(frontal_inverse(matrix, 2, double(matrix.nonZeros())));
  EXPECT_FALSE(frontal_inverse(assemble_quadratic(region, {-1, 1, 2}, false), 2, any_size));
}

// It takes 4.4 GB.
TEST(Long, FactorsMayHoldMoreEntriesThanAnIntCounts) {
  constexpr int large = 66'000;
  std::vector<Front> fronts{{std::vector<int>(large), {}}, {{large}, {}}};
  std::iota(fronts[0].own.begin(), fronts[0].own.end(), 0);
  const FrontalFactors factors(fronts, std::vector<double>(large + 1, 1), large + 1,
                               FactorPrecision::sixteen_bits);
  // The large front stays zero. The last is the inverse root of the matrix [4].
  const double inverse_root = 0.5;
  RoundedTiles tiles(1, FactorPrecision::sixteen_bits);
  tiles.round(fronts[1], 0, &inverse_root, 0);
  factors.set(1, tiles, 0, 1);
  const Array<float> x("x", large + 1);
  factors(Array<float>("b", std::vector<float>(large + 1, 12)), x);
  std::vector<float> solution = download(x);
  EXPECT_FLOAT_EQ(solution.back(), 3);
  solution.pop_back();
  EXPECT_EQ(solution, std::vector<float>(large));
}

}  // namespace
}  // namespace thetafsi::test
