#include "coupling/sub_iterations.hpp"

#include <limits>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// An iteration whose residual has grown this much will not come back.
constexpr double divergent_growth = 1e10;

/// The differences of several steps, of about ten sub-iterations each.
constexpr int anderson_columns = 48;

/// With the added mass a step takes about four, and what earlier steps learnt is mostly the error
/// of their inner solves.
constexpr int burdened_anderson_columns = 16;

/// What is left of the residual drives the wall's fastest modes in every step, and the midpoint
/// rule never damps them. So we stop at this share of the tolerance.
constexpr double residual_share = 0.5;

/// The inner solves' share of the tolerance: in general, and where the iteration is the paper's,
/// which assumes that they are exact.
constexpr double inner_share = 0.3;
constexpr double exact_inner_share = 0.01;

struct Looseness {
  double forcing;
  double largest_share;
};

/// See InnerAccuracy. With a forcing of 0.1, the inner errors derail the acceleration. The tight
/// pair takes about as few sub-iterations as exact solves do, for a quarter more Krylov
/// iterations. 2D uses it, so that the count is the same whether or not a run factorises.
constexpr Looseness tight{0.001, 0.01};
constexpr Looseness loose{0.01, 0.2};

/// If this many sub-iterations do not halve the residual, the inner solves get ten times tighter
/// and the acceleration starts afresh. That wears off over the next steps.
constexpr int patience = 6;
constexpr double greatest_tightening = 1e-3;
constexpr double tightening_recovery = 1.5;

}  // namespace

SubIterations::SubIterations(const CoupledState& state, const InterfaceValues& values,
                             RobinSolver& solid, RobinSolver& fluid)
    : state_(state),
      interface_(state.interface()),
      coupling_(state.problem().spec.coupling),
      is_burdened_(state.solid()->added_mass() != nullptr),
      values_(values),
      solid_(solid),
      fluid_(fluid) {
  if (coupling_.scheme == Scheme::loose) return;
  if (coupling_.acceleration == Acceleration::anderson)
    anderson_.emplace(interface_.pairs(),
                      is_burdened_ ? burdened_anderson_columns : anderson_columns);
  if (coupling_.criterion == Criterion::increment)
    increments_.emplace(*state.fluid(), *state.solid());
}

void SubIterations::begin_step() {
  const Field& flow = state_.fluid()->field();
  flow.read_interface(flow.unknowns(), values_.guess.velocity);
  copy(interface_.traction(), values_.guess.traction);
  if (anderson_ && (is_burdened_ || state_.has_new_matrices())) anderson_->forget();
  if (anderson_) anderson_->begin_step();
  if (increments_) increments_->begin_step();
  tightening_ = std::min(1.0, tightening_ * tightening_recovery);
  set_accuracy(scales_of(values_.guess), infinity);
  count_ = since_milestone_ = 0;
  milestone_ = infinity;
}

bool SubIterations::have_converged() {
  ++count_;
  const Deferred change = interface_.pairs().residual_norm(values_.fluid.both, values_.guess.both);
  const Gap gap = gap_between(values_.wall, values_.fluid);
  const Interface::Scales scales = scales_of(values_.fluid);
  residual_ = increments_ ? increments_->largest() : gap.relative_to(scales);
  tighten_if_stalled(change);
  set_accuracy(scales, change);
  advance_guess();

  if (meets_tolerance(scales)) return true;
  if (milestone_ > 0 && change > divergent_growth * milestone_) throw failure("diverged after");
  if (count_ >= coupling_.max_iterations) throw failure("did not converge in");
  return false;
}

void SubIterations::tighten_if_stalled(double change) {
  if (change <= milestone_ / 2) {
    milestone_ = change;
    since_milestone_ = 0;
  } else if (anderson_ && ++since_milestone_ % patience == 0 && tightening_ > greatest_tightening) {
    tightening_ /= 10;
    anderson_->forget_earlier_steps();
  }
}

void SubIterations::set_accuracy(const Interface::Scales& scales, double change) {
  const bool is_inexact = anderson_ && !increments_;
  const double smaller = std::min(scales.velocity, scales.traction);
  const auto [forcing, largest_share] = interface_.dim() == 2 ? tight : loose;
  accuracy_.relative = coupling_.tolerance * (is_inexact ? inner_share : exact_inner_share);
  accuracy_.absolute = smaller > 0 ? accuracy_.relative * smaller : infinity;
  accuracy_.forcing = is_inexact ? forcing * tightening_ : 0;
  accuracy_.coupling_residual = change;
  accuracy_.largest_share = largest_share * tightening_;
}

void SubIterations::advance_guess() {
  // The added mass expects a guess that the fluid has answered, which the prediction is not.
  if (!anderson_ || (is_burdened_ && count_ == 1)) {
    copy(values_.fluid.both, values_.guess.both);
    return;
  }
  anderson_->observe(values_.guess.both, values_.fluid.both);
  anderson_->propose(values_.guess.both);
}

bool SubIterations::meets_tolerance(const Interface::Scales& scales) {
  if (coupling_.scheme == Scheme::loose) return true;
  if (increments_) return residual_ <= coupling_.tolerance;
  if (residual_ > residual_share * coupling_.tolerance || !solid_.is_accurate(accuracy_) ||
      !fluid_.is_accurate(accuracy_))
    return false;
  // Where the iteration is slow, a small residual can hide a large error. The step that the
  // acceleration would take next estimates that error.
  if (gap_between(values_.guess, values_.fluid).relative_to(scales) > coupling_.tolerance)
    return false;
  solid_.confirm();
  fluid_.confirm();
  return solid_.is_accurate(accuracy_) && fluid_.is_accurate(accuracy_);
}

Interface::Scales SubIterations::scales_of(const InterfacePair& pair) const {
  return interface_.scales(pair.velocity, pair.traction,
                           std::hypot(fluid_.right_side_norm(), solid_.right_side_norm()));
}

SubIterations::Gap SubIterations::gap_between(const InterfacePair& a,
                                              const InterfacePair& b) const {
  return {interface_.velocities().residual_norm(a.velocity, b.velocity),
          interface_.tractions().residual_norm(a.traction, b.traction)};
}

double SubIterations::Gap::relative_to(const Interface::Scales& scales) const {
  if (velocity + traction == 0) return 0;
  return std::max<double>(velocity / scales.velocity, traction / scales.traction);
}

Error SubIterations::failure(const char* how) const {
  const char* mend = anderson_ ? "raise coupling.max_iterations or shorten time.step"
                               : "try coupling.acceleration = \"anderson\"";
  if (residual_ < 1e-12) mend = "that is rounding error, so raise coupling.tolerance";
  return solve_error("the coupling {} {} sub-iterations, with a residual of {:.1e}; {}", how,
                     count_, residual_, mend);
}

void SubIterations::serialize(Archive& archive) {
  archive.numbers("memory.caution", tightening_);
  if (anderson_ && !is_burdened_) anderson_->serialize(archive);
}

}  // namespace thetafsi
