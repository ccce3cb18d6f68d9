#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Value v occurs in a list at places[starts[v]] to places[starts[v + 1] - 1]. This turns a
/// scatter into a gather, which needs no atomics.
struct Incidence {
  std::vector<int> starts;
  std::vector<int> places;
};

/// For a list of values from 0 to count - 1.
inline Incidence invert(const std::vector<int>& list, int count) {
  Incidence result{std::vector<int>(count + 1), std::vector<int>(list.size())};
  for (const int value : list) ++result.starts[value + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<int> next = result.starts;
  for (int place = 0; place < length(list); ++place) result.places[next[list[place]]++] = place;
  return result;
}

/// For the nodes from `begin` to `end`, those that share a cell with it, in order and with itself.
inline void find_neighbours(const std::vector<int>& cell_nodes, int nodes_per_cell,
                            const Incidence& uses, int begin, int end,
                            std::vector<std::vector<int>>& neighbours) {
  std::vector<int> found;
  // Sorting is most of the work, and this small table spares it nearly all of the repeats.
  constexpr unsigned slots = 512;
  std::vector<int> seen(slots, -1);
  for (int node = begin; node < end; ++node) {
    found.resize(std::size_t{1} * nodes_per_cell * (uses.starts[node + 1] - uses.starts[node]));
    auto last = found.begin();
    for (int k = uses.starts[node]; k < uses.starts[node + 1]; ++k) {
      const int* cell = &cell_nodes[uses.places[k] - uses.places[k] % nodes_per_cell];
      for (int n = 0; n < nodes_per_cell; ++n) {
        *last = cell[n];
        last += std::exchange(seen[cell[n] % slots], cell[n]) == cell[n] ? 0 : 1;
      }
    }
    for (auto other = found.begin(); other != last; ++other) seen[*other % slots] = -1;
    std::sort(found.begin(), last);
    neighbours[node].assign(found.begin(), std::unique(found.begin(), last));
  }
}

/// The same for all of `count` nodes.
inline std::vector<std::vector<int>> neighbours_in_cells(const std::vector<int>& cell_nodes,
                                                         int nodes_per_cell, int count) {
  std::vector<std::vector<int>> neighbours(count);
  find_neighbours(cell_nodes, nodes_per_cell, invert(cell_nodes, count), 0, count, neighbours);
  return neighbours;
}

/// An Incidence for the values that occur: values[k] has the places from starts[k] on.
struct UsedValues : Incidence {
  std::vector<int> values;
};

inline UsedValues used_values(const std::vector<int>& list) {
  const int count = list.empty() ? 0 : 1 + *std::max_element(list.begin(), list.end());
  Incidence all = invert(list, count);
  UsedValues used{{{0}, std::move(all.places)}, {}};
  for (int value = 0; value < count; ++value) {
    if (all.starts[value + 1] == used.starts.back()) continue;
    used.values.push_back(value);
    used.starts.push_back(all.starts[value + 1]);
  }
  return used;
}

}  // namespace thetafsi
