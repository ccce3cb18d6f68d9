#pragma once

// A scalar P2 field as a polynomial in the barycentric coordinates 1 to D, about the cell's centre.
// Its terms give both its values and its slopes, and are no more than its nodes. So a GPU's thread
// holds 10 numbers for a field on a tetrahedron, where the nodes and their slopes would be 22.

#include "kernels/element/simplex.hpp"

namespace thetafsi::cell {

/// Term 0 is the value at the centre, and term k the slope there along coordinate k. This one is
/// the second derivative along k and l. All count from 1.
THETAFSI_INLINE constexpr int curvature_term(int dim, int k, int l) {
  return simplex::midpoint(dim, k == l ? 0 : k, l);
}

/// What multiplies each term at a point.
template <int D, class Real, class Coordinates>
void set_monomials(const Coordinates& at, Real (&monomials)[simplex::nodes(D)]) {
  constexpr double centre = 1.0 / (D + 1);
  monomials[0] = 1;
  for (int k = 1; k <= D; ++k) {
    monomials[k] = Real(at[k] - centre);
    for (int l = 1; l <= k; ++l) {
      monomials[curvature_term(D, k, l)] =
          Real((at[k] - centre) * (at[l] - centre) / (k == l ? 2 : 1));
    }
  }
}

/// The shape functions of a vertex and of a midpoint, at the centre.
template <int D>
constexpr double vertex_at_centre = (1.0 - D) / ((D + 1) * (D + 1));
template <int D>
constexpr double midpoint_at_centre = 4.0 / ((D + 1) * (D + 1));

template <int D, class Real, class Number>
THETAFSI_INLINE void expand(const Number (&u)[simplex::nodes(D)],
                            Number (&terms)[simplex::nodes(D)]) {
  using simplex::midpoint;
  constexpr int nodes = simplex::nodes(D);
  terms[0] = Real(vertex_at_centre<D>) * u[0];
  THETAFSI_UNROLL
  for (int n = 1; n < nodes; ++n)
    terms[0] += Real(n <= D ? vertex_at_centre<D> : midpoint_at_centre<D>) * u[n];
  THETAFSI_UNROLL
  for (int k = 1; k <= D; ++k) {
    const int b = k % D + 1;
    const Number rise = u[midpoint(D, k, b)] - u[midpoint(D, 0, b)];
    if constexpr (D == 2) {
      terms[k] = Real(4.0 / 3) * rise + Real(1.0 / 3) * (u[k] - u[0]);
    } else {
      const int c = b % D + 1;
      terms[k] = rise + (u[midpoint(D, k, c)] - u[midpoint(D, 0, c)]);
    }
    THETAFSI_UNROLL
    for (int l = 1; l <= D; ++l) {
      if (l > k) continue;
      const int corner = k == l ? k : midpoint(D, k, l);
      terms[curvature_term(D, k, l)] =
          Real(4) * ((u[corner] - u[midpoint(D, 0, l)]) - (u[midpoint(D, 0, k)] - u[0]));
    }
  }
}

/// The transpose of expand: from the integrals against the monomials to those against the shape
/// functions.
template <int D, class Real, class Number>
THETAFSI_INLINE void test_with_shapes(const Number (&moments)[simplex::nodes(D)],
                                      Number (&y)[simplex::nodes(D)]) {
  using simplex::midpoint;
  constexpr int nodes = simplex::nodes(D);
  THETAFSI_UNROLL
  for (int n = 0; n < nodes; ++n)
    y[n] = Real(n <= D ? vertex_at_centre<D> : midpoint_at_centre<D>) * moments[0];
  THETAFSI_UNROLL
  for (int k = 1; k <= D; ++k) {
    if constexpr (D == 2) {
      y[k] += Real(1.0 / 3) * moments[k];
      y[0] -= Real(1.0 / 3) * moments[k];
    }
    THETAFSI_UNROLL
    for (int l = 1; l <= D; ++l) {
      if (l != k) {
        y[midpoint(D, k, l)] += Real(4.0 / (D + 1)) * moments[k];
        y[midpoint(D, 0, l)] -= Real(4.0 / (D + 1)) * moments[k];
      }
      if (l > k) continue;
      const Number curvature = Real(4) * moments[curvature_term(D, k, l)];
      y[k == l ? k : midpoint(D, k, l)] += curvature;
      y[midpoint(D, 0, l)] -= curvature;
      y[midpoint(D, 0, k)] -= curvature;
      y[0] += curvature;
    }
  }
}

}  // namespace thetafsi::cell
