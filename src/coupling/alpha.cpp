#include "coupling/alpha.hpp"

#include <algorithm>

#include "mesh/sizes.hpp"
#include "precond/added_mass.hpp"

namespace thetafsi {

namespace {

/// A larger alpha saves little. It magnifies the fluid solve's errors in the traction, and those
/// stall the iteration if the wall can shift as a whole.
constexpr double most_impedances = 20;

enum class Cap { off, on };

double papers_alpha(const Problem& problem, Cap cap) {
  const Domain& domain = problem.domain;
  // A channel in 2D, and a cylinder in an annulus in 3D.
  const double radius = lumen_radius(domain);
  const double layer = domain.regions.solid.volume() / interface_area(domain);
  const double thickness =
      domain.dim() == 2 ? layer : std::sqrt(radius * (radius + 2 * layer)) - radius;

  const SolidSpec& solid = problem.spec.solid;
  const auto [mu, lambda] = solid.material.small_strain_moduli();
  const double plane_modulus = 4 * mu * (lambda + mu) / (lambda + 2 * mu);
  const double beta = plane_modulus / (radius * radius);
  const double step = problem.spec.time.step;
  const double tau = cap == Cap::on ? std::min(step, std::sqrt(solid.density / beta)) : step;
  return thickness * (solid.density / tau + beta * tau);
}

}  // namespace

// With longer steps the formula would follow the hoop stiffness, far above the impedance of the
// wall's bending modes, and those would all but stall the iteration.
double optimal_alpha(const Problem& problem) {
  return papers_alpha(problem, Cap::on);
}

double alpha_for(const Problem& problem) {
  if (!problem.domain.is_coupled()) return 0;
  // Alpha then acts on the fluid alone, which should feel the wall's whole stiffness.
  if (uses_added_mass(problem))
    return std::min(papers_alpha(problem, Cap::off), most_impedances * optimal_alpha(problem));
  const CouplingSpec& coupling = problem.spec.coupling;
  return coupling.alpha && coupling.scheme != Scheme::monolithic ? *coupling.alpha
                                                                 : optimal_alpha(problem);
}

}  // namespace thetafsi
