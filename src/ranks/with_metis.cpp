#include <metis.h>

#include <array>

#include "core/errors.hpp"
#include "ranks/graph_partition.hpp"

namespace thetafsi {

std::vector<int> partition_graph(LoadedGraph graph, int parts) {
  // A cluster's METIS may count in 64 bits.
  const auto indices = [](std::vector<int>& list) {
    const std::vector<int> taken = std::move(list);
    return std::vector<idx_t>(taken.begin(), taken.end());
  };
  auto nodes = static_cast<idx_t>(graph.starts.size() - 1);
  idx_t load_count = graph.load_count;
  idx_t part_count = parts;
  idx_t cut = 0;
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  // In thousandths. Every rank waits for the slowest in each iteration.
  options[METIS_OPTION_UFACTOR] = 5;
  // The work at a cut grows as the cube of its size, so the best of a few is worth their time.
  options[METIS_OPTION_NCUTS] = 4;
  std::vector<idx_t> result(nodes);
  const int status = METIS_PartGraphRecursive(
      &nodes, &load_count, indices(graph.starts).data(), indices(graph.neighbours).data(),
      indices(graph.loads).data(), nullptr, indices(graph.edge_weights).data(), &part_count,
      nullptr, nullptr, options.data(), &cut, result.data());
  if (status != METIS_OK)
    throw resource_error("METIS could not divide the mesh (error {})", status);
  return {result.begin(), result.end()};
}

}  // namespace thetafsi
