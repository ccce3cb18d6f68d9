#include "boundary/kinetic_energy_flux.hpp"

#include "kernels/boundary/inflow.hpp"

namespace thetafsi {
namespace {

std::vector<int> crossed_faces(const Problem& problem) {
  std::vector<int> faces;
  for (int k = 0; k < length(problem.domain.regions.fluid.faces); ++k) {
    // Stokes flow is carried by the mesh's velocity alone, which the interface has too.
    const BoundarySpec* boundary = problem.boundary_at(Side::fluid, k);
    if (boundary == nullptr ? !problem.spec.fluid.convects() : !boundary->holds_still())
      faces.push_back(k);
  }
  return faces;
}

}  // namespace

KineticEnergyFlux::KineticEnergyFlux(const Discretization& site)
    : site_(site), flow_(site, crossed_faces(site.problem)) {}

void KineticEnergyFlux::finish_step(Input<double> x, EnergyBalance& balance) {
  if (site_.geometry.motion == Geometry::Motion::of_mesh) flow_.faces.move(site_.geometry.midstep);
  flow_.sample(site_, x);
  const Deferred outflow = carried_square(site_.region.dim, flow_.faces.areas(),
                                          flow_.convective_velocity, flow_.velocity);
  balance.work -= site_.step.size * site_.problem.spec.fluid.density / 2 * outflow;
}

}  // namespace thetafsi
