#include "solvers/krylov.hpp"

#include <algorithm>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/runtime/stream.hpp"

namespace thetafsi {
namespace {

/// A first residual is seldom small enough. So it is not worth a wait to find out.
bool is_known_within(const Deferred& residual, double target) {
  return residual.is_known() && residual <= target;
}

/// Wherever a check may stand. The operations that share a launch decide how its sums are rounded,
/// and that must not depend on the CheckPlan, which a resumed run has forgotten.
void end_launch() {
  device::launch_held_work();
}

}  // namespace

ConjugateGradients::ConjugateGradients(int size, Checks checks)
    : direction_("ConjugateGradients::direction", size),
      work_("ConjugateGradients::work", size),
      residual_("ConjugateGradients::residual"),
      energy_("ConjugateGradients::energy", 1),
      product_("ConjugateGradients::product", 1),
      ratio_("ConjugateGradients::ratio", 1),
      count_("ConjugateGradients::count", 1),
      plan_(checks) {}

KrylovProgress ConjugateGradients::correct(const Operator& system, const LinearMap& precondition,
                                           Span<float> r, Span<float> z, double target,
                                           int max_iterations) {
  const Space& space = system.space();
  space.residual_norm(r, residual_);
  const Deferred start = fetch(residual_.numbers());
  if (is_known_within(start, target)) return {0, start};
  assign({0}, count_);
  precondition(r, direction_);
  space.dot(r, direction_, energy_);
  for (int launched = 1, due = plan_.iterations_for(target);; ++launched) {
    system.apply_jacobian(direction_, work_);
    space.dot(direction_, work_, product_);
    step_length(energy_, product_, residual_, target, ratio_, count_);
    space.descend({1, ratio_}, direction_, work_, z, r, residual_);
    if (launched >= std::min(due, max_iterations)) {
      const Deferred count = fetch(count_);
      const double residual = fetch(residual_.numbers());
      if (!(residual > target) || launched >= max_iterations) {
        plan_.learn(residual, static_cast<int>(count));
        return {static_cast<int>(count), residual};
      }
      due = launched + plan_.iterations_for(target / residual);
    }
    end_launch();
    precondition(r, work_);
    space.dot(r, work_, product_);
    divide(product_, energy_, ratio_);
    std::swap(energy_, product_);
    combine(1, work_, {1, ratio_}, direction_, direction_);
  }
}

FlexibleGmres::FlexibleGmres(int size, int basis_size, Checks checks)
    : basis_("FlexibleGmres::basis", size, basis_size + 1),
      directions_("FlexibleGmres::directions", size, basis_size),
      start_("FlexibleGmres::start"),
      problem_(basis_size),
      plan_(checks) {}

void FlexibleGmres::orthonormalize(const Space& space, int count, HessenbergProblem::Pass pass,
                                   double target) const {
  space.residual_dots(basis_.first(count + 1), basis_[count], problem_.products().first(count + 1));
  problem_.orthogonalize(count, pass, target);
  add_columns(basis_.first(count + 1), problem_.coefficients(), 0, basis_[count]);
}

KrylovProgress FlexibleGmres::correct(const Operator& system, const LinearMap& precondition,
                                      Span<float> r, Span<float> z, double target,
                                      int max_iterations) {
  using Pass = HessenbergProblem::Pass;
  const Space& space = system.space();
  space.residual_norm(r, start_);
  const Deferred start = fetch(start_.numbers());
  if (is_known_within(start, target)) return {0, start};
  problem_.start(start_);
  scale(start_.inverse(), r, basis_[0]);
  const int most = std::min(max_iterations, directions_.capacity());
  // Until the first check, the residual is taken to be 1.
  HessenbergProblem::Progress now{0, 1, false};
  bool takes_two_passes = false;
  do {
    // The device stops at the first vector that needs a second pass and does not get one.
    const double goal =
        takes_two_passes ? target : std::max(target, HessenbergProblem::single_pass_reduction);
    const int due = std::min(most, now.count + plan_.iterations_for(goal / now.residual));
    for (int count = now.count + 1; count <= due; ++count) {
      precondition(basis_[count - 1], directions_[count - 1]);
      system.apply_jacobian(directions_[count - 1], basis_[count]);
      orthonormalize(space, count, Pass::first, target);
      if (takes_two_passes) {
        end_launch();
        orthonormalize(space, count, Pass::second, target);
      }
      if (count < due) end_launch();
    }
    now = problem_.progress();
    if (now.needs_second_pass) {
      orthonormalize(space, now.count + 1, Pass::second, target);
      now = problem_.progress();
    }
    takes_two_passes = now.residual < HessenbergProblem::single_pass_reduction * double(start);
  } while (now.count < most && now.residual > target);

  plan_.learn(now.residual, now.count);
  if (now.count > 0) {
    problem_.solve(now.count);
    add_columns(directions_.first(now.count), problem_.solution(), 1, z);
    add_columns(basis_.first(now.count + 1), problem_.coefficients(), 0, r);
  }
  return {now.count, now.residual};
}

}  // namespace thetafsi
