#pragma once

#include "kernels/fused/factor.hpp"
#include "kernels/runtime/team.hpp"

namespace thetafsi::fused {

/// A Span inside an operation. Unlike a View, it can be copied as bytes, and is one word long.
template <class T>
class Entries {
 public:
  Entries() = default;
  template <class U>
  Entries(const Span<U>& span) : data_(span.empty() ? nullptr : span.data()) {
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    count_ = span.count();
#endif
  }

  [[nodiscard]] THETAFSI_INLINE bool empty() const {
    return data_ == nullptr;
  }

  THETAFSI_INLINE T& operator()(long index) const {
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    if (index < 0 || index >= count_) Kokkos::abort("an index is out of bounds");
#endif
    return data_[index];
  }

 private:
  T* data_ = nullptr;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  long count_ = 0;
#endif
};

/// A Factor inside an operation.
template <class T>
class Coefficient {
 public:
  Coefficient(const Factor& factor) : known_(T(factor.known)), stored_(factor.stored) {}

  [[nodiscard]] THETAFSI_INLINE T get() const {
    return stored_.empty() ? known_ : known_ * T(stored_(0));
  }

 private:
  T known_;
  Entries<const double> stored_;
};

}  // namespace thetafsi::fused
