#pragma once

// The neo-Hookean law, with its volumetric part split off. For F = I + grad eta, J = det F and
// b = F F', the energy is mu/2 (J^(-2/3) tr b - 3) + K/4 (J^2 - 1 - 2 ln J). Kirchhoff's stress is
// then tau = mu J^(-2/3) dev b + K/2 (J^2 - 1) I, and P = tau F^-T. In plane strain, b_zz = 1.

#include "kernels/element/lanewise.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "kernels/laws/wall_law.hpp"

namespace thetafsi::cell {

template <class Real>
struct NeoHookean {
  static constexpr const char* name = "neo-hookean";

  template <int D, class Number>
  struct State {
    static constexpr int stored_numbers = D * D + D * (D + 1) / 2 + 2;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      cursor.pass(inverse_deformation);
      cursor.pass_symmetric(stretch);
      cursor.pass(isochoric_shear);
      cursor.pass(mean_stress);
    }

    Number inverse_deformation[D][D];
    /// b - I.
    Number stretch[D][D];
    /// mu J^(-2/3), and K/2 (J^2 - 1).
    Number isochoric_shear;
    Number mean_stress;
  };

  explicit NeoHookean(const Moduli& moduli)
      : shear(Real(moduli.shear)), bulk(Real(moduli.lame_lambda + 2 * moduli.shear / 3)) {}

  // b - I and J - 1 come from h and not from F, which keeps the digits of a small strain. Only J^2
  // enters, so a sub-iteration that overshoots through J = 0 stays finite.
  template <int D, class Number>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], State<D, Number>& state,
                                Number (&piola)[D][D]) const {
    Number deformation[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const int i = k / D;
      const int j = k % D;
      deformation[i][j] = Real(i == j ? 1 : 0) + h[i][j];
      state.stretch[i][j] = h[i][j] + h[j][i] + weighted_sum(h[i], h[j]);
    }
    invert(deformation, state.inverse_deformation);
    Number cofactors[D][D];
    Number dilatation = adjugate(h, cofactors) + trace(h);
    if constexpr (D == 3) dilatation += trace(cofactors);
    const Number square_less_one = dilatation * (dilatation + Real(2));
    const Number log_square = log_of_one_plus(square_less_one);
    const Number power_less_one = exp_minus_one(log_square * Real(-1.0 / 3));
    state.isochoric_shear = shear + shear * power_less_one;
    state.mean_stress = (bulk / 2) * square_less_one;

    Number tau[D][D];
    kirchhoff_stress(state, tau);
    pull_back(state, tau, piola);
    return Real(0.5) *
               (state.isochoric_shear * trace(state.stretch) + (3 * shear) * power_less_one) +
           (bulk / 4) * (square_less_one - log_square);
  }

  // With l = dh F^-1: db = l b + b l', dJ = J tr l, and dP = (dtau - tau l') F^-T.
  template <int D, class Number>
  THETAFSI_INLINE void tangent(const State<D, Number>& state, const Number (&dh)[D][D],
                               Number (&change)[D][D]) const {
    Number l[D][D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      spread(state.inverse_deformation[k % D], dh[k / D][k % D], l[k / D]);
    Number lb[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      lb[k / D][k % D] = l[k / D][k % D] + weighted_sum(l[k / D], state.stretch[k % D]);
    Number tau[D][D];
    kirchhoff_stress(state, tau);
    const Number expansion = trace(l);
    const Number fading = Real(2.0 / 3) * expansion;
    // The deviator of tau fades with J^(-2/3); its mean is put back here.
    const Number isotropic = (bulk + Real(2) * state.mean_stress) * expansion +
                             fading * state.mean_stress -
                             Real(2.0 / 3) * state.isochoric_shear * trace(lb);
    Number spatial[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const int i = k / D;
      const int j = k % D;
      spatial[i][j] = state.isochoric_shear * (lb[i][j] + lb[j][i]) - fading * tau[i][j] -
                      weighted_sum(tau[i], l[j]);
      if (i == j) spatial[i][j] += isotropic;
    }
    pull_back(state, spatial, change);
  }

  template <int D, class Number>
  THETAFSI_INLINE static Number trace(const Number (&a)[D][D]) {
    Number sum = a[0][0];
    THETAFSI_UNROLL
    for (int i = 1; i < D; ++i) sum += a[i][i];
    return sum;
  }

  template <int D, class Number>
  THETAFSI_INLINE static void kirchhoff_stress(const State<D, Number>& state, Number (&tau)[D][D]) {
    const Number isotropic =
        state.mean_stress - Real(1.0 / 3) * state.isochoric_shear * trace(state.stretch);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      tau[k / D][k % D] = state.isochoric_shear * state.stretch[k / D][k % D];
      if (k / D == k % D) tau[k / D][k % D] += isotropic;
    }
  }

  /// result = a F^-T.
  template <int D, class Number>
  THETAFSI_INLINE static void pull_back(const State<D, Number>& state, const Number (&a)[D][D],
                                        Number (&result)[D][D]) {
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      result[k / D][k % D] = weighted_sum(a[k / D], state.inverse_deformation[k % D]);
  }

  Real shear;
  Real bulk;
};

}  // namespace thetafsi::cell
