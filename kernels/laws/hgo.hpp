#pragma once

// The law of Gasser, Ogden and Holzapfel (2006), in the terms of split_law.hpp: a neo-Hookean
// matrix, and k1 / (2 k2) (exp(k2 E^2) - 1) for each of two families of fibres. For a family along
// a, E = tr H - 1, with H = kappa B + (1 - 3 kappa) J^(-2/3) (F a) (F a)'. A family with E < 0
// bears nothing, so the stress is continuous.

#include "kernels/laws/split_law.hpp"

namespace thetafsi::cell {

template <class Number>
struct HgoPart {
  static constexpr const char* name = "hgo";
  static constexpr int families = 2;

  template <int D>
  struct State {
    static constexpr int stored_numbers = families * D * (D + 1) / 2;

    template <class Cursor>
    THETAFSI_INLINE void pass_through(Cursor& cursor) {
      THETAFSI_UNROLL
      for (auto& root : roots) cursor.pass_symmetric(root);
    }

    /// dev H, times the root of 4 d^2W/dE^2.
    Number roots[families][D][D];
  };

  HgoPart() = default;
  explicit HgoPart(const Moduli& moduli)
      : shear(moduli.shear), k1(moduli.k1), k2(moduli.k2), dispersion(moduli.dispersion) {
    for (int k = 0; k < 3 * families; ++k) fibers[k / 3][k % 3] = moduli.fibers[k / 3][k % 3];
  }

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(shear);
    cursor.pass(k1);
    cursor.pass(k2);
    cursor.pass(dispersion);
    cursor.pass(fibers);
  }

  template <int D>
  THETAFSI_INLINE Number stress(const IsochoricStrain<D, Number>& strain, State<D>& state,
                                SplitTensor<D, Number>& result) const {
    // No tissue gets near this, and it keeps a trial step that does within a float.
    constexpr double largest_exponent = 40;
    result.add(shear, strain.stretch);
    Number energy = 0.5 * shear * strain.first_invariant;
    THETAFSI_UNROLL
    for (int family = 0; family < families; ++family) {
      Number stretch;
      const SplitTensor<D, Number> structure = structure_of(strain, fibers[family], stretch);
      const Number taut = stretch >= 0 ? k1 : Number{};
      Number exponent = k2 * stretch * stretch;
      exponent = exponent < largest_exponent ? exponent : Number{} + largest_exponent;
      const Number growth = exp_minus_one(exponent);
      energy += 0.5 * taut / k2 * growth;
      result.add(2 * taut * stretch * (1 + growth), structure);
      const Number root = 2 * square_root(taut * (1 + 2 * exponent) * (1 + growth));
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k)
        state.roots[family][k / D][k % D] = root * structure.deviator[k / D][k % D];
    }
    return energy;
  }

  template <int D>
  THETAFSI_INLINE static void stiffen(const State<D>& state, const Number (&l)[D][D],
                                      Number (&change)[D][D]) {
    THETAFSI_UNROLL
    for (const auto& root : state.roots) {
      const Number pull = contract(root, l);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) spread(root[i], pull, change[i]);
    }
  }

  /// Returns H, and sets E.
  template <int D>
  THETAFSI_INLINE SplitTensor<D, Number> structure_of(const IsochoricStrain<D, Number>& strain,
                                                      const Number (&fiber)[3],
                                                      Number& stretch) const {
    Number moved[D];
    Number lengthening{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      Number shift{};
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) shift += strain.h[i][j] * fiber[j];
      moved[i] = fiber[i] + shift;
      lengthening += shift * (fiber[i] + moved[i]);
    }
    const Number aligned = 1 - 3 * dispersion;
    const Number factor = aligned * (1 + strain.shrinking);
    stretch =
        dispersion * strain.first_invariant + aligned * strain.shrinking + factor * lengthening;

    SplitTensor<D, Number> structure;
    structure.mean = factor * (1 + lengthening) * (1.0 / 3);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      structure.deviator[k / D][k % D] = factor * moved[k / D] * moved[k % D];
      if (k / D == k % D) structure.deviator[k / D][k % D] -= structure.mean;
    }
    structure.add(dispersion, strain.stretch);
    return structure;
  }

  Number shear;
  Number k1;
  Number k2;
  Number dispersion;
  Number fibers[families][3];
};

template <class Number>
using Hgo = SplitLaw<HgoPart, Number>;

}  // namespace thetafsi::cell
