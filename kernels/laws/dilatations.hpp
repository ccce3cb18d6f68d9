#pragma once

// The measures of a change of volume on which the laws' bulk moduli act. For h = grad eta, `of`
// returns the measure and sets its derivative by h.

#include "kernels/element/lanewise.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "kernels/laws/wall_law.hpp"

namespace thetafsi::cell {

template <int D, class Number>
THETAFSI_INLINE Number trace(const Number (&a)[D][D]) {
  Number sum = a[0][0];
  THETAFSI_UNROLL
  for (int i = 1; i < D; ++i) sum += a[i][i];
  return sum;
}

/// a : b.
template <int D, class Number>
THETAFSI_INLINE Number contract(const Number (&a)[D][D], const Number (&b)[D][D]) {
  Number sum = weighted_sum(a[0], b[0]);
  THETAFSI_UNROLL
  for (int i = 1; i < D; ++i) sum += weighted_sum(a[i], b[i]);
  return sum;
}

/// result = I + h.
template <int D, class Number>
THETAFSI_INLINE void deformation_of(const Number (&h)[D][D], Number (&result)[D][D]) {
  THETAFSI_UNROLL
  for (int k = 0; k < D * D; ++k)
    result[k / D][k % D] = h[k / D][k % D] + RealOf<Number>(k / D == k % D ? 1 : 0);
}

/// The trace of the small strain, or of Green's.
template <bool IsSmall>
struct StrainTrace {
  static constexpr bool is_small = IsSmall;

  template <int D, class Number>
  THETAFSI_INLINE static Number of(const Number (&h)[D][D], Number (&slope)[D][D]) {
    const Number none[D][D] = {};
    deformation_of(is_small ? none : h, slope);
    return is_small ? trace(h) : trace(h) + 0.5 * contract(h, h);
  }

  template <class Number>
  THETAFSI_INLINE static Number pressure(const Number& dilatation) {
    return dilatation;
  }

  template <class Number>
  THETAFSI_INLINE static BulkResponse<Number> respond(const Number& dilatation) {
    return {0.5 * dilatation * dilatation, dilatation, Number{} + 1};
  }
};

/// J - 1, with the energy (J^2 - 1 - 2 ln J) / 4.
struct VolumeChange {
  static constexpr bool is_small = false;

  // It comes from h and not from F, which keeps the digits of a small strain.
  template <int D, class Number>
  THETAFSI_INLINE static Number of(const Number (&h)[D][D], Number (&slope)[D][D]) {
    Number deformation[D][D];
    deformation_of(h, deformation);
    Number cofactors[D][D];
    adjugate(deformation, cofactors);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) slope[k / D][k % D] = cofactors[k % D][k / D];
    Number change = adjugate(h, cofactors) + trace(h);
    if constexpr (D == 3) change += trace(cofactors);
    return change;
  }

  template <class Number>
  THETAFSI_INLINE static Number pressure(const Number& dilatation) {
    return 0.5 * dilatation * (dilatation + 2) / (dilatation + 1);
  }

  template <class Number>
  THETAFSI_INLINE static BulkResponse<Number> respond(const Number& dilatation) {
    const Number square_less_one = dilatation * (dilatation + 2);
    const Number inverse = 1 / (dilatation + 1);
    return {0.25 * (square_less_one - log_of_one_plus(square_less_one)), pressure(dilatation),
            0.5 * (1 + inverse * inverse)};
  }
};

}  // namespace thetafsi::cell
