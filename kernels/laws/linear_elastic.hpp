#pragma once

// Hooke's law for small displacements: P = 2 mu e + lambda tr(e) I, where e is the symmetric part
// of grad eta. A uniform wall of this law takes the closed form of element/integrands.hpp.

#include "kernels/laws/dilatations.hpp"

namespace thetafsi::cell {

template <class Number>
struct LinearElastic {
  static constexpr const char* name = "linear";
  using Dilatation = StrainTrace<true>;

  /// The tangent needs the moduli alone.
  template <int D>
  using State = LinearElastic;
  static constexpr int stored_numbers = 2;

  LinearElastic() = default;
  explicit LinearElastic(const Moduli& moduli)
      : shear(moduli.shear), lame_lambda(moduli.lame_lambda) {}

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(shear);
    cursor.pass(lame_lambda);
  }

  template <int D>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], const Number& tension,
                                LinearElastic& state, Number (&piola)[D][D]) const {
    state = *this;
    hooke(h, piola);
    const Number energy = 0.5 * contract(piola, h);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) piola[i][i] += tension;
    return energy;
  }

  template <int D>
  THETAFSI_INLINE static void tangent(const LinearElastic& state, const Number (&dh)[D][D],
                                      Number (&change)[D][D]) {
    state.hooke(dh, change);
  }

  /// The stress for the strain that is the symmetric part of `a`.
  template <int D>
  THETAFSI_INLINE void hooke(const Number (&a)[D][D], Number (&result)[D][D]) const {
    const Number isotropic = lame_lambda * trace(a);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) result[i][j] = shear * (a[i][j] + a[j][i]);
      result[i][i] += isotropic;
    }
  }

  Number shear;
  Number lame_lambda;
};

}  // namespace thetafsi::cell
