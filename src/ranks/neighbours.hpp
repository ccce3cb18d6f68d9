#pragma once

#include "ranks/ranks.hpp"

namespace thetafsi {

/// Another rank, and the entries that it holds too. Both list them in the same order.
struct Neighbour {
  int rank = 0;
  std::vector<int> entries;
};

/// Entry k is known to all ranks as keys[k], which is not negative. The result is in the order of
/// the ranks. No rank needs more memory for this than its own keys take, a few times over.
std::vector<Neighbour> neighbours_by_keys(const Ranks& ranks, const std::vector<long>& keys);

}  // namespace thetafsi
