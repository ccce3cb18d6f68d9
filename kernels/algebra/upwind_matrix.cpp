#include "kernels/algebra/upwind_matrix.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

UpwindMatrix::UpwindMatrix(int dim, const TransportTerms& terms)
    : entries_("UpwindMatrix", terms.diffusion),
      dim_(dim),
      diffusion_("UpwindMatrix::diffusion", terms.diffusion.values),
      slopes_("UpwindMatrix::slopes", terms.slopes),
      volumes_("UpwindMatrix::volumes", terms.volumes),
      diagonal_("UpwindMatrix::diagonal", terms.volumes.size()),
      relaxation_("UpwindMatrix::relaxation", dim * terms.volumes.size()) {}

void UpwindMatrix::update(double mass, double diffusion, Input<float> momentum,
                          Input<float> thickening) const {
  const int dim = dim_;
  const auto of_volume = float(mass);
  const auto of_diffusion = float(diffusion);
  const auto start = view(entries_.starts());
  const auto index = view(entries_.indices());
  const auto conductance = view(diffusion_);
  const auto slope = view(slopes_);
  const auto volume = view(volumes_);
  const auto flow = view(momentum);
  const auto thicker = view(thickening);
  const auto value = view(entries_.values());
  const auto on_diagonal = view(diagonal_);
  const auto factor = view(relaxation_);
  device::for_each(
      "ThetaFSI::UpwindMatrix::update", rows(),
      KOKKOS_LAMBDA(int row) {
        const float of_conductance = of_diffusion * (thicker.extent(0) > 0 ? 1 + thicker(row) : 1);
        int own = 0;
        float net = 0;
        float added = 0;
        float beside = 0;
        for (int k = start(row); k < start(row + 1); ++k) {
          float flux = 0;
          for (int i = 0; i < dim; ++i) {
            flux += 0.5F * slope(dim * k + i) * (flow(dim * row + i) + flow(dim * index(k) + i));
          }
          const float natural = of_conductance * conductance(k);
          const float upwinding = ::fmaxf(0, ::fabsf(flux) + ::fminf(0, natural));
          value(k) = natural + flux - upwinding;
          own = index(k) == row ? k : own;
          net += flux;
          added += upwinding;
          beside += index(k) == row ? 0 : ::fabsf(value(k));
        }
        const float at_rest = value(own) + of_volume * volume(row);
        on_diagonal(row) = value(own) = at_rest + added + ::fabsf(net);
        const float bound = ::fmaxf(value(own), 0.5F * (value(own) + beside));
        for (int i = 0; i < dim; ++i) factor(dim * row + i) = bound > 0 ? 1 / bound : 0;
      },
      4 * dim * (entries_.values().size() / rows()));
}

}  // namespace thetafsi
