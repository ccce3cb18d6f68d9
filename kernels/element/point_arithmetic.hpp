#pragma once

// Integration by quadrature on a curved P2 cell. Slopes are derivatives along the barycentric
// coordinates 1 to D. They are linear in those, so their values at the vertices fix them.

#include "kernels/element/expansion.hpp"
#include "kernels/element/integrands.hpp"
#include "kernels/element/orbit_sums.hpp"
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

template <int D, class Real>
class Quadrature;

/// Fields on a cell, ready to be interpolated.
template <int D, class Number>
struct Trial : Fields<D, Number> {
  static constexpr int nodes = simplex::nodes(D);

  Number terms[D][nodes];

  template <class Real>
  THETAFSI_INLINE void find_terms() {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) expand<D, Real>(this->u[i], terms[i]);
  }

  [[nodiscard]] THETAFSI_INLINE Number slope_at_centre(int i, int k) const {
    return terms[i][k + 1];
  }
  /// The derivative of slope k by coordinate l + 1.
  [[nodiscard]] THETAFSI_INLINE Number curvature(int i, int k, int l) const {
    return terms[i][curvature_term(D, k + 1, l + 1)];
  }

  template <class Rule>
  THETAFSI_INLINE Number value_at(const Rule& rule, int q, int i) const {
    Number value = terms[i][0];
    THETAFSI_UNROLL
    for (int n = 1; n < nodes; ++n) value += rule.monomials(q)[n] * terms[i][n];
    return value;
  }
  template <class Rule>
  THETAFSI_INLINE Number slope_at(const Rule& rule, int q, int i, int k) const {
    Number slope = slope_at_centre(i, k);
    THETAFSI_UNROLL
    for (int l = 0; l < D; ++l) slope += rule.monomials(q)[l + 1] * curvature(i, k, l);
    return slope;
  }
  template <class Rule>
  THETAFSI_INLINE Number pressure_at(const Rule& rule, int q) const {
    return weighted_sum(rule.hats(q), this->p);
  }
};

/// A field whose slopes are not needed is interpolated from its nodes.
template <int D, class Number>
struct NodalValues {
  const Fields<D, Number>& x;

  template <class Rule>
  THETAFSI_INLINE Number value_at(const Rule& rule, int q, int i) const {
    return weighted_sum(rule.shapes(q), x.u[i]);
  }
};

/// Integrals against a cell's shape functions, while they are being summed.
template <int D, class Number>
struct Tested {
  static constexpr int nodes = simplex::nodes(D);

  Number moments[D][nodes];
  Number p[D + 1];

  template <class Rule>
  THETAFSI_INLINE void add_value(const Rule& rule, int q, int i, const Number& value) {
    moments[i][0] += value;
    THETAFSI_UNROLL
    for (int n = 1; n < nodes; ++n) moments[i][n] += rule.monomials(q)[n] * value;
  }
  template <class Rule>
  THETAFSI_INLINE void add_flux(const Rule& rule, int q, int i, int k, const Number& value) {
    moments[i][k + 1] += value;
    THETAFSI_UNROLL
    for (int l = 1; l <= D; ++l)
      moments[i][curvature_term(D, k + 1, l)] += rule.monomials(q)[l] * value;
  }
  template <class Rule>
  THETAFSI_INLINE void add_pressure(const Rule& rule, int q, const Number& value) {
    spread(rule.hats(q), value, p);
  }

  template <class Real>
  THETAFSI_INLINE Fields<D, Number> finish(const Quadrature<D, Real>& /*rule*/) const {
    Fields<D, Number> y;
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) test_with_shapes<D, Real>(moments[i], y.u[i]);
    THETAFSI_UNROLL
    for (int a = 0; a <= D; ++a) y.p[a] = p[a];
    return y;
  }
};

