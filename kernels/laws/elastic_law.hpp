#pragma once

// The St Venant-Kirchhoff law at a point, and its derivative. With F = I + grad eta, the strain is
// E = (F'F - I) / 2, the stress S = 2 shear E + lame_lambda tr(E) I, and the weak form (F S, grad
// v).

#include "kernels/element/point_arithmetic.hpp"

namespace thetafsi::cell {

/// What the derivative needs of the wall at a point.
template <int D, class Number>
struct ElasticState {
  Number deformation[D][D];
  Number stress[D][D];

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(deformation);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int j = 0; j <= i; ++j) {
        cursor.pass(stress[i][j]);
        stress[j][i] = stress[i][j];
      }
    }
  }

  static constexpr int stored_numbers = D * D + D * (D + 1) / 2;
};

template <class Real>
struct ElasticLaw {
  Real shear;
  Real lame_lambda;

  /// Sets the state and F S for the displacement's gradient h, and returns the stored energy.
  template <int D, class Number>
  THETAFSI_INLINE Number residual(const Number (&h)[D][D], ElasticState<D, Number>& state,
                                  Number (&flux)[D][D]) const {
    // E is the symmetric part of (I + h/2)' h, which keeps the digits of a small strain.
    Number halfway[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const auto one = Real(k / D == k % D ? 1 : 0);
      halfway[k / D][k % D] = one + Real(0.5) * h[k / D][k % D];
      state.deformation[k / D][k % D] = one + h[k / D][k % D];
    }
    const Number energy = stress_of(halfway, h, state.stress);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      flux[k / D][k % D] = weighted_sum(state.deformation[k / D], state.stress[k % D]);
    }
    return energy;
  }

  /// The change of F S for a change h of the displacement's gradient.
  template <int D, class Number>
  THETAFSI_INLINE void derivative(const ElasticState<D, Number>& state, const Number (&h)[D][D],
                                  Number (&flux)[D][D]) const {
    Number change[D][D];
    stress_of(state.deformation, h, change);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      flux[k / D][k % D] = weighted_sum(state.deformation[k / D], change[k % D]) +
                           weighted_sum(h[k / D], state.stress[k % D]);
    }
  }

 private:
  /// For the strain that is the symmetric part of a' b. Returns its energy.
  template <int D, class Number>
  THETAFSI_INLINE Number stress_of(const Number (&a)[D][D], const Number (&b)[D][D],
                                   Number (&stress)[D][D]) const {
    Number product[D][D] = {};
    THETAFSI_UNROLL
    for (int m = 0; m < D; ++m) {
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) product[k / D][k % D] += a[m][k / D] * b[m][k % D];
    }
    Number trace{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) trace += product[i][i];
    Number work{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) stress[i][j] = shear * (product[i][j] + product[j][i]);
      stress[i][i] += lame_lambda * trace;
      work += weighted_sum(stress[i], product[i]);
    }
    return Real(0.5) * work;
  }
};

}  // namespace thetafsi::cell
