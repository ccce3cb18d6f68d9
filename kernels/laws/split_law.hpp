#pragma once

// What the laws with a volumetric part of their own share. For F = I + grad eta, J = det F and the
// isochoric stretch B = J^(-2/3) F F', the energy is W(B) + K/4 (J^2 - 1 - 2 ln J). Kirchhoff's
// stress is then tau = dev T + K/2 (J^2 - 1) I, where T = 2 B dW/dB, and P = tau F^-T.
//
// In plane strain, a tensor is its block in the plane, and its trace includes the third direction.

#include "kernels/laws/dilatations.hpp"

namespace thetafsi::cell {

/// A symmetric tensor, as its deviator and a third of its trace.
template <int D, class Number>
struct SplitTensor {
  /// factor (I + a a' + a + a'), which is factor (I + a) (I + a)'. The digits of a small a are
  /// kept.
  THETAFSI_INLINE static SplitTensor stretch(const Number (&a)[D][D], const Number& factor_less_one,
                                             Number& trace_less_three) {
    SplitTensor result;
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const int i = k / D;
      const int j = k % D;
      result.deviator[i][j] =
          (1 + factor_less_one) * (a[i][j] + a[j][i] + weighted_sum(a[i], a[j]));
    }
    const Number growth = trace(result.deviator);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) result.deviator[i][i] -= growth * (1.0 / 3);
    trace_less_three = growth + 3 * factor_less_one;
    result.mean = 1 + trace_less_three * (1.0 / 3);
    return result;
  }

  THETAFSI_INLINE void add(const Number& factor, const SplitTensor& other) {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) spread(other.deviator[i], factor, deviator[i]);
    mean += factor * other.mean;
  }

  Number deviator[D][D];
  Number mean;
};

/// What W depends on.
template <int D, class Number>
struct IsochoricStrain {
  const Number (&h)[D][D];
  const Number (&inverse_deformation)[D][D];
  /// J^(-2/3) - 1, B, and tr B - 3.
  Number shrinking;
  SplitTensor<D, Number> stretch;
  Number first_invariant;
};

/// `Part` is W. It has the members of a law, with these differences:
/// - `stress(strain, state, T)` adds to T, which is zero before;
/// - `stiffen(state, l, change)` adds to the change of dev T what T does not get from being carried
///   along, as l T + T l' for the isochoric part of l = dh F^-1.
template <template <class> class Part, class Number>
struct SplitLaw {
  static constexpr const char* name = Part<Number>::name;
  using Dilatation = VolumeChange;
  using Real = RealOf<Number>;

  template <int D>
  struct State {
    using OfPart = typename Part<Number>::template State<D>;
    static constexpr int stored_numbers = D * D + D * (D + 1) / 2 + 3 + OfPart::stored_numbers;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      cursor.pass(inverse_deformation);
      cursor.pass_symmetric(isochoric.deviator);
      cursor.pass(isochoric.mean);
      cursor.pass(mean_stress);
      cursor.pass(bulk_stiffness);
      of_part.pass_through(cursor);
    }

    Number inverse_deformation[D][D];
    /// T; then a third of the trace of tau, and its derivative by ln J.
    SplitTensor<D, Number> isochoric;
    Number mean_stress;
    Number bulk_stiffness;
    OfPart of_part;
  };

  SplitLaw() = default;
  explicit SplitLaw(const Moduli& moduli) : part(moduli), bulk(moduli.bulk()) {}

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    part.pass_through(cursor);
    cursor.pass(bulk);
  }

  // Only J^2 enters, so a sub-iteration that overshoots through J = 0 stays finite.
  template <int D>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], const Number& tension, State<D>& state,
                                Number (&piola)[D][D]) const {
    Number cofactors[D][D];
    const Number dilatation = Dilatation::of(h, cofactors);
    const Number inverse_volume = 1 / (1 + dilatation);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      state.inverse_deformation[k / D][k % D] = inverse_volume * cofactors[k % D][k / D];
    const Number square_less_one = dilatation * (dilatation + 2);
    const Number log_square = log_of_one_plus(square_less_one);
    state.mean_stress = 0.5 * bulk * square_less_one + tension * (1 + dilatation);
    state.bulk_stiffness = bulk * (1 + square_less_one) + tension * (1 + dilatation);

    IsochoricStrain<D, Number> strain{
        h, state.inverse_deformation, exp_minus_one(log_square * (-1.0 / 3)), {}, {}};
    strain.stretch = SplitTensor<D, Number>::stretch(h, strain.shrinking, strain.first_invariant);
    state.isochoric = SplitTensor<D, Number>();
    const Number energy = part.stress(strain, state.of_part, state.isochoric);
    pull_back(state, state.isochoric.deviator, state.mean_stress, piola);
    return energy + 0.25 * bulk * (square_less_one - log_square);
  }

  // With l = dh F^-1: dJ = J tr l, and dP = (dtau - tau l') F^-T.
  template <int D>
  THETAFSI_INLINE static void tangent(const State<D>& state, const Number (&dh)[D][D],
                                      Number (&change)[D][D]) {
    const auto& [deviator, mean] = state.isochoric;
    Number l[D][D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      spread(state.inverse_deformation[k % D], dh[k / D][k % D], l[k / D]);
    const Number expansion = trace(l);
    const Number fading = Real(2.0 / 3) * expansion;
    Number spatial[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      const int i = k / D;
      const int j = k % D;
      spatial[i][j] = weighted_sum(l[i], deviator[j]) + mean * (l[i][j] + l[j][i]) -
                      state.mean_stress * l[j][i] - fading * deviator[i][j];
    }
    Part<Number>::stiffen(state.of_part, l, spatial);
    const Number isotropic =
        state.bulk_stiffness * expansion - fading * mean - Real(2.0 / 3) * contract(l, deviator);
    pull_back(state, spatial, isotropic, change);
  }

  /// result = (a + isotropic I) F^-T.
  template <int D>
  THETAFSI_INLINE static void pull_back(const State<D>& state, const Number (&a)[D][D],
                                        const Number& isotropic, Number (&result)[D][D]) {
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      result[k / D][k % D] = weighted_sum(a[k / D], state.inverse_deformation[k % D]) +
                             isotropic * state.inverse_deformation[k % D][k / D];
    }
  }

  Part<Number> part;
  Number bulk;
};

}  // namespace thetafsi::cell
