#pragma once

#include <array>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// The embedding of P1 vector fields in P2, and its transpose.
class DegreeTransfer {
 public:
  /// `parents` has the two vertices that each node lies between. The restriction leaves out
  /// the nodes that `is_left_out` marks, unless that is empty.
  DegreeTransfer(int dim, int vertices, const std::vector<std::array<int, 2>>& parents,
                 const std::vector<bool>& is_left_out = {});

  void add_prolonged(Input<float> coarse, Span<float> fine) const;
  void restrict_to_vertices(Input<float> fine, Span<float> coarse) const;

 private:
  int dim_;
  Array<int> parents_;
  /// For each vertex, the nodes that have it as a parent. Its own node is listed twice.
  Array<int> child_starts_;
  Array<int> children_;
};

}  // namespace thetafsi
