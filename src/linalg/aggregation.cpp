#include "linalg/aggregation.hpp"

#include <Eigen/QR>
#include <algorithm>

namespace thetafsi {
namespace {

using Graph = std::vector<std::vector<int>>;

/// Relative to the diagonal, as in the paper of Vaněk et al.
constexpr double strong_coupling = 0.08;

/// For each node, its strongly coupled neighbours, the strongest first.
Graph strong_neighbours(const HostMatrix& matrix, const std::vector<int>& node_starts) {
  const int nodes = length(node_starts) - 1;
  std::vector<int> node_of_row;
  for (int node = 0; node < nodes; ++node) node_of_row.resize(node_starts[node + 1], node);
  const Eigen::VectorXd diagonal = matrix.diagonal();
  Graph graph(nodes);
  std::vector<double> strength(nodes);
  for (int node = 0; node < nodes; ++node) {
    std::vector<int> touched;
    for (int row = node_starts[node]; row < node_starts[node + 1]; ++row) {
      for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
        const int other = node_of_row[entry.col()];
        const double square = entry.value() * entry.value() / diagonal[row] / diagonal[entry.col()];
        if (other == node || square == 0) continue;
        if (strength[other] == 0) touched.push_back(other);
        strength[other] += square / (node_starts[node + 1] - node_starts[node]);
      }
    }
    std::stable_sort(touched.begin(), touched.end(),
                     [&](int a, int b) { return strength[a] > strength[b]; });
    for (const int other : touched) {
      if (strength[other] > strong_coupling * strong_coupling) graph[node].push_back(other);
      strength[other] = 0;
    }
  }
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
  const Eigen::VectorXd damping = 4 / (3 * largest) * matrix.diagonal().cwiseInverse();
  const HostMatrix correction = damping.asDiagonal() * HostMatrix(matrix * result.prolongation);
  result.prolongation -= correction;
  return result;
}

}  // namespace thetafsi
