#pragma once

// The Mooney-Rivlin law: W = c10 i + c01 j + c11 i j, in the terms of split_law.hpp. Here
// i = tr B - 3 and j = tr B^-1 - 3, since B has the determinant 1. So T = 2 W_i B - 2 W_j B^-1.

#include "kernels/laws/split_law.hpp"

namespace thetafsi::cell {

template <class Number>
struct MooneyRivlinPart {
  static constexpr const char* name = "mooney-rivlin";
  using Real = RealOf<Number>;

  template <int D>
  struct State {
    static constexpr int stored_numbers = D * (D + 1) + 3;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      cursor.pass_symmetric(stretch);
      cursor.pass_symmetric(inverse.deviator);
      cursor.pass(inverse.mean);
      cursor.pass(second_slope);
      cursor.pass(c11);
    }

    /// dev B, B^-1 and W_j.
    Number stretch[D][D];
    SplitTensor<D, Number> inverse;
    Number second_slope;
    Number c11;
  };

  MooneyRivlinPart() = default;
  explicit MooneyRivlinPart(const Moduli& moduli)
      : c10(moduli.shear / 2 - moduli.c01), c01(moduli.c01), c11(moduli.c11) {}

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(c10);
    cursor.pass(c01);
    cursor.pass(c11);
  }

  template <int D>
  THETAFSI_INLINE Number stress(const IsochoricStrain<D, Number>& strain, State<D>& state,
                                SplitTensor<D, Number>& result) const {
    // F^-T - I = -(F^-1 h)'.
    Number shortening[D][D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      THETAFSI_UNROLL
      for (int m = 0; m < D; ++m)
        shortening[k % D][k / D] -= strain.inverse_deformation[k / D][m] * strain.h[m][k % D];
      state.stretch[k / D][k % D] = strain.stretch.deviator[k / D][k % D];
    }
    const Number& first = strain.first_invariant;
    Number second;
    state.inverse = SplitTensor<D, Number>::stretch(
        shortening, -strain.shrinking / (1 + strain.shrinking), second);
    state.second_slope = c01 + c11 * first;
    state.c11 = c11;
    result.add(2 * (c10 + c11 * second), strain.stretch);
    result.add(-2 * state.second_slope, state.inverse);
    return c10 * first + state.second_slope * second;
  }

  // B^-1 is carried along the other way, which leaves 4 W_j (d B^-1 + B^-1 d) for the isochoric
  // rate of strain d.
  template <int D>
  THETAFSI_INLINE static void stiffen(const State<D>& state, const Number (&l)[D][D],
                                      Number (&change)[D][D]) {
    const auto& [inverse, mean] = state.inverse;
    Number rate[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) rate[k / D][k % D] = l[k / D][k % D] + l[k % D][k / D];
    const Number third_of_trace = Real(1.0 / 3) * trace(rate);
    const Number of_first = contract(state.stretch, rate);
    const Number of_second = contract(inverse, rate);
    const Number isotropic = 2 * mean * third_of_trace + Real(2.0 / 3) * of_second;
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const int i = k / D;
      const int j = k % D;
      Number carried = weighted_sum(rate[i], inverse[j]) + weighted_sum(inverse[i], rate[j]) +
                       2 * (mean * rate[i][j] - third_of_trace * inverse[i][j]);
      if (i == j) carried -= isotropic;
      change[i][j] +=
          2 * (state.second_slope * carried -
               state.c11 * (of_first * inverse[i][j] + of_second * state.stretch[i][j]));
    }
  }

  Number c10;
  Number c01;
  Number c11;
};

template <class Number>
using MooneyRivlin = SplitLaw<MooneyRivlinPart, Number>;

}  // namespace thetafsi::cell
