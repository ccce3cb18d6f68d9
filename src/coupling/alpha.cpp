#include "coupling/alpha.hpp"

#include <algorithm>

#include "mesh/sizes.hpp"
#include "precond/added_mass.hpp"

namespace thetafsi {

namespace {

/// A larger alpha saves little. It magnifies the fluid solve's errors in the traction, and those
/// stall the iteration if the wall can shift as a whole.
constexpr double most_impedances = 20;

double hoop_stiffness(const Problem& problem) {
  const double radius = lumen_radius(problem.domain);
  return problem.wall.typical.plane_modulus() / (radius * radius);
}

double papers_alpha(const Problem& problem, double tau) {
  return wall_thickness(problem.domain) *
         (problem.wall.typical.density / tau + hoop_stiffness(problem) * tau);
}

}  // namespace

// With longer steps the formula would follow the hoop stiffness, far above the impedance of the
// wall's bending modes, and those would all but stall the iteration.
double optimal_alpha(const Problem& problem) {
  const double longest = std::sqrt(problem.wall.typical.density / hoop_stiffness(problem));
  return papers_alpha(problem, std::min(problem.spec.time.step, longest));
}

double alpha_for(const Problem& problem) {
  if (!problem.domain.is_coupled()) return 0;
  // Alpha then acts on the fluid alone, which should feel the wall's whole stiffness.
  if (uses_added_mass(problem))
    return std::min(papers_alpha(problem, problem.spec.time.step),
                    most_impedances * optimal_alpha(problem));
  const CouplingSpec& coupling = problem.spec.coupling;
  return coupling.alpha && coupling.scheme != Scheme::monolithic ? *coupling.alpha
                                                                 : optimal_alpha(problem);
}

}  // namespace thetafsi
