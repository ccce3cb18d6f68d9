#include "kernels/algebra/upwind_matrix.hpp"

#include "kernels/fused/operations.hpp"

namespace thetafsi {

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
  using fused::reads_any;
  using fused::writes_any;
  const Span<float> values = entries_.values();
  if (values.empty()) return;
  fused::run("ThetaFSI::UpwindMatrix::update",
             fused::Upwind{dim_,
                           float(mass),
                           float(diffusion),
                           {entries_.starts(), entries_.indices()},
                           diffusion_,
                           slopes_,
                           volumes_,
                           momentum,
                           thickening,
                           values,
                           diagonal_,
                           relaxation_},
             {rows(), 4 * dim_ * (values.size() / rows())},
             {reads_any(momentum), reads_any(thickening), writes_any(values), writes_any(diagonal_),
              writes_any(relaxation_)});
}

}  // namespace thetafsi
