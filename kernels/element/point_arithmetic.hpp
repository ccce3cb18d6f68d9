#pragma once

// Integration by quadrature on a curved P2 cell. Slopes are derivatives along the barycentric
// coordinates 1 to D. They are linear in those, so their values at the vertices fix them.

#include "kernels/element/integrands.hpp"
#include "kernels/element/point_rule.hpp"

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
    y.gradient[i][i] -= form.lame_lambda * y.p + x.p;
  }
  return y;
}

/// The cofactors of m, transposed. Returns its determinant.
template <int D, class Number>
THETAFSI_INLINE Number adjugate(const Number (&m)[D][D], Number (&result)[D][D]) {
  THETAFSI_UNROLL
  for (int k = 0; k < D * D; ++k) {
    const int i = k / D;
    const int j = k % D;
    if constexpr (D == 2) {
      result[j][i] = i == j ? m[1 - i][1 - j] : -m[1 - i][1 - j];
    } else {
      result[j][i] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                     m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
    }
  }
  Number determinant{};
  THETAFSI_UNROLL
  for (int i = 0; i < D; ++i) determinant += result[0][i] * m[i][0];
  return determinant;
}

template <int D, class Number>
THETAFSI_INLINE Number invert(const Number (&m)[D][D], Number (&inverse)[D][D]) {
  const Number determinant = adjugate(m, inverse);
  const Number factor = 1 / determinant;
  THETAFSI_UNROLL
  for (int k = 0; k < D * D; ++k) inverse[k / D][k % D] *= factor;
  return determinant;
}

/// A cell's geometry at a point, in the layout of simplex::geometry_size.
template <int D, class Number>
struct Frame {
  Number gradients[D][D];
  /// With the point's weight.
  Number volume;
};

/// Fields on a cell, ready to be interpolated.
template <int D, class Number>
struct Trial : Fields<D, Number> {
  Number slopes[D][D][D + 1];

  template <class Real>
  THETAFSI_INLINE void find_slopes() {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) vertex_slopes<D, Real>(this->u[i], slopes[i]);
  }
};

/// Integrals against a cell's shape functions, while they are being summed.
template <int D, class Number>
struct Tested : Fields<D, Number> {
  Number fluxes[D][D][D + 1];

  template <class Real>
  THETAFSI_INLINE const Fields<D, Number>& finish() {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) add_tested_slopes<D, Real>(fluxes[i], this->u[i]);
    return *this;
  }
};

template <int D, class Real>
class Quadrature {
 public:
  static constexpr int points = point_rule_size(D);
  /// One more point, which has no part in the integrals.
  static constexpr int centre = points;
  static constexpr int numbers_per_cell = points * simplex::geometry_size(D);

  Quadrature() {
    std::vector<RulePoint> rule = point_rule(D);
    constexpr double share = 1.0 / (D + 1);
    rule.push_back({{share, share, share, share}, 1});
    for (int q = 0; q <= points; ++q) {
      const auto& at = rule[q].coordinates;
      volumes_[q] = Real(rule[q].weight / (D == 2 ? 2 : 6));
      for (int a = 0; a <= D; ++a) hats_[q][a] = Real(at[a]);
      for (int n = 0; n < simplex::nodes(D); ++n) shapes_[q][n] = Real(shape_value(D, n, at));
    }
  }

  /// A linear form. `read(k)` gives number k of the cell's CellTable::point_geometry.
  template <class Form, class Number, class Read>
  THETAFSI_INLINE void integrate(const Form& form, const Read& read, const Fields<D, Number>& x,
                                 Fields<D, Number>& y) const {
    Trial<D, Number> trial;
    static_cast<Fields<D, Number>&>(trial) = x;
    trial.template find_slopes<Real>();
    Tested<D, Number> sums{};
    for (int q = 0; q < points; ++q) {
      Frame<D, Number> frame;
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        frame.gradients[k / D][k % D] = read(q * simplex::geometry_size(D) + k);
      }
      frame.volume = read(q * simplex::geometry_size(D) + D * D);
      test(q, frame, on_point(form, interpolate(q, frame, trial)), sums);
    }
    y = sums.template finish<Real>();
  }

  /// For a cell whose nodes are at `positions`.
  template <class Number>
  [[nodiscard]] THETAFSI_INLINE Frame<D, Number> frame(int q,
                                                       const Trial<D, Number>& positions) const {
    Number tangents[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      tangents[k / D][k % D] = weighted_sum(hats_[q], positions.slopes[k / D][k % D]);
    }
    Frame<D, Number> result;
    result.volume = volumes_[q] * invert(tangents, result.gradients);
    return result;
  }

  template <class Number>
  THETAFSI_INLINE void vector_at(int q, const Fields<D, Number>& x, Number (&value)[D]) const {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) value[i] = weighted_sum(shapes_[q], x.u[i]);
  }

  template <class Number>
  [[nodiscard]] THETAFSI_INLINE PointValues<D, Number> interpolate(
      int q, const Frame<D, Number>& frame, const Trial<D, Number>& x) const {
    PointValues<D, Number> values{};
    values.p = weighted_sum(hats_[q], x.p);
    vector_at(q, x, values.u);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        const Number slope = weighted_sum(hats_[q], x.slopes[i][k]);
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) values.gradient[i][j] += slope * frame.gradients[k][j];
      }
    }
    return values;
  }

  template <class Number>
  THETAFSI_INLINE void test(int q, const Frame<D, Number>& frame,
                            const PointValues<D, Number>& values, Tested<D, Number>& y) const {
    spread(hats_[q], frame.volume * values.p, y.p);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      spread(shapes_[q], frame.volume * values.u[i], y.u[i]);
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        const Number flux = weighted_sum(values.gradient[i], frame.gradients[k]);
        spread(hats_[q], frame.volume * flux, y.fluxes[i][k]);
      }
    }
  }

 private:
  /// The weights, times the volume of the unit simplex.
  Real volumes_[points + 1];
  Real hats_[points + 1][D + 1];
  Real shapes_[points + 1][simplex::nodes(D)];
};

}  // namespace thetafsi::cell
