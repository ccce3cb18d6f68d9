#pragma once

#include "kernels/fused/footprint.hpp"

namespace thetafsi {

/// Nodes of a vector field, in rising order, so that each block can find those in its own share.
class NodeList {
 public:
  NodeList() = default;
  /// Each node has `width` entries.
  NodeList(const std::string& label, const std::vector<int>& nodes, int width);

  [[nodiscard]] Input<int> nodes() const { return nodes_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] fused::Items items(int cost) const {
    return {nodes_.size(), cost, width_, firsts_};
  }
  /// A field up to the last listed node.
  template <class T>
  [[nodiscard]] Span<T> reach(Span<T> field) const {
    return field.first(reach_);
  }

 private:
  int width_ = 1;
  int reach_ = 0;
  Array<int> nodes_;
  /// For each granule of entries, and for their end, the first node of the list from there on.
  Array<int> firsts_;
};

}  // namespace thetafsi
