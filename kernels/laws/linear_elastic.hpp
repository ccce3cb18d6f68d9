#pragma once

// Hooke's law for small displacements: P = 2 mu e + lambda tr(e) I, where e is the symmetric part
// of grad eta. A wall of this law alone takes the closed form of element/integrands.hpp.

#include "kernels/element/point_arithmetic.hpp"
#include "kernels/laws/wall_law.hpp"

namespace thetafsi::cell {

template <class Real>
struct LinearElastic {
  static constexpr const char* name = "linear";

  template <int D, class Number>
  struct State {
    static constexpr int stored_numbers = 0;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& /*cursor*/) {}
  };

  explicit LinearElastic(const Moduli& moduli)
      : shear(Real(moduli.shear)), lame_lambda(Real(moduli.lame_lambda)) {}

  template <int D, class Number>
  THETAFSI_INLINE Number stress(const Number (&h)[D][D], State<D, Number>& /*state*/,
                                Number (&piola)[D][D]) const {
    return hooke(h, piola);
  }

  template <int D, class Number>
  THETAFSI_INLINE void tangent(const State<D, Number>& /*state*/, const Number (&dh)[D][D],
                               Number (&change)[D][D]) const {
    hooke(dh, change);
  }

  /// The stress for the strain that is the symmetric part of `a`. Returns its energy.
  template <int D, class Number>
  THETAFSI_INLINE Number hooke(const Number (&a)[D][D], Number (&result)[D][D]) const {
    Number trace{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) trace += a[i][i];
    Number work{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) result[i][j] = shear * (a[i][j] + a[j][i]);
      result[i][i] += lame_lambda * trace;
      work += weighted_sum(result[i], a[i]);
    }
    return Real(0.5) * work;
  }

  Real shear;
  Real lame_lambda;
};

}  // namespace thetafsi::cell
