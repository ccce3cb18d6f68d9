#include "linalg/aggregation.hpp"

#include <Eigen/QR>
#include <algorithm>

#include "core/host_threads.hpp"

namespace thetafsi {
namespace {

using Graph = std::vector<std::vector<int>>;

/// Relative to the diagonal, as in the paper of Vaněk et al.
constexpr double strong_coupling = 0.08;

/// Appends it if it is new. The rows of a node are alike, so the search starts at the `last` find.
int place_of_neighbour(int node, int last, std::vector<std::pair<int, double>>& neighbours) {
  const auto is_it = [node](const auto& neighbour) { return neighbour.first == node; };
  const auto start = neighbours.begin() + last;
  auto found = std::find_if(start, neighbours.end(), is_it);
  if (found == neighbours.end()) {
    found = std::find_if(neighbours.begin(), start, is_it);
    if (found == start) found = neighbours.emplace(neighbours.end(), node, 0);
  }
  return static_cast<int>(found - neighbours.begin());
}

/// For each node, its strongly coupled neighbours, the strongest first.
Graph strong_neighbours(const HostMatrix& matrix, const std::vector<int>& node_starts) {
  const int nodes = length(node_starts) - 1;
  std::vector<int> node_of_row;
  for (int node = 0; node < nodes; ++node) node_of_row.resize(node_starts[node + 1], node);
  const Eigen::VectorXd diagonal = diagonal_of(matrix);
  Graph graph(nodes);
  in_ranges(nodes, rows_per_task / 4, [&](int begin, int end) {
    // The neighbours in the order in which they are met, with their strengths.
    std::vector<std::pair<int, double>> touched;
    for (int node = begin; node < end; ++node, touched.clear()) {
      for (int row = node_starts[node]; row < node_starts[node + 1]; ++row) {
        int place = 0;
        for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
          const int other = node_of_row[entry.col()];
          const double square =
              entry.value() * entry.value() / diagonal[row] / diagonal[entry.col()];
          if (other == node || square == 0) continue;
          place = place_of_neighbour(other, place, touched);
          touched[place].second += square / (node_starts[node + 1] - node_starts[node]);
        }
      }
      std::stable_sort(touched.begin(), touched.end(),
                       [](const auto& a, const auto& b) { return a.second > b.second; });
      for (const auto& [other, strength] : touched) {
        if (strength > strong_coupling * strong_coupling) graph[node].push_back(other);
      }
    }
  });
  return graph;
}

/// Nodes with no strong neighbour stay out: the smoother alone solves for them.
Graph aggregate(const Graph& graph) {
  Graph aggregates;
  std::vector<int> aggregate_of(graph.size(), -1);
  const auto is_taken = [&](int node) { return aggregate_of[node] >= 0; };
  for (int node = 0; node < length(graph); ++node) {
    const std::vector<int>& around = graph[node];
    if (around.empty() || is_taken(node) || std::any_of(around.begin(), around.end(), is_taken)) {
      continue;
    }
    aggregates.push_back(around);
    aggregates.back().push_back(node);
    for (const int member : aggregates.back()) aggregate_of[member] = length(aggregates) - 1;
  }
  for (int node = 0; node < length(graph); ++node) {
    if (is_taken(node)) continue;
    const auto strongest = std::find_if(graph[node].begin(), graph[node].end(), is_taken);
    if (strongest != graph[node].end()) aggregates[aggregate_of[*strongest]].push_back(node);
  }
  return aggregates;
}

/// On each aggregate, an orthonormal basis of the modes.
Coarsening tentative_coarsening(const Graph& aggregates, const SmoothModes& modes) {
  const Eigen::Index mode_count = modes.values.cols();
  std::vector<Eigen::Triplet<double>> entries;
  SmoothModes coarse{{0}, Eigen::MatrixXd(mode_count * length(aggregates), mode_count)};
  for (const std::vector<int>& members : aggregates) {
    std::vector<int> rows;
    for (const int node : members) {
      for (int row = modes.node_starts[node]; row < modes.node_starts[node + 1]; ++row) {
        rows.push_back(row);
      }
    }
    const Eigen::MatrixXd local = modes.values(rows, Eigen::all);
    Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(local);
    // On few or constrained nodes, the modes depend on each other up to rounding error.
    const auto rank = static_cast<int>(factors.setThreshold(1e-8).rank());
    if (rank == 0) continue;
    const Eigen::MatrixXd basis =
        factors.householderQ() * Eigen::MatrixXd::Identity(length(rows), rank);
    const int first = coarse.node_starts.back();
    coarse.values.middleRows(first, rank) = basis.transpose() * local;
    coarse.node_starts.push_back(first + rank);
    for (int i = 0; i < length(rows); ++i) {
      for (int j = 0; j < rank; ++j) entries.emplace_back(rows[i], first + j, basis(i, j));
    }
  }
  coarse.values.conservativeResize(coarse.node_starts.back(), mode_count);
  HostMatrix prolongation(modes.values.rows(), coarse.values.rows());
  prolongation.setFromTriplets(entries.begin(), entries.end());
  return {prolongation, coarse};
}

}  // namespace

Coarsening coarsen(const HostMatrix& matrix, const SmoothModes& modes, double largest) {
  Coarsening result =
      tentative_coarsening(aggregate(strong_neighbours(matrix, modes.node_starts)), modes);
  const Eigen::VectorXd damping = 4 / (3 * largest) * diagonal_of(matrix).cwiseInverse();
  HostMatrix correction = product_of(matrix, result.prolongation);
  for (int row = 0; row < correction.rows(); ++row) correction.row(row) *= -damping[row];
  sum_of(result.prolongation, correction).swap(result.prolongation);
  return result;
}

}  // namespace thetafsi
