#include "linalg/frontal/frontal_inverse.hpp"

#include <malloc.h>

#include <limits>

#include "linalg/frontal/split_factors.hpp"

namespace thetafsi {
namespace {

/// Tiles are counted in an int, and each has over 128 bytes.
constexpr double most_addressable_bytes = 128.0 * std::numeric_limits<int>::max();
constexpr double large_factor_bytes = 1e7;
/// The matrix on which two ranks' remainders meet has 32-bit indices.
constexpr int most_shared_unknowns = 40'000;

Pivots pivots_of(const HostMatrix& matrix, const Sharing& sharing) {
  Eigen::VectorXd diagonal = diagonal_of(matrix);
  sharing.sum(diagonal.data(), 1);
  const Eigen::VectorXd scales = diagonal.cwiseAbs().cwiseSqrt().cwiseInverse();
  return {static_cast<int>((diagonal.array() >= 0).count()), {scales.begin(), scales.end()}};
}

std::vector<int> shared_nodes(const std::vector<int>& node_starts, const Sharing& sharing) {
  if (!sharing.is_split()) return {};
  const std::vector<bool> is_shared = sharing.shared_entries();
  std::vector<int> nodes;
  for (int node = 0; node + 1 < length(node_starts); ++node) {
    if (is_shared[node_starts[node]]) nodes.push_back(node);
  }
  return nodes;
}

}  // namespace

LinearMap frontal_inverse(const HostMatrix& matrix, int node_size, double most_bytes,
                          FactorPrecision precision, const Sharing& sharing) {
  const Pivots pivots = pivots_of(matrix, sharing);
  std::vector<int> node_starts{0};
  while (node_starts.back() < matrix.rows())
    node_starts.push_back(node_starts.back() +
                          (node_starts.back() < pivots.positives ? node_size : 1));
  const EliminationTree tree = dissect(matrix, node_starts, shared_nodes(node_starts, sharing));
  double bytes = 0;
  for (const Front& front : tree.fronts)
    bytes += double(FrontalFactors::bytes_of(front, precision));
  const bool is_open = !tree.fronts.empty() && tree.fronts.back().is_open;
  const std::vector<int> shared = is_open ? tree.fronts.back().own : std::vector<int>();
  const Ranks& ranks = sharing.ranks();
  if (ranks.any(bytes > most_addressable_bytes || length(shared) > most_shared_unknowns) ||
      ranks.sum(bytes - most_bytes) > 0)
    return {};
  // Each thread's heap keeps what it has freed, and a run's memory may peak here.
  if (bytes > large_factor_bytes) malloc_trim(0);
  std::optional<Eliminated> own = eliminate_tree(matrix, pivots, tree, precision);
  if (ranks.any(!own)) return {};
  if (!sharing.is_split()) return own->factors;
  return split_factors(std::move(*own), shared, pivots, precision, sharing);
}

}  // namespace thetafsi
