#include "physics/solid.hpp"

#include "kernels/vector.hpp"
#include "physics/preconditioners.hpp"

namespace thetafsi {

Solid::Solid(const Problem& problem, double robin)
    : SubProblem(problem, Side::solid, robin),
      displacement_("Solid::displacement", vector_size_),
      displacement_change_("Solid::displacement_change", vector_size_),
      elastic_force_("Solid::elastic_force", vector_size_) {
  set_initial(problem.spec.solid.initial_displacement.components, 0, displacement_);
  operators_.apply(stiffness(), displacement_, elastic_force_);
}

Form Solid::stiffness() const {
  const SolidSpec& solid = problem_.spec.solid;
  return {solid.spring, solid.shear_modulus, solid.lame_lambda};
}

Form Solid::form_for(double delta) const {
  const Form elastic = stiffness();
  return {problem_.spec.solid.density / delta + delta * elastic.mass, delta * elastic.shear,
          delta * elastic.dilation};
}

Approximation Solid::approximate(const Form& form) const {
  return approximate_elasticity(problem_, narrow_operators_, form);
}

void Solid::add_own_terms(const Step& /*step*/) {
  add(-1, elastic_force_, right_side_);
}

double Solid::finish_own_fields(const Step& step) {
  scale(step.size, unknowns_, displacement_change_);
  add(1, displacement_change_, displacement_);
  operators_.apply(stiffness(), displacement_, work_);
  return exchange_force(step, displacement_change_, elastic_force_, work_);
}

void Solid::recall_past(double size) {
  SubProblem::recall_past(size);
  set_initial(problem_.spec.solid.initial_displacement.components, -size, displacement_change_);
  combine(1, displacement_, -1, displacement_change_, displacement_change_);
}

double Solid::energy() const {
  return SubProblem::energy() + dot(displacement_, elastic_force_) / 2;
}

void Solid::midstep_displacement(const Step& step, Span<double> result) const {
  combine(1, displacement_, step.delta(), unknowns_, result);
}

void Solid::guessed_displacement(const Step& step, Span<double> result) const {
  const double ahead = last_size_ > 0 ? step.delta() / last_size_ : 0;
  combine(1, displacement_, ahead, displacement_change_, result);
}

}  // namespace thetafsi
