#pragma once

// Closed-form integrals on a straight P2 simplex. `Number` is a float or double (one cell) or a
// SIMD pack of them (several cells); `Real` is its scalar.
//
// The gradient of a P2 field is linear, so its values at the vertices fix it, and the integral of
// a linear f against the hat function of vertex a is volume (f_a + sum of all f) / ((D+1)(D+2)).

#include "kernels/element/simplex.hpp"

namespace thetafsi::cell {

template <int D, class Number>
struct Geometry {
  Number gradient[D + 1][D];
  Number volume;
};

/// `read(k)` gives number k of the layout in simplex::geometry_size.
template <int D, class Number, class Read>
THETAFSI_INLINE Geometry<D, Number> read_geometry(const Read& read) {
  Geometry<D, Number> geometry;
  THETAFSI_UNROLL
  for (int j = 0; j < D; ++j) {
    geometry.gradient[0][j] = Number{};
    THETAFSI_UNROLL
    for (int a = 1; a <= D; ++a) {
      geometry.gradient[a][j] = read((a - 1) * D + j);
      geometry.gradient[0][j] -= geometry.gradient[a][j];
    }
  }
  geometry.volume = read(D * D);
  return geometry;
}

/// Replaces each vertex value by itself plus the sum of all.
template <int N, class Number>
THETAFSI_INLINE void add_sum_of_all(Number (&values)[N]) {
  Number sum = values[0];
  THETAFSI_UNROLL
  for (int a = 1; a < N; ++a) sum += values[a];
  THETAFSI_UNROLL
  for (int a = 0; a < N; ++a) values[a] += sum;
}

/// Half the gradient of the scalar P2 field u, as `result[direction][vertex]`.
template <int D, class Real, class Number>
THETAFSI_INLINE void half_gradient(const Geometry<D, Number>& geometry,
                                   const Number (&u)[simplex::nodes(D)],
                                   Number (&result)[D][D + 1]) {
  constexpr int edges = simplex::edges(D);
  Number bulge[edges];
  THETAFSI_UNROLL
  for (int e = 0; e < edges; ++e) {
    const Number ends = u[simplex::edge_start(e)] + u[simplex::edge_end(e)];
    bulge[e] = Real(2) * u[D + 1 + e] - Real(0.5) * ends;
  }
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) {
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      const int b = k < a ? k : k + 1;
      const Number slope = bulge[simplex::midpoint(D, a, b) - D - 1] - u[a];
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) {
        const Number term = slope * geometry.gradient[b][j];
        result[j][a] = k == 0 ? term : result[j][a] + term;
      }
    }
  }
}

/// Sets y_n = sum over vertices a of flux[.][a] . grad(phi_n)(a) / 4.
template <int D, class Real, class Number>
THETAFSI_INLINE void test_with_gradients(const Geometry<D, Number>& geometry,
                                         const Number (&flux)[D][D + 1],
                                         Number (&y)[simplex::nodes(D)]) {
  constexpr int edges = simplex::edges(D);
  Number along[D + 1][D + 1];
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) {
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      const int b = k < a ? k : k + 1;
      along[a][b] = flux[0][a] * geometry.gradient[b][0];
      THETAFSI_UNROLL
      for (int j = 1; j < D; ++j) along[a][b] += flux[j][a] * geometry.gradient[b][j];
    }
  }
  THETAFSI_UNROLL
  for (int e = 0; e < edges; ++e) {
    const int a = simplex::edge_start(e);
    const int b = simplex::edge_end(e);
    y[D + 1 + e] = along[a][b] + along[b][a];
  }
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) {
    Number sum{};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      const int b = k < a ? k : k + 1;
      const Number term = Real(3) * along[a][b] + along[b][a];
      sum = k == 0 ? term : sum + term;
    }
    y[a] = Real(-0.25) * sum;
  }
}

/// The same for a flux along the axis i alone.
template <int D, class Real, class Number>
THETAFSI_INLINE void test_with_derivatives(const Geometry<D, Number>& geometry,
                                           const Number (&flux)[D + 1], int i,
                                           Number (&y)[simplex::nodes(D)]) {
  Number sum = flux[0];
  THETAFSI_UNROLL
  for (int a = 1; a <= D; ++a) sum += flux[a];
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) y[a] = (flux[a] - Real(0.25) * sum) * geometry.gradient[a][i];
  constexpr int edges = simplex::edges(D);
  THETAFSI_UNROLL
  for (int e = 0; e < edges; ++e) {
    const int a = simplex::edge_start(e);
    const int b = simplex::edge_end(e);
    y[D + 1 + e] = flux[a] * geometry.gradient[b][i] + flux[b] * geometry.gradient[a][i];
  }
}

/// The P2 mass matrix of a unit simplex of dimension S, times `denominator`, in terms of the sums
/// over all vertices, over all edges, and over the edges at one vertex.
template <int S>
struct MassPattern {
  static constexpr int denominator = S == 1 ? 30 : (S == 2 ? 180 : 420);
  static constexpr int own_vertex = S == 2 ? 7 : 5;
  static constexpr int all_vertices = S == 3 ? 1 : -1;
  static constexpr int all_mixed = -2 * S;
  static constexpr int touching_mixed = S == 3 ? 2 : 4;
  static constexpr int edge = S == 1 ? 4 : 8;
};

/// y = scale M u on a simplex of dimension S and measure 1, or y += that if `Add`.
template <int S, class Real, bool Add, class Number>
THETAFSI_INLINE void mass(const Number& scale, const Number (&u)[simplex::nodes(S)],
                          Number (&y)[simplex::nodes(S)]) {
  using Pattern = MassPattern<S>;
  constexpr int edges = simplex::edges(S);
  const Number factor = scale * (Real(1) / Real(Pattern::denominator));
  Number touching[S + 1];
  THETAFSI_UNROLL
  for (int a = 0; a <= S; ++a) {
    THETAFSI_UNROLL
    for (int k = 0; k < S; ++k) {
      const Number& value = u[simplex::midpoint(S, a, k < a ? k : k + 1)];
      touching[a] = k == 0 ? value : touching[a] + value;
    }
  }
  Number vertices = u[0];
  Number edges_twice = touching[0];
  THETAFSI_UNROLL
  for (int a = 1; a <= S; ++a) {
    vertices += u[a];
    edges_twice += touching[a];
  }
  const Number to_vertices =
      Real(Pattern::all_vertices) * vertices + Real(0.5 * Pattern::all_mixed) * edges_twice;
  const Number to_ends =
      Real(0.5 * Pattern::all_mixed / Pattern::edge) * vertices + Real(0.25) * edges_twice;
  Number from_end[S + 1];
  THETAFSI_UNROLL
  for (int a = 0; a <= S; ++a) {
    const Number row = to_vertices + Real(Pattern::own_vertex) * u[a] +
                       Real(Pattern::touching_mixed) * touching[a];
    y[a] = Add ? y[a] + factor * row : factor * row;
    from_end[a] =
        to_ends + touching[a] + Real(1.0 * Pattern::touching_mixed / Pattern::edge) * u[a];
  }
  const Number edge_factor = factor * Real(Pattern::edge);
  THETAFSI_UNROLL
  for (int e = 0; e < edges; ++e) {
    const int n = S + 1 + e;
    const Number row = from_end[simplex::edge_start(e)] + from_end[simplex::edge_end(e)] + u[n];
    y[n] = Add ? y[n] + edge_factor * row : edge_factor * row;
  }
}

}  // namespace thetafsi::cell
