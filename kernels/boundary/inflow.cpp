#include "kernels/boundary/inflow.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/fused/operations.hpp"

namespace thetafsi {

using device::view;

Deferred carried_square(int dim, Input<double> areas, Span<double> a, Input<double> u) {
  const auto convective = view(a);
  const auto velocity = view(u);
  device::for_each(
      "ThetaFSI::inflow::carried_square", areas.size() / dim,
      KOKKOS_LAMBDA(int point) {
        double square = 0;
        for (int k = dim * point; k < dim * (point + 1); ++k) square += velocity(k) * velocity(k);
        for (int k = dim * point; k < dim * (point + 1); ++k) convective(k) *= square;
      },
      dim);
  return dot(areas, a);
}

void inflow_resistance(int dim, Input<double> weights, Input<double> areas, Input<double> a,
                       Input<double> u, Span<double> forces, Span<float> derivatives) {
  using fused::reads_own;
  fused::run(
      "ThetaFSI::inflow::resistance",
      fused::ResistInflow{dim, weights, areas, a, u, forces, derivatives},
      {weights.size(), 4 * dim * dim, dim},
      {reads_own(a), reads_own(u), fused::writes_own(forces), fused::writes_any(derivatives)});
}

}  // namespace thetafsi
