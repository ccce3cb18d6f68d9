#pragma once

// Stand-ins for Trial and Tested that hold a number for each point of a tetrahedron. A CPU has too
// few registers to keep a cell's fields, and is faster with these tables. A GPU thread is not.

#include <type_traits>

#include "kernels/element/point_arithmetic.hpp"

namespace thetafsi::cell {

/// What a kernel reads of a field at the points.
enum Reading : unsigned { of_values = 1, of_slopes = 2, of_pressure = 4, of_all = 7 };

template <class Number>
struct PointTable {
  static constexpr int points = point_rule_size(3);

  Number u[3][points];
  Number slopes[3][3][points];
  Number p[points];
};

template <class Number>
struct TrialTable : PointTable<Number> {
  template <class Rule>
  THETAFSI_INLINE Number value_at(const Rule& /*rule*/, int q, int i) const {
    return this->u[i][q];
  }
  template <class Rule>
  THETAFSI_INLINE Number slope_at(const Rule& /*rule*/, int q, int i, int k) const {
    return this->slopes[i][k][q];
  }
  template <class Rule>
  THETAFSI_INLINE Number pressure_at(const Rule& /*rule*/, int q) const {
    return this->p[q];
  }
};

/// Each point must be given once.
template <class Number>
struct TestedTable : PointTable<Number> {
  // A defaulted constructor would let braces clear the whole table.
  THETAFSI_INLINE TestedTable() {}  // NOLINT(modernize-use-equals-default)

  template <class Rule>
  THETAFSI_INLINE void add_value(const Rule& /*rule*/, int q, int i, const Number& value) {
    this->u[i][q] = value;
  }
  template <class Rule>
  THETAFSI_INLINE void add_flux(const Rule& /*rule*/, int q, int i, int k, const Number& value) {
    this->slopes[i][k][q] = value;
  }
  template <class Rule>
  THETAFSI_INLINE void add_pressure(const Rule& /*rule*/, int q, const Number& value) {
    this->p[q] = value;
  }

  template <class Real>
  THETAFSI_INLINE Fields<3, Number> finish(const Quadrature<3, Real>& rule) const {
    Fields<3, Number> y;
    rule.orbits().test_linear(this->p, y.p);
    for (int i = 0; i < 3; ++i) {
      Number fluxes[3][4];
      THETAFSI_UNROLL
      for (int k = 0; k < 3; ++k) rule.orbits().test_linear(this->slopes[i][k], fluxes[k]);
      rule.orbits().test_quadratic(this->u[i], y.u[i]);
      add_tested_slopes<3, Real>(fluxes, y.u[i]);
    }
    return y;
  }
};

/// With a reference to a Trial, g++ would also compute its terms, which nothing here reads.
template <unsigned Read, class Real, class Number>
THETAFSI_INLINE TrialTable<Number> table_of(const Quadrature<3, Real>& rule,
                                            const Fields<3, Number> x) {
  TrialTable<Number> table;
  if constexpr ((Read & of_pressure) != 0) rule.orbits().linear(x.p, table.p);
  for (int i = 0; i < 3; ++i) {
    if constexpr ((Read & of_values) != 0) rule.orbits().quadratic(x.u[i], table.u[i]);
    if constexpr ((Read & of_slopes) != 0) {
      Number slopes[3][4];
      vertex_slopes<3, Real>(x.u[i], slopes);
      THETAFSI_UNROLL
      for (int k = 0; k < 3; ++k) rule.orbits().linear(slopes[k], table.slopes[i][k]);
    }
  }
  return table;
}

template <int D, class Number>
constexpr bool uses_tables = D == 3 && !std::is_floating_point_v<Number>;

template <int D, class Number>
using Sums = std::conditional_t<uses_tables<D, Number>, TestedTable<Number>, Tested<D, Number>>;

/// x itself or its table, whichever is faster to interpolate. x must outlive the result.
template <unsigned Read, int D, class Real, class Number>
THETAFSI_INLINE decltype(auto) at_points(const Quadrature<D, Real>& rule,
                                         const Trial<D, Number>& x) {
  if constexpr (uses_tables<D, Number>) {
    return table_of<Read>(rule, x);
  } else {
    return (x);
  }
}

/// The same for a field of which only the values are read.
template <int D, class Real, class Number>
THETAFSI_INLINE auto values_at_points(const Quadrature<D, Real>& rule, const Fields<D, Number>& x) {
  if constexpr (uses_tables<D, Number>) {
    return table_of<of_values>(rule, x);
  } else {
    return NodalValues<D, Number>{x};
  }
}

}  // namespace thetafsi::cell
