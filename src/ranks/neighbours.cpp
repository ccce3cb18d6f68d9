#include "ranks/neighbours.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

struct Holding {
  bool operator<(const Holding& other) const { return key < other.key; }

  long key;
  int rank;
  int entry;
};

}  // namespace

// Each key has a home, which hears of all its holders and tells each about the others.
std::vector<Neighbour> neighbours_by_keys(const Ranks& ranks, const std::vector<long>& keys) {
  std::vector<std::vector<Holding>> lists(ranks.count());
  for (int k = 0; k < length(keys); ++k)
    lists[keys[k] % ranks.count()].push_back({keys[k], ranks.rank(), k});
  const auto deal_and_sort = [&] {
    std::vector<Holding> all;
    for (const auto& list : ranks.deal(std::exchange(lists, decltype(lists)(ranks.count()))))
      all.insert(all.end(), list.begin(), list.end());
    std::sort(all.begin(), all.end());
    return all;
  };

  const std::vector<Holding> heard = deal_and_sort();
  for (auto first = heard.begin(), last = first; first != heard.end(); first = last) {
    while (last != heard.end() && last->key == first->key) ++last;
    for (auto holder = first; holder != last; ++holder) {
      for (auto other = first; other != last; ++other) {
        if (other != holder)
          lists[holder->rank].push_back({first->key, other->rank, holder->entry});
      }
    }
  }

  std::vector<std::vector<int>> shared(ranks.count());
  for (const Holding& told : deal_and_sort()) shared[told.rank].push_back(told.entry);
  std::vector<Neighbour> neighbours;
  for (int rank = 0; rank < ranks.count(); ++rank) {
    if (!shared[rank].empty()) neighbours.push_back({rank, std::move(shared[rank])});
  }
  return neighbours;
}

}  // namespace thetafsi
