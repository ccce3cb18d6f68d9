#include "physics/fluid.hpp"

#include <cmath>

#include "physics/preconditioners.hpp"

namespace thetafsi {
namespace {

constexpr double shortest_pressure_step = 0.1;

}  // namespace

Fluid::Fluid(const Problem& problem, double robin)
    : SubProblem(problem, Side::fluid, robin),
      pressures_("Fluid::pressures", region_.vertex_count()),
      pressure_("Fluid::pressure", region_.vertex_count()) {
  const Value& source = problem.spec.fluid.divergence;
  if (!source.is_zero()) divergence_ = Load::divergence(region_, source);
}

Form Fluid::form_for(double delta) const {
  const FluidSpec& fluid = problem_.spec.fluid;
  return {fluid.density / delta, fluid.viscosity};
}

Approximation Fluid::approximate(const Form& form) const {
  return approximate_stokes(problem_, narrow_operators_, form);
}

void Fluid::add_own_terms(const Step& step) {
  const Span<double> continuity = right_side_.after(vector_size_);
  if (divergence_) {
    divergence_->add_to(step.middle(), load_.after(vector_size_));
    copy(load_.after(vector_size_), continuity);
  } else {
    // This asks for div u^{n+1} = 0. It equals div u^{n+theta} = 0 in exact arithmetic, but keeps
    // the errors of inexact solves from piling up in an undamped, alternating divergence.
    scale(1 - step.theta, momentum_.after(vector_size_), continuity);
  }
}

void Fluid::extrapolate_guess(const Step& step) {
  SubProblem::extrapolate_guess(step);
  pressures_.extrapolate(step.middle(), unknowns_.after(vector_size_));
}

double Fluid::finish_own_fields(const Step& step) {
  // The pressure of a very short step is mostly the impulse that removes what the last solve left
  // of the constraints. The line through the two steps before it is as accurate as ever.
  if (step.size > shortest_pressure_step * last_size_) {
    pressures_.record(step.middle(), unknowns_.after(vector_size_));
  }
  pressures_.extrapolate(step.end, pressure_);

  const Span<double> u = unknowns_.first(vector_size_);
  const Span<double> viscous_force = work_.first(vector_size_);
  operators_.apply({0, problem_.spec.fluid.viscosity}, u, viscous_force);
  return step.size * dot(u, viscous_force);
}

bool Fluid::starts_with_right_divergence() const {
  const Span<double> error = work_.after(vector_size_);
  scale(-1, momentum_.after(vector_size_), error);
  if (divergence_) divergence_->add_to(0, error);
  // A flux through one cell is about the speed times the cell's size to the power dim - 1.
  const double cell_size = std::pow(region_.volume() / region_.cell_count(), 1.0 / region_.dim);
  const double flux = std::sqrt(dot(velocity(), velocity())) * std::pow(cell_size, region_.dim - 1);
  return std::sqrt(dot(error, error)) <= 1e-10 * flux;
}

}  // namespace thetafsi
