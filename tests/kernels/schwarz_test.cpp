#include <gtest/gtest.h>

#include <Eigen/LU>

#include "kernels/operators/flow_cells.hpp"
#include "kernels/operators/schwarz_matrix.hpp"
#include "support/box_of_cells.hpp"

namespace thetafsi::test {
namespace {

class SchwarzOperators : public ::testing::TestWithParam<int>, public BoxOfCells {
 public:
  SchwarzOperators() : BoxOfCells(GetParam()) {
    for (int node = 0; node < region.node_count(); ++node) is_held[node] = node % 7 == 3;
    std::vector<double> cell_counts(region.node_count());
    for (const int node : region.cell_nodes) ++cell_counts[node];
    schwarz.emplace(batches, region.cell_nodes, is_held, cell_counts);
    const Array<double> x("x", flow_size);
    const Array<double> y("y", flow_size);
    flow.linearize(terms, {bent, Array<double>("w", random_values(vector_size, 1)), {}}, x, y);
    flow.transport_matrices(terms, schwarz->cell_entries());
    schwarz->assemble();
  }

  [[nodiscard]] Values without_held(Values field) const {
    field.resize(vector_size);
    for (int k = 0; k < vector_size; ++k) field[k] = is_held[k / dim] ? 0 : field[k];
    return field;
  }

  static Eigen::MatrixXd dense(const ComponentMatrix& matrix) {
    const std::vector<int> starts = download(matrix.starts());
    const std::vector<int> indices = download(matrix.indices());
    const std::vector<float> values = download(matrix.values());
    Eigen::MatrixXd result = Eigen::MatrixXd::Zero(matrix.rows(), matrix.rows());
    for (int row = 0; row < matrix.rows(); ++row) {
      for (int k = starts[row]; k < starts[row + 1]; ++k) result(row, indices[k]) += values[k];
    }
    return result;
  }

  /// Inviscid Stokes flow on a moving mesh, whose Jacobian leaves the components apart.
  const FlowTerms terms{300, 0, 1.3};
  FlowCells flow{batches};
  std::vector<bool> is_held = std::vector<bool>(region.node_count());
  std::optional<SchwarzMatrix> schwarz;
};

TEST_P(SchwarzOperators, MatrixIsTheJacobianOfEachComponent) {
  Values v = without_held(random_values(vector_size, 2));
  v.resize(flow_size);
  const Array<float> in("v", v);
  const Array<float> expected("expected", flow_size);
  const Array<float> found("found", vector_size);
  flow.apply_jacobian(terms, in, expected);
  schwarz->matrix().apply(in.first(vector_size), found);
  const std::vector<float> wanted = download(expected);
  const std::vector<float> product = download(found);
  EXPECT_LT(
      difference(without_held({wanted.begin(), wanted.end()}), {product.begin(), product.end()}),
      1e-5);
}

TEST_P(SchwarzOperators, InverseIsTheMeanOfTheInversesOnTheCells) {
  const Eigen::MatrixXd whole = dense(schwarz->matrix());
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(whole.rows(), whole.cols());
  Eigen::VectorXd uses = Eigen::VectorXd::Zero(whole.rows());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    std::vector<int> nodes;
    std::copy_if(region.nodes_of(cell), region.nodes_of(cell) + simplex::nodes(dim),
                 std::back_inserter(nodes), [this](int node) { return !is_held[node]; });
    sum(nodes, nodes) += Eigen::MatrixXd(whole(nodes, nodes)).inverse();
    uses(nodes).array() += 1;
  }
  const Eigen::MatrixXd mean = uses.cwiseMax(1).cwiseInverse().asDiagonal() * sum;
  schwarz->invert();
  EXPECT_LT((dense(schwarz->inverse()) - mean).norm(), 1e-5 * mean.norm());
}

INSTANTIATE_TEST_SUITE_P(Dimension, SchwarzOperators, ::testing::Values(2, 3));

}  // namespace
}  // namespace thetafsi::test
