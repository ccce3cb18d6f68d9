#pragma once

// Between a tetrahedron's nodes and all 14 points of its rule at once. The points form three orbits
// under the tetrahedron's symmetries. Those of one orbit share most of their sums, which more than
// halves the arithmetic.

#include "kernels/element/point_rule.hpp"

namespace thetafsi::cell {

template <class Real>
class OrbitSums {
 public:
  static constexpr int points = point_rule_size(3);

  OrbitSums() {
    const std::vector<RulePoint> rule = point_rule(3);
    for (int orbit = 0; orbit < 3; ++orbit) {
      // The first point of an orbit is nearest to vertex 0, or to the edge 01.
      const auto& at = rule[4L * orbit].coordinates;
      const auto shape = [&at](int a, int b) {
        return shape_value(3, a == b ? a : simplex::midpoint(3, a, b), at);
      };
      const double of_edges = orbit < 2 ? shape(2, 3) : shape(0, 2);
      orbits_[orbit] = {Real(at[3]),
                        Real(at[0] - at[3]),
                        Real(shape(3, 3)),
                        Real(shape(0, 0) - shape(3, 3)),
                        Real(of_edges),
                        Real(shape(0, 1) - of_edges),
                        Real(shape(2, 3) - of_edges)};
    }
  }

  /// A P1 field at the points.
  template <class Number>
  THETAFSI_INLINE void linear(const Number (&v)[4], Number (&at)[points]) const {
    const Number sum = (v[0] + v[1]) + (v[2] + v[3]);
    Number shared{};
    THETAFSI_UNROLL
    for (int q = 0; q < points; ++q) {
      const Orbit& orbit = orbit_of(q);
      if (starts_orbit(q)) shared = orbit.all_hats * sum;
      at[q] = shared + orbit.near_hats * near_vertices(q, v);
    }
  }

  /// A P2 field at the points.
  template <class Number>
  THETAFSI_INLINE void quadratic(const Number (&u)[10], Number (&at)[points]) const {
    const Number vertices = (u[0] + u[1]) + (u[2] + u[3]);
    const Number edges = (u[4] + u[5] + u[6]) + (u[7] + u[8] + u[9]);
    Number shared{};
    THETAFSI_UNROLL
    for (int q = 0; q < points; ++q) {
      const Orbit& orbit = orbit_of(q);
      if (starts_orbit(q)) shared = orbit.all_vertices * vertices + orbit.all_edges * edges;
      Number value = shared + orbit.near_vertices * near_vertices(q, u);
      if (q < 8) {
        const int a = q % 4;
        value +=
            orbit.near_edges * (u[between(a, a ^ 1)] + u[between(a, a ^ 2)] + u[between(a, a ^ 3)]);
      } else {
        value += orbit.near_edges * u[edge_node(q)];
        value += orbit.far_edge * u[edge_node(opposite(q))];
      }
      at[q] = value;
    }
  }

  /// The transposes of the two.
  template <class Number>
  THETAFSI_INLINE void test_linear(const Number (&at)[points], Number (&v)[4]) const {
    Number shared = orbits_[0].all_hats * total(0, at);
    THETAFSI_UNROLL
    for (int k = 1; k < 3; ++k) shared += orbits_[k].all_hats * total(k, at);
    THETAFSI_UNROLL
    for (int a = 0; a < 4; ++a) {
      v[a] = shared + orbits_[0].near_hats * at[a] + orbits_[1].near_hats * at[4 + a] +
             orbits_[2].near_hats * on_edges_from(a, at);
    }
  }

  template <class Number>
  THETAFSI_INLINE void test_quadratic(const Number (&at)[points], Number (&u)[10]) const {
    Number vertices = orbits_[0].all_vertices * total(0, at);
    Number edges = orbits_[0].all_edges * total(0, at);
    THETAFSI_UNROLL
    for (int k = 1; k < 3; ++k) {
      vertices += orbits_[k].all_vertices * total(k, at);
      edges += orbits_[k].all_edges * total(k, at);
    }
    Number from_vertex[4];
    THETAFSI_UNROLL
    for (int a = 0; a < 4; ++a) {
      u[a] = vertices + orbits_[0].near_vertices * at[a] + orbits_[1].near_vertices * at[4 + a] +
             orbits_[2].near_vertices * on_edges_from(a, at);
      from_vertex[a] = orbits_[0].near_edges * at[a] + orbits_[1].near_edges * at[4 + a];
    }
    THETAFSI_UNROLL
    for (int q = 8; q < points; ++q) {
      u[edge_node(q)] = edges + near_vertices(q, from_vertex) + orbits_[2].near_edges * at[q] +
                        orbits_[2].far_edge * at[opposite(q)];
    }
  }

 private:
  /// The shape functions at a point: what all of a kind have, and what some have beyond that.
  struct Orbit {
    Real all_hats;
    Real near_hats;
    Real all_vertices;
    Real near_vertices;
    Real all_edges;
    Real near_edges;
    Real far_edge;
  };

  THETAFSI_INLINE static constexpr bool starts_orbit(int q) { return q % 4 == 0 && q <= 8; }
  // Points 8 to 13 are near the edges 10, 20, 21, 30, 31 and 32.
  THETAFSI_INLINE static constexpr int higher_end(int q) { return q < 9 ? 1 : (q < 11 ? 2 : 3); }
  THETAFSI_INLINE static constexpr int lower_end(int q) { return q - point_near(higher_end(q), 0); }
  THETAFSI_INLINE static constexpr int point_near(int a, int b) {
    return a > b ? 8 + a * (a - 1) / 2 + b : 8 + b * (b - 1) / 2 + a;
  }
  THETAFSI_INLINE static constexpr int opposite(int q) { return 8 + 13 - q; }
  THETAFSI_INLINE static constexpr int between(int a, int b) { return simplex::midpoint(3, a, b); }
  THETAFSI_INLINE static constexpr int edge_node(int q) {
    return between(lower_end(q), higher_end(q));
  }

  [[nodiscard]] THETAFSI_INLINE const Orbit& orbit_of(int q) const {
    return orbits_[q < 8 ? q / 4 : 2];
  }

  template <class Number>
  THETAFSI_INLINE static Number near_vertices(int q, const Number* v) {
    return q < 8 ? v[q % 4] : v[lower_end(q)] + v[higher_end(q)];
  }

  template <class Number>
  THETAFSI_INLINE static Number on_edges_from(int a, const Number (&at)[points]) {
    return at[point_near(a, a ^ 1)] + at[point_near(a, a ^ 2)] + at[point_near(a, a ^ 3)];
  }

  template <class Number>
  THETAFSI_INLINE static Number total(int orbit, const Number (&at)[points]) {
    const int q = 4 * orbit;
    const Number four = (at[q] + at[q + 1]) + (at[q + 2] + at[q + 3]);
    return orbit < 2 ? four : four + (at[12] + at[13]);
  }

  Orbit orbits_[3];
};

}  // namespace thetafsi::cell
