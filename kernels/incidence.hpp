#pragma once

#include <numeric>
#include <vector>

#include "kernels/array.hpp"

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

}  // namespace thetafsi
