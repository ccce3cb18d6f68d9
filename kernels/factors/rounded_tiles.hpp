#pragma once

#include <cstddef>

#include "kernels/factors/frontal_factors.hpp"

namespace thetafsi {

/// Tiles of FrontalFactors on the host, on their way to the device.
class RoundedTiles {
 public:
  RoundedTiles(long count, FactorPrecision precision);

  /// Those that a front takes.
  static long count_of(const Front& front);

  /// For a front with the columns [L; B] of the factor, `entries` is [1; -B] L^-1, column by
  /// column. This rounds one column of its tiles, which start at `first`. Threads may do so at
  /// once.
  void round(const Front& front, int column, const double* entries, long first);

  /// Copies as many tiles as `scales` has room for, from `first` on.
  void upload(long first, void* entries, Span<float> scales) const;

 private:
  struct Release {
    void operator()(void* memory) const { ::operator delete(memory); }
  };

  FactorPrecision precision_;
  /// Not initialised, so that the threads share the cost of fresh pages.
  std::unique_ptr<void, Release> entries_;
  std::vector<float> scales_;
};

}  // namespace thetafsi
