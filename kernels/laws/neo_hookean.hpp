#pragma once

// The neo-Hookean law: W = mu/2 (tr B - 3), in the terms of split_law.hpp.

#include "kernels/laws/split_law.hpp"

namespace thetafsi::cell {

template <class Number>
struct NeoHookeanPart {
  static constexpr const char* name = "neo-hookean";

  template <int D>
  struct State {
    static constexpr int stored_numbers = 0;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& /*cursor*/) {}
  };

  NeoHookeanPart() = default;
  explicit NeoHookeanPart(const Moduli& moduli) : shear(moduli.shear) {}

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(shear);
  }

  template <int D>
  THETAFSI_INLINE Number stress(const IsochoricStrain<D, Number>& strain, State<D>& /*state*/,
                                SplitTensor<D, Number>& result) const {
    result.add(shear, strain.stretch);
    return 0.5 * shear * strain.first_invariant;
  }

  template <int D>
  THETAFSI_INLINE static void stiffen(const State<D>& /*state*/, const Number (&/*l*/)[D][D],
                                      Number (&/*change*/)[D][D]) {}

  Number shear;
};

template <class Number>
using NeoHookean = SplitLaw<NeoHookeanPart, Number>;

}  // namespace thetafsi::cell
