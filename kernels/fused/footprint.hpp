#pragma once

// What an operation reads and writes, from which follows whether it can share a launch with others.

#include <array>

#include "kernels/fused/factor.hpp"

namespace thetafsi::fused {

/// Vectors are dealt out to the blocks of a launch in multiples of so many entries. That suits
/// warps, nodes of two or three components, and the tiles of a factor.
constexpr int granule = 96;

struct Access {
  const char* begin;
  long bytes;
  /// Of an entry, and of a column. The second is zero if any block may touch any entry. Otherwise
  /// a block touches only its own share of each column.
  int entry_bytes;
  long column_bytes;
  bool writes;
};

template <class T>
Access access(const Span<T>& span, long rows, bool writes) {
  constexpr long bytes = sizeof(T);
  return {reinterpret_cast<const char*>(span.data()), bytes * span.count(), bytes, bytes * rows,
          writes};
}

template <class T>
Access reads_own(const Span<T>& vector) {
  return access(vector, vector.count(), false);
}

template <class T>
Access reads_own(const Span<T>& columns, int rows) {
  return access(columns, rows, false);
}

/// It may read them too.
template <class T>
Access writes_own(const Span<T>& vector) {
  return access(vector, vector.count(), true);
}

template <class T>
Access reads_any(const Span<T>& span) {
  return access(span, 0, false);
}

inline Access reads_any(const Factor& factor) {
  return reads_any(factor.stored);
}

template <class T>
Access writes_any(const Span<T>& span) {
  return access(span, 0, true);
}

/// The items of an operation: its entries, nodes or rows.
struct Items {
  int count;
  /// Of one item, as a multiple of an entry of a vector update.
  int cost = 1;
  /// The entries that it has in each vector.
  int width = 1;
  /// For items that are only some of a vector's nodes; see NodeList.
  Input<int> firsts{};
};

/// All that an operation touches. It need not list what only uploads and other kernels write.
class Footprint {
 public:
  Footprint(std::initializer_list<Access> accesses) {
    for (const Access& one : accesses) add(one);
  }

  void add(const Access& one) {
    if (one.bytes > 0) accesses_.at(count_++) = one;
  }

  [[nodiscard]] const Access* begin() const { return accesses_.data(); }
  [[nodiscard]] const Access* end() const { return begin() + count_; }

 private:
  std::array<Access, 8> accesses_;
  int count_ = 0;
};

/// How two operations must be ordered, from the weakest to the strongest.
enum class Dependence {
  none,
  /// Each block needs only what it did itself, if both operations give it the same share.
  within_blocks,
  across_blocks,
};

Dependence dependence(const Access& first, const Access& second);

}  // namespace thetafsi::fused
