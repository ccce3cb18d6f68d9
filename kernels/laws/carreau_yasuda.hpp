#pragma once

// The stress 2 m D that shear thinning adds to a Newtonian one, for the rate of strain D. With the
// shear rate g = sqrt(2 D:D), m = m_0 (1 + (lambda g)^a)^((n - 1) / a).

#include "kernels/element/lanewise.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "kernels/laws/flow_terms.hpp"

namespace thetafsi::cell {

/// (2 D(a)) : (2 D(b)) / 2 for two gradients. For a = b it is the square of the shear rate.
template <int D, class Number>
THETAFSI_INLINE Number shear_product(const Number (&a)[D][D], const Number (&b)[D][D]) {
  Number sum{};
  THETAFSI_UNROLL
  for (int k = 0; k < D * D; ++k) sum += (a[k / D][k % D] + a[k % D][k / D]) * b[k / D][k % D];
  return sum;
}

template <class Number>
struct AddedViscosity {
  static constexpr int stored_numbers = 2;

  AddedViscosity() = default;

  THETAFSI_INLINE AddedViscosity(const ShearThinning& law, const Number& rate_square) {
    // For a < 1 the slope is unbounded at rest. This keeps it within a float.
    constexpr double least_square = 1e-24;
    const double time_square = law.time_constant * law.time_constant;
    const Number square = time_square * rate_square + least_square;
    const Number power = exponential((law.exponent / 2) * logarithm(square));
    value =
        law.at_rest * exponential((law.power_index - 1) / law.exponent * log_of_one_plus(power));
    slope = ((law.power_index - 1) * time_square) * value * power / ((1 + power) * square);
  }

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(value);
    cursor.pass(slope);
  }

  template <int D>
  THETAFSI_INLINE void add_stress(const Number (&gradient)[D][D], Number (&stress)[D][D]) const {
    add_strain(value, gradient, stress);
  }

  /// Where the velocity's gradient changes by `change`.
  template <int D>
  THETAFSI_INLINE void add_change(const Number (&gradient)[D][D], const Number (&change)[D][D],
                                  Number (&stress)[D][D]) const {
    add_strain(value, change, stress);
    add_strain(slope * shear_product(gradient, change), gradient, stress);
  }

  template <int D>
  THETAFSI_INLINE static void add_strain(const Number& viscosity, const Number (&gradient)[D][D],
                                         Number (&stress)[D][D]) {
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      stress[k / D][k % D] += viscosity * (gradient[k / D][k % D] + gradient[k % D][k / D]);
  }

  /// m, and its derivative by g over g.
  Number value;
  Number slope;
};

}  // namespace thetafsi::cell
