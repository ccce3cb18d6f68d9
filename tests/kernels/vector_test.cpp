#include "kernels/algebra/vector.hpp"
#include "kernels/algebra/inner_products.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "kernels/algebra/block_matrix.hpp"
#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/nodal.hpp"
#include "support/table.hpp"

namespace thetafsi::test {
namespace {

/// Around the edges of lanes and pieces, and large enough to be shared between threads.
constexpr std::array sizes{1, 31, 1024, 1025, 40'003};

std::vector<float> random_weights(int size, unsigned seed) {
  std::vector<float> weights;
  for (const double value : random_values(size, seed))
    weights.push_back(static_cast<float>(2 + value));
  return weights;
}

TEST(Vector, UpdatesAndSumsAgreeWithPlainLoops) {
  for (const int size : sizes) {
    const std::vector<double> x = random_values(size, 1);
    std::vector<double> y = random_values(size, 2);
    const std::vector<float> w = random_weights(size, 3);
    const Array<double> device_x("x", x);
    const Array<double> device_y("y", y);
    combine(2, device_x, -3, device_y, device_y);
    double product = 0;
    double square = 0;
    for (int i = 0; i < size; ++i) {
      y[i] = 2 * x[i] - 3 * y[i];
      product += x[i] * y[i];
      square += w[i] * y[i] * y[i];
    }
    EXPECT_LT(difference(y, download(device_y)), 1e-15);
    EXPECT_NEAR(dot(device_x, device_y), product, 1e-14 * size);
    EXPECT_NEAR(norm(Array<float>("w", w), device_y) / std::sqrt(square), 1, 1e-13);
  }
}

TEST(Vector, DifferencesAreTakenBeforeNarrowing) {
  const Array<double> x("x", std::vector{1 + 3e-12, 1e-40, 1e9});
  const Array<double> y("y", std::vector{1.0, 0.0, 1e9});
  const Array<float> w("w", std::vector<float>{4, 1, 1});
  const Array<float> z("z", 3);
  EXPECT_NEAR(distance(w, x, y), 6e-12, 1e-15);
  narrow_difference(1e9, x, y, z);
  EXPECT_NEAR(download(z)[0], 3e-3, 1e-6);
  EXPECT_EQ(download(z)[1], 0);
  EXPECT_EQ(download(z)[2], 0);
}

/// Sums of a thousand of their products are exact in single precision.
template <class T>
std::vector<T> in_few_bits(std::vector<T> values) {
  for (T& value : values) value = std::round(8 * value) / 8;
  return values;
}

TEST(Vector, BatchedColumnsAgreeWithPlainLoops) {
  constexpr int count = 37;
  for (const int size : sizes) {
    const std::vector<float> columns = in_few_bits(random_weights(size * count, 1));
    const std::vector<float> w = in_few_bits(random_weights(size, 2));
    const std::vector<float> x = in_few_bits(random_weights(size, 3));
    const std::vector<double> coefficients = in_few_bits(random_values(count, 4));
    std::vector<double> products(count);
    std::vector<double> combination(size);
    for (int i = 0; i < size; ++i) {
      combination[i] = 0.5 * x[i];
      for (int j = 0; j < count; ++j) {
        products[j] += double{w[i]} * x[i] * columns[j * size + i];
        combination[i] += coefficients[j] * columns[j * size + i];
      }
    }
    const Array<float> device_columns("columns", columns);
    const Array<float> device_x("x", x);
    const Array<double> found("found", count);
    column_dots(device_columns, Array<float>("w", w), device_x, found);
    add_columns(device_columns, Array<float>("coefficients", coefficients), 0.5, device_x);
    EXPECT_EQ(difference(products, download(found)), 0);
    const std::vector<float> sums = download(device_x);
    EXPECT_EQ(difference(combination, {sums.begin(), sums.end()}), 0);
  }
}

TEST(Vector, BlockMatrixAgreesWithPlainLoops) {
  for (const int rows : {3, 9'000}) {
    // Wider than high, with holes in its blocks and some empty rows.
    CompressedRows matrix;
    matrix.columns = rows + 30;
    const std::vector<float> x = random_weights(matrix.columns, 1);
    const std::vector<float> y = random_weights(rows, 2);
    std::vector<double> expected(y.begin(), y.end());
    for (int row = 0; row < rows; ++row) {
      std::vector<std::pair<int, double>> entries((row + 5) % 13);
      for (int k = 0; k < length(entries); ++k) entries[k] = {row + 2 * k, std::sin(row + k)};
      for (const auto& [column, value] : entries) expected[row] += value * x[column];
      matrix.append(entries);
    }
    const Array<float> device_y("y", y);
    BlockMatrix("matrix", matrix).apply(Array<float>("x", x), device_y, 1);
    const std::vector<float> found = download(device_y);
    EXPECT_LT(difference(expected, {found.begin(), found.end()}), 1e-6);
  }
}

TEST(Vector, NodalOperationsTouchOnlyTheirNodes) {
  const Array<int> nodes("nodes", std::vector{2, 0});
  const Array<double> field("field", std::vector<double>{1, 2, 3, 4, 5, 6});
  const Array<double> listed("listed", 4);
  gather_nodes(2, nodes, field, listed);
  EXPECT_EQ(download(listed), (std::vector<double>{5, 6, 1, 2}));
  scatter_nodes(2, nodes, 10, listed, 1, field);
  EXPECT_EQ(download(field), (std::vector<double>{11, 22, 3, 4, 55, 66}));
  transform_nodes(NodeList("list", {0, 2}, 2),
                  Array<double>("matrices", std::vector{1, 0, 1, 1, 0, 1, 0, 0}), field);
  EXPECT_EQ(download(field), (std::vector<double>{11, 33, 3, 4, 66, 0}));
}

}  // namespace
}  // namespace thetafsi::test
