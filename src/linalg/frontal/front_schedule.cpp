#include "linalg/frontal/front_schedule.hpp"

#include <algorithm>

#include "core/host_threads.hpp"
#include "kernels/factors/rounded_tiles.hpp"
#include "linalg/frontal/dense_front.hpp"

namespace thetafsi {
namespace {

using Stacks = FrontSchedule::Stacks;
using Subtree = FrontSchedule::Subtree;

/// What a batch may take: a share of the factors' bytes, and no less than so many.
constexpr double batch_share = 0.4;
constexpr double least_batch_bytes = 8e6;

/// A batch is cut into about so many subtrees for each thread. Smaller ones stay in one's cache.
constexpr int subtrees_per_thread = 16;

long aligned(long count) {
  constexpr int step = FrontSchedule::alignment;
  return (count + step - 1) / step * step;
}

/// Lays out the children of a front, whose own subtrees are laid out.
void lay_out(const EliminationTree& tree, int index, bool is_parallel,
             std::vector<Subtree>& subtrees) {
  const Front& front = tree.fronts[index];
  const long own = length(front.own);
  Subtree subtree{{},
                  {FrontSchedule::scratch_offset(front) + aligned(own * own), 0},
                  RoundedTiles::count_of(front),
                  is_parallel};
  Stacks next;
  for (const int k : tree.children[index]) {
    Subtree& child = subtrees[k];
    child.offset = next;
    subtree.tiles += child.tiles;
    subtree.room.other = std::max(subtree.room.other, next.own + child.room.own);
    subtree.room.own = std::max(subtree.room.own, next.other + child.room.other);
    // A child that is done holds only its Schur complement.
    next.own += is_parallel ? child.room.own : FrontSchedule::columns_offset(tree.fronts[k]);
    next.other += is_parallel ? child.room.other : 0;
  }
  subtrees[index] = subtree;
}

/// `is_whole` says which subtrees fit into a batch.
void add_batches(const EliminationTree& tree, const std::vector<bool>& is_whole, int front,
                 const Stacks& at, FrontSchedule& schedule) {
  if (!is_whole[front]) {
    for (const int child : tree.children[front])
      add_batches(tree, is_whole, child, schedule.place_of(child, at), schedule);
  }
  schedule.batches.push_back({{{front, at}}, is_whole[front]});
}

}  // namespace

long FrontSchedule::columns_offset(const Front& front) {
  return aligned(Trapezoids::room_for(length(front.border)));
}

long FrontSchedule::scratch_offset(const Front& front) {
  return columns_offset(front) + aligned(long{front.size()} * length(front.own));
}

FrontSchedule::FrontSchedule(const EliminationTree& tree, FactorPrecision precision)
    : subtrees(tree.fronts.size()) {
  const auto tile_bytes = double(FrontalFactors::bytes_of({{0}, {}}, precision));
  const auto bytes_for = [&](int front) {
    const Subtree& subtree = subtrees[front];
    return double(subtree.tiles) * tile_bytes +
           double(subtree.room.own + subtree.room.other) * sizeof(double);
  };
  double budget = 0;
  for (const Front& front : tree.fronts)
    budget += batch_share * double(FrontalFactors::bytes_of(front, precision));
  budget = std::max(budget, least_batch_bytes);
  const int threads = host_threads();

  std::vector<bool> is_whole(subtrees.size());
  for (int front = 0; front < length(subtrees); ++front) {
    const std::vector<int>& children = tree.children[front];
    lay_out(tree, front, /*is_parallel=*/false, subtrees);
    if (threads > 1 && bytes_for(front) * threads * subtrees_per_thread > budget)
      lay_out(tree, front, /*is_parallel=*/true, subtrees);
    is_whole[front] =
        bytes_for(front) <= budget &&
        std::all_of(children.begin(), children.end(), [&](int child) { return is_whole[child]; });
    if (!is_whole[front]) lay_out(tree, front, /*is_parallel=*/false, subtrees);
  }

  // Parts that do not touch leave nothing behind, so small ones can share a batch.
  double taken = budget;
  long next = 0;
  for (const int root : tree.roots) {
    const Stacks& room = subtrees[root].room;
    taken += bytes_for(root);
    if (is_whole[root] && taken <= budget) {
      batches.back().roots.push_back({root, {next, next + room.own}});
    } else {
      next = 0;
      taken = is_whole[root] ? bytes_for(root) : budget;
      add_batches(tree, is_whole, root, {0, room.own}, *this);
    }
    next += room.own + room.other;
    numbers = std::max(numbers, next);
  }
}

}  // namespace thetafsi
