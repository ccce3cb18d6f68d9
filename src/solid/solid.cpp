#include "solid/solid.hpp"

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {
namespace {

/// The supports' matrix, with these factors on their stiffness and their damping.
HostMatrix support_matrix(const Problem& problem, double of_stiffness, double of_damping) {
  const Region& region = problem.domain.regions.solid;
  std::vector<double> weights(region.faces.size());
  for (int face = 0; face < length(weights); ++face) {
    if (const BoundarySpec* boundary = problem.boundary_at(Side::solid, face)) {
      weights[face] = of_stiffness * boundary->stiffness + of_damping * boundary->damping;
    }
  }
  return assemble_face_mass(region, weights);
}

}  // namespace

Solid::Solid(const Problem& problem, double robin)
    : SubProblem(problem, Side::solid, robin),
      displacement_("Solid::displacement", vector_size_),
      displacement_change_("Solid::displacement_change", vector_size_),
      elastic_force_("Solid::elastic_force", vector_size_) {
  set_initial(problem.spec.solid.initial_displacement.components, 0, displacement_);
  const HostMatrix springs = support_matrix(problem, 1, 0);
  const HostMatrix dampers = support_matrix(problem, 0, 1);
  supports_ = {{"Solid::springs", springs}, {"Solid::dampers", dampers}};
  narrow_supports_ = {{"Solid::springs", springs}, {"Solid::dampers", dampers}};
  Solid::compute_elastic_force(elastic_force_);
}

void Solid::compute_elastic_force(Span<double> force) const {
  operators_.apply(stiffness(), displacement_, force);
  supports_.stiffness.add(1, displacement_, force);
}

Form Solid::stiffness() const {
  const SolidSpec& solid = problem_.spec.solid;
  return {solid.spring, solid.material.moduli.shear, solid.material.moduli.lame_lambda};
}

Form Solid::form_for(double delta) const {
  const Form elastic = stiffness();
  return {problem_.spec.solid.density / delta + delta * elastic.mass, delta * elastic.shear,
          delta * elastic.lame_lambda};
}

Approximation Solid::approximate(const CellOperators<float>& operators, const Form& form,
                                 double delta) const {
  return approximate_elasticity(problem_, operators, form, support_matrix(problem_, delta, 1));
}

void Solid::add_boundary_terms(Input<double> x, Span<double> y) const {
  supports_.stiffness.add(step_.delta(), x, y);
  supports_.damping.add(1, x, y);
}

void Solid::add_boundary_terms(Input<float> x, Span<float> y) const {
  narrow_supports_.stiffness.add(step_.delta(), x, y);
  narrow_supports_.damping.add(1, x, y);
}

void Solid::add_own_terms(const Step& /*step*/) {
  add(-1, elastic_force_, right_side_);
}

void Solid::finish_own_fields(const Step& step, EnergyBalance& balance) {
  if (!supports_.damping.empty()) {
    fill(work_, 0);
    supports_.damping.add(1, unknowns_, work_);
    balance.dissipation += step.size * dot(unknowns_, work_);
  }
  scale(step.size, unknowns_, displacement_change_);
  add(1, displacement_change_, displacement_);
  compute_elastic_force(work_);
  balance.dissipation += replace_force(step, displacement_change_, elastic_force_, work_);
}

void Solid::serialize(Archive& archive) {
  SubProblem::serialize(archive);
  archive.field("solid.displacement", displacement_);
  archive.field("solid.displacement_change", displacement_change_);
  if (archive.is_reading()) compute_elastic_force(elastic_force_);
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
