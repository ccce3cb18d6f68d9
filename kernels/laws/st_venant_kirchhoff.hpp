#pragma once

// The St Venant-Kirchhoff law. With F = I + grad eta, Hooke's law turns Green's strain
// E = (F'F - I) / 2 into the second Piola stress S, and P = F S.

#include "kernels/laws/linear_elastic.hpp"

namespace thetafsi::cell {

template <class Number>
struct StVenantKirchhoff {
  static constexpr const char* name = "st-venant-kirchhoff";
  using Dilatation = StrainTrace<false>;

  template <int D>
  struct State {
    static constexpr int stored_numbers = D * D + D * (D + 1) / 2 + 2;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      cursor.pass(deformation);
      cursor.pass_symmetric(second_piola);
      linear.pass_through(cursor);
    }

    Number deformation[D][D];
    Number second_piola[D][D];
    LinearElastic<Number> linear;
  };

  StVenantKirchhoff() = default;
  explicit StVenantKirchhoff(const Moduli& moduli) : linear(moduli) {}

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    linear.pass_through(cursor);
  }

  template <int D>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], const Number& tension, State<D>& state,
                                Number (&piola)[D][D]) const {
    // E is the symmetric part of h + h'h / 2, which keeps the digits of a small strain.
    Number strain[D][D];
    transposed_product(h, h, strain);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      strain[k / D][k % D] = h[k / D][k % D] + 0.5 * strain[k / D][k % D];
    const Number energy = linear.stress(strain, tension, state.linear, state.second_piola);
    deformation_of(h, state.deformation);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      piola[k / D][k % D] = weighted_sum(state.deformation[k / D], state.second_piola[k % D]);
    }
    return energy;
  }

  template <int D>
  THETAFSI_INLINE static void tangent(const State<D>& state, const Number (&dh)[D][D],
                                      Number (&change)[D][D]) {
    Number of_strain[D][D];
    transposed_product(state.deformation, dh, of_strain);
    Number of_second_piola[D][D];
    state.linear.hooke(of_strain, of_second_piola);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      change[k / D][k % D] = weighted_sum(state.deformation[k / D], of_second_piola[k % D]) +
                             weighted_sum(dh[k / D], state.second_piola[k % D]);
    }
  }

  /// result = a' b.
  template <int D>
  THETAFSI_INLINE static void transposed_product(const Number (&a)[D][D], const Number (&b)[D][D],
                                                 Number (&result)[D][D]) {
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      result[k / D][k % D] = a[0][k / D] * b[0][k % D];
      THETAFSI_UNROLL
      for (int m = 1; m < D; ++m) result[k / D][k % D] += a[m][k / D] * b[m][k % D];
    }
  }

  LinearElastic<Number> linear;
};

}  // namespace thetafsi::cell
