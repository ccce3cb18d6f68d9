#include "kernels/boundary/wall_shear.hpp"

#include "kernels/laws/carreau_yasuda.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

namespace detail {

/// What a corner's test function sees of a face.
template <int D>
struct CornerIntegrals {
  double traction[D];
  double shear[D];
  double normal[D];
  double area;
};

template <int D>
struct FaceRule {
  static constexpr int points = point_rule_size(D - 1);

  FaceRule() {
    const std::vector<RulePoint> rule = point_rule(D - 1);
    for (int q = 0; q < points; ++q) {
      weights[q] = rule[q].weight / (D - 1);
      for (int a = 0; a < D; ++a) hats[q][a] = rule[q].coordinates[a];
    }
  }

  /// Times the area of the unit face.
  double weights[points];
  double hats[points][D];
};

template <int D>
struct FaceTraction {
  FaceRule<D> rule;
  double least_viscosity;
  ShearThinning thinning;
  device::View<const int> cell_nodes;
  device::View<const int> corner_vertices;
  device::View<const double> midpoint_values;
  device::View<const double> positions;
  device::View<const double> velocity;
  device::View<const double> pressure;
  device::View<double> results;

  THETAFSI_INLINE void slopes_of(const device::View<const double>& field, int face,
                                 double (&slopes)[D][D][D + 1]) const {
    constexpr int nodes = simplex::nodes(D);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      double values[nodes];
      THETAFSI_UNROLL
      for (int n = 0; n < nodes; ++n) values[n] = field(D * cell_nodes(face * nodes + n) + i);
      cell::vertex_slopes<D, double>(values, slopes[i]);
    }
  }

  [[nodiscard]] THETAFSI_INLINE double viscosity_at(const double (&inverse)[D][D],
                                                    const double (&slopes)[D][D]) const {
    if (!(thinning.at_rest > 0)) return least_viscosity;
    double gradient[D][D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      cell::spread(inverse[k % D], slopes[k / D][k % D], gradient[k / D]);
    return least_viscosity +
           cell::AddedViscosity<double>(thinning, cell::shear_product(gradient, gradient)).value;
  }

  /// The last coordinate grows into the fluid, so its gradient is the inward normal.
  [[nodiscard]] THETAFSI_INLINE CornerIntegrals<D> at_point(const double (&jacobian)[D][D],
                                                            const double (&slopes)[D][D], double p,
                                                            double weight) const {
    double inverse[D][D];
    const double volume = weight * ::fabs(cell::invert(jacobian, inverse));
    const double(&normal)[D] = inverse[D - 1];
    const double viscosity = viscosity_at(inverse, slopes);
    double pull[D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      double normal_slope = 0;
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) normal_slope += slopes[i][k] * normal[i];
      const double alignment = cell::weighted_sum(inverse[k], normal);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        pull[i] += viscosity * (slopes[i][k] * alignment + inverse[k][i] * normal_slope);
      }
    }
    const double square = cell::weighted_sum(normal, normal);
    const double normal_part = cell::weighted_sum(normal, pull) / square;
    CornerIntegrals<D> values;
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      values.traction[i] = volume * (pull[i] - p * normal[i]);
      values.shear[i] = volume * (pull[i] - normal_part * normal[i]);
      values.normal[i] = volume * normal[i];
    }
    values.area = volume * ::sqrt(square);
    return values;
  }

  [[nodiscard]] THETAFSI_INLINE double test_function(int face, int corner,
                                                     const double (&hats)[D]) const {
    double value = hats[corner] * (2 * hats[corner] - 1);
    constexpr int edges = simplex::edges(D - 1);
    THETAFSI_UNROLL
    for (int e = 0; e < edges; ++e) {
      const int a = simplex::edge_start(e);
      const int b = simplex::edge_end(e);
      if (a != corner && b != corner) continue;
      value += midpoint_values(face * edges + e) * 4 * hats[a] * hats[b];
    }
    return value;
  }

  KOKKOS_FUNCTION void operator()(int face) const {
    double of_position[D][D][D + 1];
    double of_velocity[D][D][D + 1];
    slopes_of(positions, face, of_position);
    slopes_of(velocity, face, of_velocity);
    double p[D] = {};
    THETAFSI_UNROLL
    for (int a = 0; a < D; ++a) {
      if (pressure.extent(0) > 0) p[a] = pressure(corner_vertices(D * face + a));
    }
    constexpr int numbers = ShearFaces::numbers_per_corner(D);
    double sums[D][numbers] = {};
    for (int q = 0; q < rule.points; ++q) {
      double jacobian[D][D] = {};
      double slopes[D][D] = {};
      THETAFSI_UNROLL
      for (int k = 0; k < D * D * D; ++k) {
        const int i = k / (D * D);
        const int j = k / D % D;
        jacobian[i][j] += rule.hats[q][k % D] * of_position[i][j][k % D];
        slopes[i][j] += rule.hats[q][k % D] * of_velocity[i][j][k % D];
      }
      const CornerIntegrals<D> values =
          at_point(jacobian, slopes, cell::weighted_sum(rule.hats[q], p), rule.weights[q]);
      double flat[numbers];
      memcpy(flat, &values, sizeof flat);
      THETAFSI_UNROLL
      for (int a = 0; a < D; ++a) cell::spread(flat, test_function(face, a, rule.hats[q]), sums[a]);
    }
    THETAFSI_UNROLL
    for (int k = 0; k < D * numbers; ++k) {
      results(face * D * numbers + k) = sums[k / numbers][k % numbers];
    }
  }
};

