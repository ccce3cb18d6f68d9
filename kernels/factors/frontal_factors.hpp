#pragma once

#include <cstdint>

#include "kernels/fused/front_shape.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

class RoundedTiles;

/// Unknowns that Cholesky's method eliminates together, and the later ones that they touch.
struct Front {
  std::vector<int> own;
  std::vector<int> border;
  /// It is above the levels of all fronts whose borders hold one of its own unknowns.
  int level = 0;
  /// The last front may be open: it is assembled, but others eliminate it. It has no border.
  bool is_open = false;

  [[nodiscard]] int size() const { return length(own) + length(border); }
};

/// Of a factor's entries. A nearly incompressible wall needs the second.
enum class FactorPrecision { sixteen_bits, single };

/// An approximate inverse of a symmetric matrix L D L', where D is a diagonal of signs. Each front
/// holds the inverse of its part of the factor, so a solve has no substitution. It is a batch of
/// dense products for each level, up the tree and down again (Alvarado and Schreiber, 1993).
///
/// The products are limited by memory, so entries mostly have 16 bits, and a scale for each square
/// tile. Both passes round alike, which keeps the inverse symmetric, and positive if D is.
class FrontalFactors {
 public:
  static constexpr int tile = fused::FrontShape::tile;
  static constexpr int tiles_for(int count) { return (count + tile - 1) / tile; }

  /// Fronts are in the order of their levels. The factor is that of S A S, for the diagonal S of
  /// `scales`. D is 1 for the first `positives` unknowns, and -1 for the others.
  FrontalFactors(const std::vector<Front>& fronts, const std::vector<double>& scales, int positives,
                 FactorPrecision precision);

  /// The memory that its entries take.
  static long bytes_of(const Front& front, FactorPrecision precision);

  /// Takes `count` tiles from `first` on: those of front `index`, and of the fronts after it.
  void set(int index, const RoundedTiles& tiles, long first, long count) const;

  void operator()(Input<float> b, Span<float> x) const {
    ascend(b);
    descend(x);
  }
  /// The two halves of a solve. The first leaves the open front's right side in `open_values`, and
  /// the second takes its solution from there. Both are scaled, and x does not get them.
  void ascend(Input<float> b) const;
  void descend(Span<float> x) const;
  [[nodiscard]] Span<float> open_values() const { return open_values_; }

 private:
  using Shape = fused::FrontShape;

  template <class Entry>
  void ascend_with(Span<Entry> entries, Input<float> b) const;
  template <class Entry>
  void descend_with(Span<Entry> entries, Span<float> x) const;
  [[nodiscard]] long entries_in(int level) const {
    return long{tile} * tile * (level_tiles_[level + 1] - level_tiles_[level]);
  }

  std::vector<Shape> shapes_;
  /// Where the rows and columns of tiles of each level start.
  std::vector<int> level_rows_;
  std::vector<int> level_columns_;
  std::vector<long> level_tiles_;
  Array<Shape> shape_of_row_;
  Array<Shape> shape_of_column_;
  /// One of these is empty.
  Array<std::int16_t> short_entries_;
  Array<float> single_entries_;
  Array<float> tile_scales_;
  /// For each column: its unknown or -1, its scale, and the rows of the borders that hold it.
  Array<int> unknowns_;
  Array<float> scales_;
  Array<int> share_starts_;
  Array<int> shares_;
  /// For each row: D for one of its front's own, and else 1.
  Array<float> signs_;
  /// A number for each row, and then one for each column.
  Array<float> work_;
  Span<float> open_values_;
  /// For each row, the number in `work_` that it takes on the way down.
  Array<int> sources_;
};

}  // namespace thetafsi
