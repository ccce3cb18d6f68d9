#pragma once

// Entry by entry; see kernels/algebra/vector.hpp.

#include "kernels/fused/entries.hpp"

namespace thetafsi::fused {

template <class T>
struct Fill {
  T value;
  Entries<T> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int i) { y(i) = value; });
  }
};

/// A few numbers that travel with the launch, which a copy would make the host wait for.
struct Assign {
  static constexpr int capacity = 8;
  double values[capacity];
  Entries<double> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int i) { y(i) = values[i]; });
  }
};

template <class T>
struct Scale {
  Coefficient<T> a;
  Entries<const T> x;
  Entries<T> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const T of_x = a.get();
    team.for_each(begin, end, [&](int i) { y(i) = of_x * x(i); });
  }
};

template <class T>
struct Combine {
  T a;
  Coefficient<T> b;
  Entries<const T> x;
  Entries<const T> y;
  Entries<T> z;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const T of_y = b.get();
    team.for_each(begin, end, [&](int i) { z(i) = a * x(i) + of_y * y(i); });
  }
};

template <class T>
struct MultiplyAdd {
  T a;
  T b;
  Entries<const T> w;
  Entries<const T> x;
  Entries<const T> y;
  Entries<T> z;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int i) { z(i) = a * w(i) * x(i) + b * y(i); });
  }
};

struct AddWidened {
  Coefficient<double> a;
  Entries<const float> x;
  Entries<double> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const double of_x = a.get();
    team.for_each(begin, end, [&](int i) { y(i) += of_x * x(i); });
  }
};

template <class T>
THETAFSI_INLINE float narrowed(T value) {
  constexpr T smallest = 1e-28;
  const T size = value < -value ? -value : value;
  return static_cast<float>(size < smallest ? 0 : value);
}

template <class T>
struct Narrow {
  Coefficient<T> a;
  Entries<const T> x;
  Entries<float> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const T of_x = a.get();
    team.for_each(begin, end, [&](int i) { y(i) = narrowed(of_x * x(i)); });
  }
};

struct NarrowDifference {
  Coefficient<double> a;
  Entries<const double> x;
  Entries<const double> y;
  Entries<float> z;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const double factor = a.get();
    team.for_each(begin, end, [&](int i) { z(i) = narrowed(factor * (x(i) - y(i))); });
  }
};

struct Relax {
  float keep;
  float gain;
  Entries<const float> w;
  Entries<const float> b;
  Entries<const float> ax;
  Entries<const float> x;
  Entries<const float> before;
  Entries<float> next;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const auto change = [&](int i) { return gain * w(i) * (b(i) - ax(i)); };
    if (x.empty()) {
      team.for_each(begin, end, [&](int i) { next(i) = gain * w(i) * b(i); });
    } else if (before.empty()) {
      team.for_each(begin, end, [&](int i) { next(i) = x(i) + (keep * x(i) + change(i)); });
    } else {
      team.for_each(begin, end,
                    [&](int i) { next(i) = x(i) + (keep * (x(i) - before(i)) + change(i)); });
    }
  }
};

struct AddColumns {
  int count;
  int rows;
  float keep;
  Entries<const float> columns;
  Entries<const float> coefficients;
  Entries<float> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int i) {
      float sum = keep == 0 ? 0 : keep * y(i);
      for (long j = 0; j < count; ++j) {
        const float term = coefficients(j) * columns(j * rows + i);
        // A column that is out of use may hold anything.
        sum += coefficients(j) == 0 ? 0 : term;
      }
      y(i) = sum;
    });
  }
};

}  // namespace thetafsi::fused