template <int D>
struct SumCorners {
  int wall_corners;
  device::View<const int> starts;
  device::View<const int> corners;
  device::View<const double> integrals;
  device::View<double> sums;

  KOKKOS_FUNCTION void operator()(int vertex) const {
    constexpr int numbers = ShearFaces::numbers_per_corner(D);
    double flat[numbers] = {};
    for (int k = starts(vertex); k < starts(vertex + 1); ++k) {
      THETAFSI_UNROLL
      for (int i = 0; i < numbers; ++i) {
        if (i < D || corners(k) < wall_corners) flat[i] += integrals(numbers * corners(k) + i);
      }
    }
    THETAFSI_UNROLL
    for (int i = 0; i < numbers; ++i) sums(numbers * vertex + i) = flat[i];
  }
};

/// The residual's force on a vertex has the pressure in it, and at a rim also the force on the next
/// boundary. So only its excess over the gradient's whole traction corrects the shear stress.
template <int D>
struct VertexShear {
  device::View<const double> integrals;
  device::View<const double> forces;
  device::View<double> stress;
  device::View<double> correction;

  KOKKOS_FUNCTION void operator()(int vertex) const {
    constexpr int numbers = ShearFaces::numbers_per_corner(D);
    double flat[numbers];
    THETAFSI_UNROLL
    for (int i = 0; i < numbers; ++i) flat[i] = integrals(numbers * vertex + i);
    CornerIntegrals<D> sums;
    memcpy(&sums, flat, sizeof flat);
    double excess[D] = {};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      if (forces.extent(0) > 0) excess[i] = forces(D * vertex + i) - sums.traction[i];
    }
    // The normals cancel at the tip of a plate without thickness.
    const double square = cell::weighted_sum(sums.normal, sums.normal);
    const double normal_part = square > 0 ? cell::weighted_sum(sums.normal, excess) / square : 0;
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      const double tangential = excess[i] - normal_part * sums.normal[i];
      correction(D * vertex + i) = tangential / sums.area;
      stress(D * vertex + i) = (sums.shear[i] + tangential) / sums.area;
    }
  }
};

template <int D>
void shear_at_vertices(const ShearFaces& faces, const ShearSource& source, Span<double> stress,
                       Span<double> correction) {
  static const FaceRule<D> rule;
  device::for_each("ThetaFSI::wall_shear::faces", faces.corner_vertices.size() / D,
                   FaceTraction<D>{rule, source.viscosity, source.thinning, view(faces.cell_nodes),
                                   view(faces.corner_vertices), view(faces.midpoint_values),
                                   view(source.positions), view(source.velocity),
                                   view(source.pressure), view(faces.work)},
                   50 * D * D);
  device::for_each("ThetaFSI::wall_shear::corners", stress.size() / D,
                   SumCorners<D>{D * faces.wall_faces, view(faces.starts), view(faces.corners),
                                 view(faces.work), view(faces.sums)},
                   15 * D);
  if (faces.complete) faces.complete(faces.sums);
  device::for_each(
      "ThetaFSI::wall_shear::vertices", stress.size() / D,
      VertexShear<D>{view(faces.sums), view(source.tested_forces), view(stress), view(correction)},
      20 * D);
}

}  // namespace detail

void wall_shear_stress(const ShearFaces& faces, const ShearSource& source, Span<double> stress,
                       Span<double> correction) {
  const auto run = faces.dim == 2 ? detail::shear_at_vertices<2> : detail::shear_at_vertices<3>;
  run(faces, source, stress, correction);
}

void accumulate_shear(double duration, Input<double> stress, Span<double> sum,
                      Span<double> sum_of_magnitudes) {
  if (stress.empty()) return;
  const int dim = stress.size() / sum_of_magnitudes.size();
  const auto now = view(stress);
  const auto vectors = view(sum);
  const auto magnitudes = view(sum_of_magnitudes);
  device::for_each(
      "ThetaFSI::wall_shear::accumulate", sum_of_magnitudes.size(),
      KOKKOS_LAMBDA(int node) {
        double square = 0;
        for (int k = dim * node; k < dim * (node + 1); ++k) {
          vectors(k) += duration * now(k);
          square += now(k) * now(k);
        }
        magnitudes(node) += duration * ::sqrt(square);
      },
      4 * dim);
}

}  // namespace thetafsi
