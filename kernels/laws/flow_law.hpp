#pragma once

// The flow's equations at a point of a moving cell, and their derivative. With the convective
// velocity a = u - w, or -w in Stokes flow, and the inertia I = mass u - g + rho (grad u) a:
//
//     (I + rho/2 (div u) u, v) + (2 mu D u - p, grad v) - (div u, q)
//       + (I + grad p - mu Laplace u, tau_SUPG (grad v) a)
//
// Temam's term, with div u, keeps convection from making energy. The last is the streamline
// upwind Petrov-Galerkin term (SUPG; Brooks and Hughes, 1982). It vanishes for an exact solution.

#include "kernels/element/lanewise.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "kernels/laws/flow_terms.hpp"

namespace thetafsi::cell {

/// What the derivative needs of the flow at a point.
template <int D, class Number>
struct FlowState {
  Number velocity[D];
  Number gradient[D][D];
  Number convective_velocity[D];
  /// I + grad p - mu Laplace u.
  Number strong_residual[D];
  Number supg_parameter;
  /// Its derivative by the convective velocity.
  Number supg_slope[D];

  template <class Cursor>
  THETAFSI_INLINE void pass_through(Cursor& cursor) {
    cursor.pass(velocity);
    cursor.pass(gradient);
    cursor.pass(convective_velocity);
    cursor.pass(strong_residual);
    cursor.pass(supg_parameter);
    cursor.pass(supg_slope);
  }
};

template <class Real>
struct FlowLaw {
  Real mass;
  Real viscosity;
  Real density;
  /// 1 for Navier-Stokes, and 0 for Stokes.
  Real convects;
  Real supg_rate;

  explicit FlowLaw(const FlowTerms& terms)
      : mass(Real(terms.mass)),
        viscosity(Real(terms.viscosity)),
        density(Real(terms.density)),
        convects(terms.convects ? 1 : 0),
        supg_rate(Real(terms.supg_rate)) {}

