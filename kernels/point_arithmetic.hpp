#pragma once

// Integration by quadrature on a curved P2 cell. Slopes are derivatives along the barycentric
// coordinates 1 to D. They are linear in those, so their values at the vertices fix them.

#include "kernels/integrands.hpp"
#include "kernels/point_rule.hpp"

namespace thetafsi::cell {

/// The slopes of the scalar P2 field u, as `slopes[coordinate - 1][vertex]`.
template <int D, class Real, class Number>
THETAFSI_INLINE void vertex_slopes(const Number (&u)[simplex::nodes(D)],
                                   Number (&slopes)[D][D + 1]) {
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) {
    Number towards[D + 1] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      const int b = k < a ? k : k + 1;
      towards[b] = Real(4) * u[simplex::midpoint(D, a, b)] - Real(3) * u[a] - u[b];
    }
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) slopes[k][a] = towards[k + 1] - towards[0];
  }
}

/// Adds the transpose of vertex_slopes to y.
template <int D, class Real, class Number>
THETAFSI_INLINE void add_tested_slopes(const Number (&flux)[D][D + 1],
                                       Number (&y)[simplex::nodes(D)]) {
  THETAFSI_UNROLL
  for (int a = 0; a <= D; ++a) {
    Number towards[D + 1] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      towards[k + 1] = flux[k][a];
      towards[0] -= flux[k][a];
    }
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      const int b = k < a ? k : k + 1;
      y[simplex::midpoint(D, a, b)] += Real(4) * towards[b];
      y[a] -= Real(3) * towards[b];
      y[b] -= towards[b];
    }
  }
}

template <int N, class Real, class Number>
THETAFSI_INLINE Number weighted_sum(const Real (&weights)[N], const Number (&values)[N]) {
  Number sum = weights[0] * values[0];
  THETAFSI_UNROLL
  for (int n = 1; n < N; ++n) sum += weights[n] * values[n];
  return sum;
}

template <int N, class Real, class Number>
THETAFSI_INLINE void spread(const Real (&weights)[N], const Number& value, Number (&sums)[N]) {
  THETAFSI_UNROLL
  for (int n = 0; n < N; ++n) sums[n] += weights[n] * value;
}

/// The fields at a point; or what multiplies the test functions and their gradients there.
template <int D, class Number>
struct PointValues {
  Number u[D];
  Number gradient[D][D];
  Number p;
};

/// The form's integrand at a point.
template <int D, class Real, unsigned With, class Number>
THETAFSI_INLINE PointValues<D, Number> on_point(const Integrand<D, Real, With>& form,
                                                const PointValues<D, Number>& x) {
  PointValues<D, Number> y{};
  THETAFSI_UNROLL
  for (int i = 0; i < D; ++i) y.p -= x.gradient[i][i];
  THETAFSI_UNROLL
  for (int i = 0; i < D; ++i) {
    y.u[i] = form.mass_coefficient * x.u[i];
    THETAFSI_UNROLL
    for (int j = 0; j < D; ++j)
      y.gradient[i][j] = form.shear * (x.gradient[i][j] + x.gradient[j][i]);
    y.gradient[i][i] -= form.dilation * y.p + x.p;
  }
  return y;
}

template <int D, class Real>
class Quadrature {
 public:
  static constexpr int points = point_rule_size(D);
  static constexpr int numbers_per_cell = points * simplex::geometry_size(D);

  Quadrature() {
    const std::vector<RulePoint> rule = point_rule(D);
    for (int q = 0; q < points; ++q) {
      const auto& at = rule[q].coordinates;
      for (int a = 0; a <= D; ++a) {
        hats_[q][a] = Real(at[a]);
        shapes_[q][a] = Real(at[a] * (2 * at[a] - 1));
      }
      for (int e = 0; e < simplex::edges(D); ++e) {
        shapes_[q][D + 1 + e] = Real(4 * at[simplex::edge_start(e)] * at[simplex::edge_end(e)]);
      }
    }
  }

  /// `read(k)` gives number k of the cell's CellTable::point_geometry.
  template <class Form, class Number, class Read>
  THETAFSI_INLINE void integrate(const Form& form, const Read& read, const Fields<D, Number>& x,
                                 Fields<D, Number>& y) const {
    Number slopes[D][D][D + 1];
    Number fluxes[D][D][D + 1] = {};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) vertex_slopes<D, Real>(x.u[i], slopes[i]);
    y = {};
    for (int q = 0; q < points; ++q) {
      Geometry<D, Number> geometry;
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        geometry.gradient[1 + k / D][k % D] = read(q * simplex::geometry_size(D) + k);
      }
      geometry.volume = read(q * simplex::geometry_size(D) + D * D);
      test(q, geometry, on_point(form, interpolate(q, geometry, x, slopes)), y, fluxes);
    }
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) add_tested_slopes<D, Real>(fluxes[i], y.u[i]);
  }

 private:
  template <class Number>
  THETAFSI_INLINE PointValues<D, Number> interpolate(int q, const Geometry<D, Number>& geometry,
                                                     const Fields<D, Number>& x,
                                                     const Number (&slopes)[D][D][D + 1]) const {
    PointValues<D, Number> values{};
    values.p = weighted_sum(hats_[q], x.p);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      values.u[i] = weighted_sum(shapes_[q], x.u[i]);
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        const Number slope = weighted_sum(hats_[q], slopes[i][k]);
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) values.gradient[i][j] += slope * geometry.gradient[k + 1][j];
      }
    }
    return values;
  }

  template <class Number>
  THETAFSI_INLINE void test(int q, const Geometry<D, Number>& geometry,
                            const PointValues<D, Number>& values, Fields<D, Number>& y,
                            Number (&fluxes)[D][D][D + 1]) const {
    spread(hats_[q], geometry.volume * values.p, y.p);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      spread(shapes_[q], geometry.volume * values.u[i], y.u[i]);
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        Number flux{};
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) flux += values.gradient[i][j] * geometry.gradient[k + 1][j];
        spread(hats_[q], geometry.volume * flux, fluxes[i][k]);
      }
    }
  }

  Real hats_[points][D + 1];
  Real shapes_[points][simplex::nodes(D)];
};

}  // namespace thetafsi::cell
