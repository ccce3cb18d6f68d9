#include "kernels/algebra/small_problems.hpp"

#include <gtest/gtest.h>

#include <Eigen/Dense>

#include "support/table.hpp"

namespace thetafsi::test {
namespace {

Eigen::MatrixXd random_matrix(int rows, int columns, unsigned seed) {
  return Eigen::MatrixXd::Map(random_values(rows * columns, seed).data(), rows, columns);
}

std::vector<double> entries_of(const Eigen::MatrixXd& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

TEST(VectorProblems, FitIsTheLeastSquaresOneOfTheColumnsThatItKeeps) {
  constexpr int capacity = 48;
  Eigen::MatrixXd columns = random_matrix(200, capacity, 1);
  // Both have about 0.03 to themselves, which is enough only among the newest.
  columns.col(44) = columns.col(47) + 0.03 * columns.col(44);
  columns.col(5) = columns.col(30) + 0.03 * columns.col(5);
  columns.col(9).setZero();
  for (int k = 0; k < capacity; ++k) columns.col(k).normalize();
  const Eigen::VectorXd target = random_matrix(200, 1, 2);
  const ColumnFit fit(capacity);
  upload(entries_of(columns.transpose() * columns), fit.gram());
  upload(entries_of(columns.transpose() * target), fit.products());

  std::vector<int> slots;
  std::vector<int> kept;
  double bits = 0;
  for (int slot = capacity - 1; slot > 0; --slot) {
    if (slot != 5 && slot != 9) {
      bits += std::exp2(length(slots));
      kept.push_back(slot);
    }
    slots.push_back(slot);
  }
  EXPECT_EQ(double(fit.fit(slots, {10, 0.01, 0.1})), bits);
  Eigen::VectorXd expected = Eigen::VectorXd::Zero(capacity);
  expected(kept) = Eigen::MatrixXd(columns(Eigen::all, kept)).householderQr().solve(target).eval();
  const std::vector<float> found = download(fit.coefficients());
  EXPECT_LT(difference(entries_of(expected), {found.begin(), found.end()}), 1e-6);
}

TEST(VectorProblems, WoodburyCoreIsTheInverseForWeightsOfAnySize) {
  for (const int size : {1, 5, 40}) {
    const Eigen::MatrixXd root = random_matrix(size, size, 3);
    const Eigen::MatrixXd products = root * root.transpose() + 0.1 * (root - root.transpose());
    Eigen::VectorXd weights = (8 * random_matrix(size, 1, 4)).array().exp();
    if (size > 1) weights[1] = 0;
    const Eigen::MatrixXd sum =
        Eigen::MatrixXd::Identity(size, size) + weights.asDiagonal() * products;
    const Array<double> core("core", long{size} * size);
    woodbury_core(Array<double>("weights", entries_of(weights)),
                  Array<double>("products", entries_of(products)), core);
    EXPECT_LT(difference(entries_of(-sum.inverse() * weights.asDiagonal()), download(core)), 1e-10);
  }
}

}  // namespace
}  // namespace thetafsi::test
