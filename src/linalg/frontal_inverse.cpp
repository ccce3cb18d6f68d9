#include "linalg/frontal_inverse.hpp"

#include "linalg/dense_front.hpp"
#include "linalg/dissection.hpp"

namespace thetafsi {
namespace {

/// An Array counts its entries in an int.
constexpr double most_bytes_in_array = 4e9;

/// The multifrontal method (Duff and Reid, 1983). Only lower triangles are used. Such a matrix
/// needs no pivoting (Vanderbei, 1995).
class Elimination {
 public:
  /// So many unknowns are those of A.
  Elimination(const HostMatrix& matrix, int positives, const EliminationTree& tree,
              FactorPrecision precision)
      : matrix_(matrix),
        positives_(positives),
        tree_(tree),
        scales_(matrix.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse()),
        local_(matrix.rows()),
        factors_(tree.fronts, {scales_.begin(), scales_.end()}, positives, precision) {}

  [[nodiscard]] LinearMap run() {
    for (const int root : tree_.roots) eliminate(root);
    return is_regular_ ? LinearMap(factors_) : LinearMap();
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
    const auto positives = static_cast<int>(
        std::lower_bound(front.own.begin(), front.own.end(), positives_) - front.own.begin());
    is_regular_ = is_regular_ && eliminate_front(own + border, own, positives, dense.data());
    if (is_regular_) factors_.set(index, front, dense.data());
    return dense.bottomRightCorner(border, border);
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
  int positives_;
  const EliminationTree& tree_;
  /// They bring the diagonal to 1 or -1.
  Eigen::VectorXd scales_;
  /// Each unknown's place in the front at hand.
  std::vector<int> local_;
  FrontalFactors factors_;
  bool is_regular_ = true;
};

}  // namespace

LinearMap frontal_inverse(const HostMatrix& matrix, int node_size, double most_bytes,
                          FactorPrecision precision) {
  const auto positives = static_cast<int>((matrix.diagonal().eval().array() >= 0).count());
  std::vector<int> node_starts{0};
  while (node_starts.back() < matrix.rows())
    node_starts.push_back(node_starts.back() + (node_starts.back() < positives ? node_size : 1));
  const EliminationTree tree = dissect(matrix, node_starts);
  double bytes = 0;
  for (const Front& front : tree.fronts)
    bytes += double(FrontalFactors::bytes_of(front, precision));
  if (bytes > std::min(most_bytes, most_bytes_in_array)) return {};
  return Elimination(matrix, positives, tree, precision).run();
}

}  // namespace thetafsi
