#pragma once

// The St Venant-Kirchhoff law. With F = I + grad eta, Hooke's law turns Green's strain
// E = (F'F - I) / 2 into the second Piola stress S, and P = F S.

#include "kernels/laws/linear_elastic.hpp"

namespace thetafsi::cell {

template <class Real>
struct StVenantKirchhoff {
  static constexpr const char* name = "st-venant-kirchhoff";

  template <int D, class Number>
  struct State {
    static constexpr int stored_numbers = D * D + D * (D + 1) / 2;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      cursor.pass(deformation);
      cursor.pass_symmetric(second_piola);
    }

    Number deformation[D][D];
    Number second_piola[D][D];
  };

  explicit StVenantKirchhoff(const Moduli& moduli) : linear(moduli) {}

  template <int D, class Number>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], State<D, Number>& state,
                                Number (&piola)[D][D]) const {
    // E is the symmetric part of (I + h/2)' h, which keeps the digits of a small strain.
    Number halfway[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const auto one = Real(k / D == k % D ? 1 : 0);
      halfway[k / D][k % D] = one + Real(0.5) * h[k / D][k % D];
      state.deformation[k / D][k % D] = one + h[k / D][k % D];
    }
    const Number energy = second_piola_of(halfway, h, state.second_piola);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      piola[k / D][k % D] = weighted_sum(state.deformation[k / D], state.second_piola[k % D]);
    }
    return energy;
  }

  template <int D, class Number>
  THETAFSI_INLINE void tangent(const State<D, Number>& state, const Number (&dh)[D][D],
                               Number (&change)[D][D]) const {
    Number of_second_piola[D][D];
    second_piola_of(state.deformation, dh, of_second_piola);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      change[k / D][k % D] = weighted_sum(state.deformation[k / D], of_second_piola[k % D]) +
                             weighted_sum(dh[k / D], state.second_piola[k % D]);
    }
  }

  /// For the strain that is the symmetric part of a' b. Returns its energy.
  template <int D, class Number>
  THETAFSI_INLINE Number second_piola_of(const Number (&a)[D][D], const Number (&b)[D][D],
                                         Number (&result)[D][D]) const {
    Number product[D][D] = {};
    THETAFSI_UNROLL
    for (int m = 0; m < D; ++m) {
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) product[k / D][k % D] += a[m][k / D] * b[m][k % D];
    }
    return linear.hooke(product, result);
  }

  LinearElastic<Real> linear;
};

}  // namespace thetafsi::cell
