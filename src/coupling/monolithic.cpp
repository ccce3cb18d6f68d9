#include "coupling/monolithic.hpp"

#include "core/errors.hpp"
#include "solvers/linear_solver.hpp"
#include "solvers/newton_solver.hpp"

namespace thetafsi {
namespace {

/// Between the sizes for the fluid's own solves, since it takes about as many iterations.
constexpr int monolithic_basis_size = 40;

/// The residual's share of coupling.tolerance, as for the inner solves of the other schemes.
constexpr double monolithic_share = 0.3;

/// The target moves a little with the solution, so we aim below it.
constexpr double monolithic_aim = 0.9;

/// A guess of zero has no scale. Reducing its residual by this much gives it one.
constexpr double first_reduction = 1e-2;

}  // namespace

Monolithic::Monolithic(CoupledState& state)
    : state_(state),
      solid_(state.solid()->field()),
      fluid_(state.fluid()->field()),
      interface_(state.interface()),
      system_(state),
      x_("Monolithic::unknowns", system_.space().size()),
      right_side_("Monolithic::right_side", x_.size()),
      on_interface_("Monolithic::on_interface", interface_.size()),
      wall_weights_("Monolithic::wall_weights", interface_.size()),
      wall_forces_(wall_weights_, interface_.sharing()),
      solver_(make_solver()) {}

std::unique_ptr<Solver> Monolithic::make_solver() {
  KrylovSettings settings{std::make_unique<FlexibleGmres>(x_.size(), monolithic_basis_size),
                          system_.preconditioner(), state_.problem().spec.solver.max_iterations,
                          WarmStart::on};
  if (system_.is_linear())
    return std::make_unique<LinearSolver>("monolithic", system_, x_, std::move(settings));
  return std::make_unique<NewtonSolver>(
      "monolithic", system_, x_, std::move(settings),
      solid_.is_linear() ? Backtracking::by_residual : Backtracking::by_correction);
}

std::optional<StepResult> Monolithic::take(const Step& step, const Acceptance& stands) {
  state_.predict(step);
  const Effort effort = solve();
  if (!stands()) return std::nullopt;
  return StepResult{effort, state_.extrapolate()};
}

double Monolithic::scale_of_solution() const {
  const auto x = system_.split(x_);
  fluid_.read_interface(x.fluid, on_interface_);
  const Interface::Scales scales =
      interface_.scales(on_interface_, x.traction, solver_->right_side_norm());
  // Long steps make the wall's rows weigh ever less, so its own forces must bound the residual too.
  interface_.integrate(x.traction, on_interface_);
  interface_.sharing().sum(on_interface_);
  const double wall =
      std::max<double>(solid_.own_force_norm(), wall_forces_.residual_norm(on_interface_));
  return std::min({scales.velocity, scales.traction, wall > 0 ? wall : scales.velocity});
}

double Monolithic::target() const {
  const CaseSpec& spec = state_.problem().spec;
  if (spec.solver.tolerance) return *spec.solver.tolerance * solver_->right_side_norm();
  return monolithic_share * spec.coupling.tolerance * scale_of_solution();
}

void Monolithic::move_mesh() {
  const PhaseClock::Scope phase(state_.clock(), "mesh");
  solid_.read_interface(solid_.unknowns(), on_interface_);
  state_.fluid()->follow_wall(on_interface_);
}

bool Monolithic::improve(int& iterations) {
  const auto x = system_.split(x_);
  const auto b = system_.split(right_side_);
  copy(solid_.unknowns(), x.solid);
  copy(fluid_.unknowns(), x.fluid);
  copy(interface_.traction(), x.traction);
  fill(on_interface_, 0);
  solid_.right_side(on_interface_, b.solid);
  fluid_.right_side(on_interface_, b.fluid);
  solver_->restart();
  const double start = solver_->begin(right_side_);

  // The scale is that of the solution, so a poor guess needs a second look.
  for (double goal = target(); !solver_->is_within(goal); goal = target()) {
    iterations +=
        solver_->reduce(goal > 0 ? monolithic_aim * goal : first_reduction * solver_->residual());
  }

  copy(x.solid, solid_.unknowns());
  copy(x.fluid, fluid_.unknowns());
  copy(x.traction, interface_.traction());
  return solver_->residual() != start;
}

Effort Monolithic::solve() {
  const PhaseClock::Scope phase(state_.clock(), "monolithic");
  if (state_.has_new_matrices() || !has_weights_) {
    has_weights_ = true;
    system_.update_diagonal();
    solid_.read_interface(solid_.space().inverse_diagonal(), wall_weights_);
    wall_forces_.set_diagonal(wall_weights_, wall_weights_);
  }
  if (state_.has_new_matrices()) solver_->forget();

  Effort effort;
  effort.sub_iterations = 1;
  int iterations = 0;
  const bool mesh_moves = state_.fluid()->mesh() != nullptr;
  if (mesh_moves) move_mesh();
  while (improve(iterations) && mesh_moves) {
    if (effort.sub_iterations >= state_.problem().spec.coupling.max_iterations) {
      throw solve_error(
          "the mesh's motion did not converge in {} monolithic solves; raise "
          "coupling.max_iterations or shorten time.step",
          effort.sub_iterations);
    }
    ++effort.sub_iterations;
    move_mesh();
  }
  effort.fluid.add(iterations);
  effort.solid.add(iterations);
  effort.residual = solver_->residual() == 0 ? 0 : solver_->residual() / scale_of_solution();
  return effort;
}

}  // namespace thetafsi
