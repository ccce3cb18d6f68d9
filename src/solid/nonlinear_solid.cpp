#include "solid/nonlinear_solid.hpp"

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {

NonlinearSolid::NonlinearSolid(const Problem& problem, double robin)
    : NonlinearSolid(problem, robin, CellBatches(straight_table_of(problem.domain.regions.solid))) {
}

NonlinearSolid::NonlinearSolid(const Problem& problem, double robin, const CellBatches& cells)
    : Solid(problem, robin),
      undeformed_("NonlinearSolid::undeformed", positions_of(region_)),
      cells_(straight_table_of(region_), problem.wall_blocks(), undeformed_),
      guard_(problem.domain, Side::solid, cells),
      robin_(problem.domain, Side::solid),
      narrow_robin_(problem.domain, Side::solid),
      moved_("NonlinearSolid::moved", vector_size_),
      stress_force_("NonlinearSolid::stress_force", vector_size_) {
  if (factorizes(problem)) factors_ = tangent_factors(problem, Side::solid, robin);
  NonlinearSolid::compute_elastic_force(elastic_force_);
}

Input<double> NonlinearSolid::positions_after(double time, Input<double> velocity) const {
  combine(1, displacement_, time, velocity, moved_);
  add(1, undeformed_, moved_);
  return moved_;
}

void NonlinearSolid::compute_elastic_force(Span<double> force) const {
  const double strain_energy = cells_.elastic_forces(displacement_, stress_force_);
  operators_.apply({stiffness().mass}, displacement_, force);
  supports_.stiffness.add(1, displacement_, force);
  stored_energy_ = strain_energy + dot(displacement_, force) / 2;
  add(1, stress_force_, force);
}

double NonlinearSolid::energy() const {
  return dot(velocity_, momentum_) / 2 + stored_energy_;
}

void NonlinearSolid::apply_form(const Form& form, Input<double> x, Span<double> y) const {
  combine(1, displacement_, step_.delta(), x, moved_);
  cells_.linearize(form.mass, x, moved_, y);
  add(-1, stress_force_, y);
  robin_.add(form.robin, x, y);
}

void NonlinearSolid::apply_form(const Form& form, Input<float> x, Span<float> y) const {
  cells_.apply_jacobian(form.mass, step_.delta(), x, y);
  narrow_robin_.add(form.robin, x, y);
}

void NonlinearSolid::add_load_change(Input<double> velocity, double factor, Span<double> y) const {
  face_loads_.add_following(step_.middle(), positions_after(step_.delta(), velocity), factor, y);
  face_loads_.add_following(step_.middle(), load_positions(), -factor, y);
}

// The derivative leaves out that pressures turn with their faces, and so stays symmetric.
void NonlinearSolid::add_boundary_terms(Input<double> x, Span<double> y) const {
  Solid::add_boundary_terms(x, y);
  add_load_change(x, -1, y);
}

Approximation NonlinearSolid::approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const {
  if (!factors_) return Solid::approximate(operators, form, delta);
  return approximate_by(factors_, assemble_diagonal(region_, form));
}

void NonlinearSolid::prepare_correction() const {
  if (!factors_) return;
  factors_->follow(
      [this](Input<float> x, Span<float> y) {
        apply_form(form_, x, y);
        Solid::add_boundary_terms(x, y);
      },
      step_.delta());
}

double NonlinearSolid::base_norm() const {
  return norm(diagonal(), displacement_) / step_.delta();
}

// A long step towards a steady state may have covered the whole way. Going on at that speed would
// then start Newton's method far beyond it, so rest is tried too.
void NonlinearSolid::extrapolate_guess(const Step& step, double ahead) {
  const auto residual_of_guess = [this] {
    impose_constraints();
    multiply(unknowns_, work_);
    add(-1, right_side_, work_);
    projection_.apply(work_);
    return norm(inverse_diagonal(), work_);
  };
  Solid::extrapolate_guess(step, ahead);
  if (step.theta < 1) return;
  const double extrapolated = residual_of_guess();
  fill(unknowns_, 0);
  if (extrapolated < residual_of_guess()) Solid::extrapolate_guess(step, ahead);
}

void NonlinearSolid::check_end(const Step& step) const {
  guard_.check(positions_after(step.size, unknowns_));
}

void NonlinearSolid::finish_own_fields(const Step& step, EnergyBalance& balance) {
  fill(work_, 0);
  add_load_change(unknowns_, 1, work_);
  balance.work += step.size * dot(unknowns_, work_);
  Solid::finish_own_fields(step, balance);
}

void NonlinearSolid::serialize_preconditioner(Archive& archive) {
  Solid::serialize_preconditioner(archive);
  if (factors_) factors_->serialize(archive, "memory.solid.factors");
}

}  // namespace thetafsi
