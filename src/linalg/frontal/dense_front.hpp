#pragma once

namespace thetafsi {

/// The lower triangle of a symmetric matrix. Its columns come in groups, and each group is a dense
/// matrix that starts at the diagonal.
struct Trapezoids {
  static constexpr int width = 192;

  /// The numbers that it takes.
  static long room_for(int size) { return start_of(size, size); }

  /// Entry (i, j) is at index i of this, for i from first_row(j) on.
  [[nodiscard]] double* column(int j) const { return entries + start_of(size, j) - first_row(j); }
  static int first_row(int j) { return j - j % width; }

  double* entries;
  int size;

 private:
  static long start_of(long size, int j) {
    const long first = first_row(j);
    return first * size - first * (first - width) / 2 + (j - first) * (size - first);
  }
};

/// A dense symmetric matrix, of which only the lower triangle counts. It owns no memory.
struct DenseFront {
  int own;
  /// The first so many of its own unknowns have positive pivots, and the others negative ones.
  int positives;
  /// Those of its own unknowns, in full length, with zeros above the diagonal.
  double* columns;
  Trapezoids border;
  /// Room for own x own numbers.
  double* scratch;
};

/// Leaves the columns as RoundedTiles takes them, and the border as the Schur complement. Returns
/// false if a pivot has the wrong sign.
///
/// Threads share it in blocks of a fixed size, so their number does not change the result.
bool eliminate_front(const DenseFront& front);

}  // namespace thetafsi
