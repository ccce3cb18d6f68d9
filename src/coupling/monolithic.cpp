#include "coupling/monolithic.hpp"

namespace thetafsi {
namespace {

constexpr int monolithic_basis_size = 40;

/// The residual's share of coupling.tolerance, as for the inner solves of the other schemes.
constexpr double monolithic_share = 0.3;

}  // namespace

CoupledSystem::CoupledSystem(const Parts& parts)
    : parts_(parts),
      diagonal_(
          "CoupledSystem::diagonal",
          parts.solid.unknowns().size() + parts.fluid.unknowns().size() + parts.interface.size()),
      inverse_diagonal_("CoupledSystem::inverse_diagonal", diagonal_.size()),
      wide_work_("CoupledSystem::wide_work", parts.interface.size(), 3),
      work_("CoupledSystem::work", parts.interface.size(), 3),
      fluid_residual_("CoupledSystem::fluid_residual", parts.fluid.unknowns().size()) {}

void CoupledSystem::update_diagonal() {
  const Blocks<float> diagonal = split(diagonal_);
  const Blocks<float> inverse = split(inverse_diagonal_);
  copy(parts_.solid.diagonal(), diagonal.solid);
  copy(parts_.fluid.diagonal(), diagonal.fluid);
  copy(parts_.solid.inverse_diagonal(), inverse.solid);
  copy(parts_.fluid.inverse_diagonal(), inverse.fluid);
  // The last unknown and the last residual are both tractions, so they share their weights.
  copy(parts_.interface.traction_weights(), diagonal.traction);
  copy(parts_.interface.traction_weights(), inverse.traction);
}

template <class T>
void CoupledSystem::apply(Input<T> x, Span<T> y, const Columns<T>& work) const {
  const double alpha = parts_.interface.alpha();
  const Blocks<const T> in = split(x);
  const Blocks<T> out = split(y);
  const Span<T> xi = work[0];
  const Span<T> u = work[1];
  const Span<T> forces = work[2];
  parts_.solid.read_interface(in.solid, xi);
  parts_.fluid.read_interface(in.fluid, u);
  combine(alpha, u, -alpha, xi, out.traction);

  parts_.solid.multiply(in.solid, out.solid);
  combine(alpha, u, -1, in.traction, u);
  parts_.interface.integrate(u, forces);
  parts_.solid.add_on_interface(-1, forces, out.solid);

  parts_.fluid.multiply(in.fluid, out.fluid);
  combine(alpha, xi, 1, in.traction, xi);
  parts_.interface.integrate(xi, forces);
  parts_.fluid.add_on_interface(-1, forces, out.fluid);
}

template void CoupledSystem::apply(Input<float>, Span<float>, const Columns<float>&) const;
template void CoupledSystem::apply(Input<double>, Span<double>, const Columns<double>&) const;

void CoupledSystem::precondition(Input<float> r, Span<float> z) const {
  const double alpha = parts_.interface.alpha();
  const Blocks<const float> in = split(r);
  const Blocks<float> out = split(z);
  const Span<float> xi = work_[0];
  const Span<float> u = work_[1];
  const Span<float> forces = work_[2];
  parts_.solid.precondition(in.solid, out.solid);
  parts_.solid.read_interface(out.solid, xi);

  parts_.interface.integrate(xi, forces);
  copy(in.fluid, fluid_residual_);
  parts_.fluid.add_on_interface(alpha, forces, fluid_residual_);
  parts_.fluid.precondition(fluid_residual_, out.fluid);
  parts_.fluid.read_interface(out.fluid, u);

  combine(alpha, xi, -alpha, u, out.traction);
  add(1, in.traction, out.traction);
}

bool CoupledSystem::is_linear() const {
  return parts_.solid.is_linear() && parts_.fluid.is_linear();
}

void CoupledSystem::prepare_correction() const {
  parts_.solid.prepare_correction();
  parts_.fluid.prepare_correction();
}

void CoupledSystem::restore_constraints(Span<double> x) const {
  parts_.solid.restore_constraints(split(x).solid);
  parts_.fluid.restore_constraints(split(x).fluid);
}

Monolithic::Monolithic(const Parts& parts)
    : parts_(parts),
      system_(parts),
      x_("Monolithic::unknowns", system_.size()),
      right_side_("Monolithic::right_side", system_.size()),
      on_interface_("Monolithic::on_interface", parts.interface.size()),
      wall_weights_("Monolithic::wall_weights", parts.interface.size()),
      solver_("monolithic", system_, x_,
              std::make_unique<FlexibleGmres>(system_.size(), monolithic_basis_size),
              parts.spec.solver.max_iterations, true) {}

double Monolithic::scale_of_solution() const {
  const auto x = system_.split(x_);
  parts_.fluid.read_interface(x.fluid, on_interface_);
  const Interface::Scales scales =
      parts_.interface.scales(on_interface_, x.traction, solver_.right_side_norm());
  // Long steps make the wall's rows weigh ever less, so its own forces must bound the residual too.
  parts_.interface.integrate(x.traction, on_interface_);
  const double wall = std::max(parts_.solid.own_force_norm(), norm(wall_weights_, on_interface_));
  return std::min({scales.velocity, scales.traction, wall > 0 ? wall : scales.velocity});
}

Effort Monolithic::solve(const Step& /*step*/, bool matrix_changed) {
  const PhaseClock::Scope phase(parts_.clock, "monolithic");
  if (matrix_changed || !has_weights_) {
    has_weights_ = true;
    system_.update_diagonal();
    parts_.solid.read_interface(parts_.solid.inverse_diagonal(), wall_weights_);
  }
  const auto x = system_.split(x_);
  const auto b = system_.split(right_side_);
  copy(parts_.solid.unknowns(), x.solid);
  copy(parts_.fluid.unknowns(), x.fluid);
  copy(parts_.interface.traction(), x.traction);
  fill(on_interface_, 0);
  parts_.solid.right_side(on_interface_, b.solid);
  parts_.fluid.right_side(on_interface_, b.fluid);
  solver_.restart(matrix_changed);
  solver_.begin(right_side_);

  // The scale is that of the solution, so a poor guess needs a second look.
  const auto target = [this] {
    if (const auto& tolerance = parts_.spec.solver.tolerance) {
      return *tolerance * solver_.right_side_norm();
    }
    return monolithic_share * parts_.spec.coupling.tolerance * scale_of_solution();
  };
  int iterations = 0;
  for (double goal = target(); !solver_.is_within(goal); goal = target()) {
    iterations += solver_.reduce(goal > 0 ? 0.9 * goal : 1e-2 * solver_.residual());
  }

  copy(x.solid, parts_.solid.unknowns());
  copy(x.fluid, parts_.fluid.unknowns());
  copy(x.traction, parts_.interface.traction());
  Effort effort;
  effort.sub_iterations = 1;
  effort.fluid.add(iterations);
  effort.solid.add(iterations);
  effort.residual = solver_.residual() == 0 ? 0 : solver_.residual() / scale_of_solution();
  return effort;
}

}  // namespace thetafsi
