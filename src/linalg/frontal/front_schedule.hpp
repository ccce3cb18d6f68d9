#pragma once

#include "linalg/frontal/dissection.hpp"

namespace thetafsi {

/// Which fronts are eliminated at once, and where they lie meanwhile. Subtrees run side by side
/// only as far as a budget allows, so the memory is bounded for any number of threads.
///
/// There are two stacks of numbers. A front lies at the start of one, and its children in the
/// other. So it takes the place of its grandchildren, and nothing is ever moved.
struct FrontSchedule {
  FrontSchedule(const EliminationTree& tree, FactorPrecision precision);

  /// A number for a front's own stack, and one for its children's.
  struct Stacks {
    long own = 0;
    long other = 0;
  };

  struct Subtree {
    /// Where it starts, from its parent's places.
    Stacks offset;
    Stacks room;
    long tiles = 0;
    bool has_parallel_children = false;
  };

  /// The fronts between two uploads.
  struct Batch {
    struct Root {
      int front;
      /// Its places among the numbers.
      Stacks at;
    };
    /// They may run at once.
    std::vector<Root> roots;
    /// If not, they were in earlier batches.
    bool with_children = true;
  };

  /// The parts of a front, from its place. They keep its alignment, on which rounding may depend.
  static long columns_offset(const Front& front);
  static long scratch_offset(const Front& front);
  static constexpr int alignment = 8;

  [[nodiscard]] Stacks place_of(int child, const Stacks& parent) const {
    return {parent.other + subtrees[child].offset.own, parent.own + subtrees[child].offset.other};
  }

  /// By their top fronts.
  std::vector<Subtree> subtrees;
  std::vector<Batch> batches;
  /// Of both stacks together.
  long numbers = 0;
};

}  // namespace thetafsi
