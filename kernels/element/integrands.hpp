#pragma once

// What each operator does on one cell. The loops around them only gather and scatter.

#include "kernels/element/cell_arithmetic.hpp"

namespace thetafsi::cell {

/// A P2 vector field, by component, and a P1 pressure on one cell.
template <int D, class Number>
struct Fields {
  Number u[D][simplex::nodes(D)];
  Number p[D + 1];
};

/// The terms that an operator is compiled with.
enum Terms : unsigned {
  inertia = 1U,     // mass (u, v), and the Robin term on faces
  strain = 2U,      // 2 shear (D u, D v) + lame_lambda (div u, div v)
  pressure = 4U,    // -(p, div v)
  continuity = 8U,  // -(div u, q)
  mass_terms = inertia,
  elastic_terms = inertia | strain,
  stokes_terms = inertia | strain | pressure | continuity,
};

/// On a straight cell. point_arithmetic.hpp has the same terms for a curved one.
template <int D, class Real, unsigned With>
struct Integrand {
  static constexpr int dim = D;
  static constexpr bool reads_vector = (With & inertia) != 0;
  static constexpr bool reads_pressure = (With & pressure) != 0;
  static constexpr bool writes_pressure = (With & continuity) != 0;
  static constexpr bool has_strain = (With & strain) != 0;
  static constexpr bool has_stress = has_strain || reads_pressure;

  Real mass_coefficient;
  Real shear;
  Real lame_lambda;
  Real robin;

  template <class Number>
  THETAFSI_INLINE void on_cell(const Geometry<D, Number>& geometry, const Fields<D, Number>& x,
                               Fields<D, Number>& y) const {
    Number stress[D][D][D + 1];
    Number pressures[D + 1];
    if constexpr (reads_pressure) weighted_pressure(geometry, x, pressures);
    if constexpr (has_strain) weighted_stress(geometry, x, pressures, stress, y.p);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      if constexpr (has_strain) {
        test_with_gradients<D, Real>(geometry, stress[i], y.u[i]);
      } else if constexpr (reads_pressure) {
        test_with_derivatives<D, Real>(geometry, pressures, i, y.u[i]);
      }
      if constexpr (reads_vector) {
        mass<D, Real, has_stress>(geometry.volume * mass_coefficient, x.u[i], y.u[i]);
      }
    }
  }

  template <class Number>
  THETAFSI_INLINE void on_face(const Number& area, const Number (&u)[D][simplex::nodes(D - 1)],
                               Number (&y)[D][simplex::nodes(D - 1)]) const {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) mass<D - 1, Real, false>(area * robin, u[i], y[i]);
  }

 private:
  template <class Number>
  THETAFSI_INLINE static Number weight_of(const Geometry<D, Number>& geometry) {
    return geometry.volume * (Real(4) / Real((D + 1) * (D + 2)));
  }

  /// Four times -p, integrated against each vertex's hat function.
  template <class Number>
  THETAFSI_INLINE static void weighted_pressure(const Geometry<D, Number>& geometry,
                                                const Fields<D, Number>& x,
                                                Number (&result)[D + 1]) {
    const Number weight = -weight_of(geometry);
    THETAFSI_UNROLL
    for (int a = 0; a <= D; ++a) result[a] = weight * x.p[a];
    add_sum_of_all(result);
  }

  /// Likewise the stress, and -(div u, q). `isotropic` holds the pressure's part, if there is one.
  template <class Number>
  THETAFSI_INLINE void weighted_stress(const Geometry<D, Number>& geometry,
                                       const Fields<D, Number>& x, Number (&isotropic)[D + 1],
                                       Number (&stress)[D][D][D + 1],
                                       Number (&divergence)[D + 1]) const {
    weighted_strain(geometry, x, stress);
    const Number weight = weight_of(geometry);
    const Number mu = weight * (Real(2) * shear);
    THETAFSI_UNROLL
    for (int a = 0; a <= D; ++a) {
      Number trace = stress[0][0][a];
      THETAFSI_UNROLL
      for (int i = 1; i < D; ++i) trace += stress[i][i][a];
      if constexpr (writes_pressure) divergence[a] = (Real(-0.5) * weight) * trace;
      if constexpr (!reads_pressure) isotropic[a] = (weight * (Real(2) * lame_lambda)) * trace;
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        stress[i][i][a] = (mu + mu) * stress[i][i][a] + isotropic[a];
        THETAFSI_UNROLL
        for (int j = 0; j < i; ++j) stress[j][i][a] = stress[i][j][a] = mu * stress[i][j][a];
      }
    }
  }

  /// The strain below the diagonal and half the strain on it, each plus its sum over the vertices.
  template <class Number>
  THETAFSI_INLINE static void weighted_strain(const Geometry<D, Number>& geometry,
                                              const Fields<D, Number>& x,
                                              Number (&result)[D][D][D + 1]) {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      half_gradient<D, Real>(geometry, x.u[i], result[i]);
      add_sum_of_all(result[i][i]);
      THETAFSI_UNROLL
      for (int j = 0; j < i; ++j) {
        THETAFSI_UNROLL
        for (int a = 0; a <= D; ++a) result[i][j][a] += result[j][i][a];
        add_sum_of_all(result[i][j]);
      }
    }
  }
};

}  // namespace thetafsi::cell
