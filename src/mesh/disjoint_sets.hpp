#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace thetafsi {

/// The numbers from 0 up to a count, in sets that can be united.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The lowest member of the set.
  int root(int member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void unite(int a, int b) {
    const int first = root(a);
    const int second = root(b);
    parents_[std::max(first, second)] = std::min(first, second);
  }

  /// For each member, the number of its set. Sets count from 0, in the order of their roots.
  std::vector<int> labels() {
    std::vector<int> result;
    result.reserve(parents_.size());
    for (int member = 0, sets = 0; result.size() < parents_.size(); ++member) {
      result.push_back(root(member) == member ? sets++ : result[root(member)]);
    }
    return result;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace thetafsi
