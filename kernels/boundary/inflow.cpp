#include "kernels/boundary/inflow.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

double carried_square(int dim, Input<double> areas, Input<double> a, Input<double> u) {
  const auto area = view(areas);
  const auto convective = view(a);
  const auto velocity = view(u);
  return device::sum(
      "ThetaFSI::inflow::carried_square", areas.size() / dim, KOKKOS_LAMBDA(int point) {
        double flux = 0;
        double square = 0;
        for (int k = dim * point; k < dim * (point + 1); ++k) {
          flux += area(k) * convective(k);
          square += velocity(k) * velocity(k);
        }
        return flux * square;
      });
}

void inflow_resistance(int dim, Input<double> weights, Input<double> areas, Input<double> a,
                       Input<double> u, Span<double> forces, Span<float> derivatives) {
  const auto weight = view(weights);
  const auto area = view(areas);
  const auto convective = view(a);
  const auto velocity = view(u);
  const auto force = view(forces);
  const auto derivative = view(derivatives);
  device::for_each(
      "ThetaFSI::inflow::resistance", weights.size(),
      KOKKOS_LAMBDA(int point) {
        const int first = dim * point;
        double flux = 0;
        for (int i = 0; i < dim; ++i) flux += area(first + i) * convective(first + i);
        const double factor = flux < 0 ? -weight(point) : 0;
        for (int i = 0; i < dim; ++i) {
          force(first + i) = factor * flux * velocity(first + i);
          for (int j = 0; j < dim; ++j) {
            derivative(dim * (first + i) + j) =
                float(factor * ((i == j ? flux : 0) + velocity(first + i) * area(first + j)));
          }
        }
      },
      4 * dim * dim);
}

}  // namespace thetafsi
