#include "linalg/frontal_inverse.hpp"

#include <Eigen/Cholesky>

#include "linalg/dissection.hpp"

namespace thetafsi {
namespace {

/// An Array counts its entries in an int.
constexpr double most_bytes_in_array = 4e9;

/// The multifrontal method (Duff and Reid, 1983). Only lower triangles are used.
class Elimination {
 public:
  Elimination(const HostMatrix& matrix, const EliminationTree& tree)
      : matrix_(matrix),
        tree_(tree),
        scales_(matrix.diagonal().cwiseSqrt().cwiseInverse()),
        local_(matrix.rows()),
        factors_(tree.fronts, {scales_.begin(), scales_.end()}) {}

  [[nodiscard]] LinearMap run() {
    for (const int root : tree_.roots) eliminate(root);
    return is_positive_ ? LinearMap(factors_) : LinearMap();
  }

 private:
  /// Returns what the front and all below it add to the matrix on its border. Going deep first
  /// keeps few of those at a time.
  Eigen::MatrixXd eliminate(int index) {
    const Front& front = tree_.fronts[index];
    std::vector<Eigen::MatrixXd> updates;
    for (const int child : tree_.children[index]) updates.push_back(eliminate(child));
    Eigen::MatrixXd dense = assemble(index, std::move(updates));

    const int own = length(front.own);
    const int border = length(front.border);
    const Eigen::LLT<Eigen::MatrixXd> cholesky(dense.topLeftCorner(own, own));
    is_positive_ = is_positive_ && cholesky.info() == Eigen::Success;
    auto below = dense.bottomLeftCorner(border, own);
    cholesky.matrixU().solveInPlace<Eigen::OnTheRight>(below);
    Eigen::MatrixXd update = dense.bottomRightCorner(border, border);
    if (border > 0) update.selfadjointView<Eigen::Lower>().rankUpdate(below, -1);

    below = -below;
    dense.topLeftCorner(own, own).setIdentity();
    auto columns = dense.leftCols(own);
    cholesky.matrixL().solveInPlace<Eigen::OnTheRight>(columns);
    is_positive_ = is_positive_ && columns.allFinite();
    if (is_positive_) factors_.set(index, front, dense.data());
    return update;
  }

  Eigen::MatrixXd assemble(int index, std::vector<Eigen::MatrixXd> updates) {
    const Front& front = tree_.fronts[index];
    int next = 0;
    for (const int unknown : front.own) local_[unknown] = next++;
    for (const int unknown : front.border) local_[unknown] = next++;
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(next, next);
    for (const int column : front.own) {
      for (HostMatrix::InnerIterator entry(matrix_, column); entry; ++entry) {
        const int row = entry.index();
        if (tree_.places[row] < tree_.places[column]) continue;
        dense(local_[row], local_[column]) = scales_[row] * entry.value() * scales_[column];
      }
    }
    for (int k = 0; k < length(updates); ++k) {
      std::vector<int> rows = tree_.fronts[tree_.children[index][k]].border;
      for (int& row : rows) row = local_[row];
      for (int j = 0; j < length(rows); ++j) {
        for (int i = j; i < length(rows); ++i) dense(rows[i], rows[j]) += updates[k](i, j);
      }
    }
    return dense;
  }

  const HostMatrix& matrix_;
  const EliminationTree& tree_;
  /// They bring the diagonal to 1.
  Eigen::VectorXd scales_;
  /// Each unknown's place in the front at hand.
  std::vector<int> local_;
  FrontalFactors factors_;
  bool is_positive_ = true;
};

}  // namespace

LinearMap frontal_inverse(const HostMatrix& matrix, int node_size, double most_bytes) {
  const EliminationTree tree = dissect(matrix, node_size);
  double bytes = 0;
  for (const Front& front : tree.fronts) bytes += double(FrontalFactors::bytes_of(front));
  if (bytes > std::min(most_bytes, most_bytes_in_array)) return {};
  return Elimination(matrix, tree).run();
}

}  // namespace thetafsi