/// The gradients of a Frame, at the centre of a cell whose nodes are at `positions`.
template <int D, class Number>
THETAFSI_INLINE void gradients_at_centre(const Trial<D, Number>& positions,
                                         Number (&gradients)[D][D]) {
  Number tangents[D][D];
  THETAFSI_UNROLL
  for (int k = 0; k < D * D; ++k) tangents[k / D][k % D] = positions.slope_at_centre(k / D, k % D);
  invert(tangents, gradients);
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
      volumes_[q] = Real(rule[q].weight / (D == 2 ? 2 : 6));
      for (int a = 0; a <= D; ++a) hats_[q][a] = Real(at[a]);
      for (int n = 0; n < simplex::nodes(D); ++n) shapes_[q][n] = Real(shape_value(D, n, at));
      set_monomials<D>(at, monomials_[q]);
    }
  }

  /// A linear form. `read(k)` gives number k of the cell's CellTable::point_geometry.
  template <class Form, class Number, class Read>
  THETAFSI_INLINE void integrate(const Form& form, const Read& read, const Fields<D, Number>& x,
                                 Fields<D, Number>& y) const {
    Trial<D, Number> trial;
    static_cast<Fields<D, Number>&>(trial) = x;
    trial.template find_terms<Real>();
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
    y = sums.finish(*this);
  }

  /// For a cell whose nodes are at `positions`.
  template <class Source>
  [[nodiscard]] THETAFSI_INLINE auto frame(int q, const Source& positions) const {
    using Number = decltype(positions.pressure_at(*this, q));
    Number tangents[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      tangents[k / D][k % D] = positions.slope_at(*this, q, k / D, k % D);
    }
    Frame<D, Number> result;
    result.volume = volumes_[q] * invert(tangents, result.gradients);
    return result;
  }

  [[nodiscard]] THETAFSI_INLINE const auto& shapes(int q) const { return shapes_[q]; }
  [[nodiscard]] THETAFSI_INLINE const auto& hats(int q) const { return hats_[q]; }
  [[nodiscard]] THETAFSI_INLINE const auto& monomials(int q) const { return monomials_[q]; }
  /// Only for D = 3.
  [[nodiscard]] THETAFSI_INLINE const OrbitSums<Real>& orbits() const { return orbits_; }

  template <class Number>
  THETAFSI_INLINE void shape_gradients(int q, const Frame<D, Number>& frame,
                                       Number (&gradients)[simplex::nodes(D)][D]) const {
    constexpr int edges = simplex::edges(D);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      Number of_hats[D + 1] = {};
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        of_hats[k + 1] = frame.gradients[k][i];
        of_hats[0] -= frame.gradients[k][i];
      }
      THETAFSI_UNROLL
      for (int a = 0; a <= D; ++a) gradients[a][i] = (4 * hats_[q][a] - 1) * of_hats[a];
      THETAFSI_UNROLL
      for (int edge = 0; edge < edges; ++edge) {
        const int a = simplex::edge_start(edge);
        const int b = simplex::edge_end(edge);
        gradients[D + 1 + edge][i] = 4 * hats_[q][a] * of_hats[b] + 4 * hats_[q][b] * of_hats[a];
      }
    }
  }

  template <class Source, class Number>
  THETAFSI_INLINE void vector_at(int q, const Source& x, Number (&value)[D]) const {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) value[i] = x.value_at(*this, q, i);
  }

  template <class Source, class Number>
  THETAFSI_INLINE void gradient_at(int q, const Frame<D, Number>& frame, const Source& x,
                                   Number (&gradient)[D][D]) const {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k) {
        const Number slope = x.slope_at(*this, q, i, k);
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) {
          const Number term = slope * frame.gradients[k][j];
          gradient[i][j] = k == 0 ? term : gradient[i][j] + term;
        }
      }
    }
  }

  template <class Source, class Number>
  [[nodiscard]] THETAFSI_INLINE PointValues<D, Number> interpolate(int q,
                                                                   const Frame<D, Number>& frame,
                                                                   const Source& x) const {
    PointValues<D, Number> values{};
    values.p = x.pressure_at(*this, q);
    vector_at(q, x, values.u);
    gradient_at(q, frame, x, values.gradient);
    return values;
  }

  template <class Number, class Target>
  THETAFSI_INLINE void test(int q, const Frame<D, Number>& frame,
                            const PointValues<D, Number>& values, Target& y) const {
    y.add_pressure(*this, q, frame.volume * values.p);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      y.add_value(*this, q, i, frame.volume * values.u[i]);
      THETAFSI_UNROLL
      for (int k = 0; k < D; ++k)
        y.add_flux(*this, q, i, k,
                   frame.volume * weighted_sum(values.gradient[i], frame.gradients[k]));
    }
  }

 private:
  /// The weights, times the volume of the unit simplex.
  Real volumes_[points];
  Real hats_[points][D + 1];
  Real shapes_[points][simplex::nodes(D)];
  Real monomials_[points][simplex::nodes(D)];
  OrbitSums<Real> orbits_;
};

}  // namespace thetafsi::cell