  /// grad p - mu Laplace u, which is constant on a straight cell. A curved one is taken as
  /// straight.
  template <int D, class Number>
  THETAFSI_INLINE void stress_divergence(const Number (&gradients)[D][D], const Trial<D, Number>& x,
                                         Number (&force)[D]) const {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) force[i] = Number{};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) force[i] += (x.p[k + 1] - x.p[0]) * gradients[k][i];
      THETAFSI_UNROLL
      for (int l = 0; l < D; ++l) {
        if (l > k) continue;
        const Number metric =
            (l == k ? viscosity : 2 * viscosity) * weighted_sum(gradients[k], gradients[l]);
        THETAFSI_UNROLL
        for (int i = 0; i < D; ++i) force[i] -= metric * x.curvature(i, k, l);
      }
    }
  }

  template <int D, class Number>
  [[nodiscard]] THETAFSI_INLINE FlowState<D, Number> state_of(
      const Frame<D, Number>& frame, const PointValues<D, Number>& x,
      const Number (&mesh_velocity)[D]) const {
    FlowState<D, Number> state{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      state.velocity[i] = x.u[i];
      state.convective_velocity[i] = convects * x.u[i] - mesh_velocity[i];
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) state.gradient[i][j] = x.gradient[i][j];
    }
    if (supg_rate > 0) set_supg_parameter(frame, state);
    return state;
  }

  /// Completes the state, and adds what viscosity and upwinding take out of the flow to
  /// `dissipation`.
  template <int D, class Number>
  THETAFSI_INLINE PointValues<D, Number> residual(FlowState<D, Number>& state,
                                                  const PointValues<D, Number>& x,
                                                  const Number (&source)[D],
                                                  const Number (&force)[D],
                                                  Number& dissipation) const {
    Number inertia[D];
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      inertia[i] = mass * x.u[i] - source[i] +
                   density * weighted_sum(x.gradient[i], state.convective_velocity);
      state.strong_residual[i] = inertia[i] + force[i];
    }
    PointValues<D, Number> y = shared_terms(state, x, inertia, force);
    dissipation -= x.p * y.p;
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      y.u[i] -= (convects * density / 2) * y.p * x.u[i];
      dissipation += weighted_sum(y.gradient[i], x.gradient[i]);
    }
    return y;
  }

  /// In the direction x. Without convection there is no upwinding, so the convective velocity
  /// changes with u.
  template <int D, class Number>
  [[nodiscard]] THETAFSI_INLINE PointValues<D, Number> derivative(const FlowState<D, Number>& state,
                                                                  const PointValues<D, Number>& x,
                                                                  const Number (&force)[D]) const {
    Number inertia[D];
    Number divergence{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      inertia[i] = mass * x.u[i] +
                   density * weighted_sum(x.gradient[i], state.convective_velocity) +
                   (convects * density) * weighted_sum(state.gradient[i], x.u);
      divergence += state.gradient[i][i];
    }
    PointValues<D, Number> y = shared_terms(state, x, inertia, force);
    const Number supg_change = weighted_sum(state.supg_slope, x.u);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      y.u[i] += (convects * density / 2) * (divergence * x.u[i] - y.p * state.velocity[i]);
      const Number shift =
          supg_change * state.convective_velocity[i] + state.supg_parameter * x.u[i];
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) y.gradient[j][i] += state.strong_residual[j] * shift;
    }
    return y;
  }

  /// What the derivative does to one component of the velocity, without what it takes from the
  /// others: inertia, convection, upwinding and viscosity. Of the transposed gradient, it takes the
  /// mean over the components. Rows are those of the test functions.
  template <int D, int N, class Number>
  THETAFSI_INLINE void add_transport(const FlowState<D, Number>& state, const Number& volume,
                                     const Number& added_viscosity, const Real (&shapes)[N],
                                     const Number (&gradients)[N][D],
                                     Number (&matrix)[N][N]) const {
    Number tests[N];
    Number inertias[N];
    THETAFSI_UNROLL
    for (int b = 0; b < N; ++b) {
      const Number carried = weighted_sum(gradients[b], state.convective_velocity);
      tests[b] = volume * (shapes[b] + state.supg_parameter * carried);
      inertias[b] = mass * shapes[b] + density * carried;
    }
    const Number diffusion = (viscosity + added_viscosity) * (1 + Real(1) / D) * volume;
    for (int a = 0; a < N; ++a) {
      Number flux[D];
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) flux[i] = diffusion * gradients[a][i];
      THETAFSI_UNROLL
      for (int b = 0; b < N; ++b) {
        matrix[a][b] += tests[a] * inertias[b];
        THETAFSI_UNROLL
        for (int i = 0; i < D; ++i) matrix[a][b] += flux[i] * gradients[b][i];
      }
    }
  }

 private:
  template <int D, class Number>
  [[nodiscard]] THETAFSI_INLINE PointValues<D, Number> shared_terms(
      const FlowState<D, Number>& state, const PointValues<D, Number>& x,
      const Number (&inertia)[D], const Number (&force)[D]) const {
    PointValues<D, Number> y{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      y.u[i] = inertia[i];
      y.p -= x.gradient[i][i];
      const Number upwinded = state.supg_parameter * (inertia[i] + force[i]);
      THETAFSI_UNROLL
      for (int j = 0; j < D; ++j) {
        y.gradient[i][j] = viscosity * (x.gradient[i][j] + x.gradient[j][i]) +
                           upwinded * state.convective_velocity[j];
      }
      y.gradient[i][i] -= x.p;
    }
    return y;
  }

  /// (1 - 1/Pe) / hypot(r, supg_rate), or zero where Pe is below 1. r = 2 |a| / h is the rate
  /// at which the flow crosses the spacing h of the nodes, and Pe is r over the rate of diffusion.
  template <int D, class Number>
  THETAFSI_INLINE void set_supg_parameter(const Frame<D, Number>& frame,
                                          FlowState<D, Number>& state) const {
    // The metric G is 8 times the sum of g g' over the barycentric gradients g. Then r^2 = a' G a.
    Number metric_times_a[D] = {};
    Number metric_trace{};
    THETAFSI_UNROLL
    for (int a = 0; a <= D; ++a) {
      Number g[D] = {};
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        if (a == D || a == k / D) g[k % D] += frame.gradients[k / D][k % D];
      }
      spread(g, Real(8) * weighted_sum(g, state.convective_velocity), metric_times_a);
      metric_trace += Real(8) * weighted_sum(g, g);
    }
    const Number diffusion = (viscosity / density) * metric_trace;
    const Number square = weighted_sum(metric_times_a, state.convective_velocity);
    const auto upwinds = square > diffusion * diffusion;
    const Number inverse_square = upwinds ? 1 / square : Number{};
    const Number inverse_peclet = diffusion * square_root(inverse_square);
    const Number longest = 1 / square_root(square + supg_rate * supg_rate);
    state.supg_parameter = upwinds ? (1 - inverse_peclet) * longest : Number{};
    const Number slope =
        longest * (inverse_peclet * inverse_square - state.supg_parameter * longest);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) state.supg_slope[i] = slope * metric_times_a[i];
  }
};

}  // namespace thetafsi::cell
