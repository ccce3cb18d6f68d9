#include "kernels/wall_shear.hpp"

#include "kernels/launch.hpp"
#include "kernels/point_arithmetic.hpp"

namespace thetafsi {

using device::view;

namespace detail {

template <int D>
struct FaceShear {
  double viscosity;
  device::View<const int> cell_nodes;
  device::View<const double> positions;
  device::View<const double> velocity;
  device::View<double> stress;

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

  /// The last coordinate grows into the fluid, so its gradient is the normal of the wall.
  THETAFSI_INLINE void at_point(const double (&jacobian)[D][D], const double (&slopes)[D][D],
                                int place) const {
    double inverse[D][D];
    cell::invert(jacobian, inverse);
    const double(&normal)[D] = inverse[D - 1];
    double traction[D] = {};
    THETAFSI_UNROLL
    for (int k = 0; k < D; ++k) {
      double normal_slope = 0;
      double alignment = 0;
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        normal_slope += slopes[i][k] * normal[i];
        alignment += inverse[k][i] * normal[i];
      }
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        traction[i] += slopes[i][k] * alignment + inverse[k][i] * normal_slope;
      }
    }
    const double square = cell::weighted_sum(normal, normal);
    const double normal_part = cell::weighted_sum(normal, traction) / square;
    const double factor = viscosity / ::sqrt(square);
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      stress(D * place + i) = factor * (traction[i] - normal_part * normal[i]);
    }
  }

  KOKKOS_FUNCTION void operator()(int face) const {
    double of_position[D][D][D + 1];
    double of_velocity[D][D][D + 1];
    slopes_of(positions, face, of_position);
    slopes_of(velocity, face, of_velocity);
    constexpr int nodes = simplex::nodes(D - 1);
    THETAFSI_UNROLL
    for (int n = 0; n < nodes; ++n) {
      const int a = n < D ? n : simplex::edge_start(n - D);
      const int b = n < D ? n : simplex::edge_end(n - D);
      double jacobian[D][D];
      double slopes[D][D];
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        jacobian[k / D][k % D] = of_position[k / D][k % D][a] + of_position[k / D][k % D][b];
        slopes[k / D][k % D] = of_velocity[k / D][k % D][a] + of_velocity[k / D][k % D][b];
      }
      at_point(jacobian, slopes, face * nodes + n);
    }
  }
};

template <int D>
void shear_on_faces(const ShearFaces& faces, double viscosity, Input<double> positions,
                    Input<double> velocity) {
  device::for_each("ThetaFSI::wall_shear::faces", faces.cell_nodes.size() / simplex::nodes(D),
                   FaceShear<D>{viscosity, view(faces.cell_nodes), view(positions), view(velocity),
                                view(faces.work)},
                   30 * D * D);
}

}  // namespace detail

void wall_shear_stress(const ShearFaces& faces, double viscosity, Input<double> positions,
                       Input<double> velocity, Span<double> stress) {
  const int dim = faces.dim;
  (dim == 2 ? detail::shear_on_faces<2> : detail::shear_on_faces<3>)(faces, viscosity, positions,
                                                                     velocity);
  const auto starts = view(faces.starts);
  const auto uses = view(faces.uses);
  const auto weights = view(faces.weights);
  const auto on_faces = view(faces.work);
  const auto out = view(stress);
  device::for_each(
      "ThetaFSI::wall_shear::average", stress.size() / dim,
      KOKKOS_LAMBDA(int node) {
        for (int i = 0; i < dim; ++i) {
          double sum = 0;
          for (int k = starts(node); k < starts(node + 1); ++k) {
            sum += weights(k) * on_faces(dim * uses(k) + i);
          }
          out(dim * node + i) = sum;
        }
      },
      8 * dim);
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
