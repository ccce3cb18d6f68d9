#include "coupling/partitioned.hpp"

#include <limits>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// An iteration whose residual has grown this much will not come back.
constexpr double divergent_growth = 1e10;

constexpr int anderson_columns = 48;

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

Partitioned::Partitioned(const Parts& parts)
    : parts_(parts),
      coupling_(parts.spec.coupling),
      size_(parts.interface.size()),
      solid_(Side::solid, parts),
      fluid_(Side::fluid, parts),
      iterate_("Partitioned::iterate", 2L * size_),
      image_("Partitioned::image", 2L * size_),
      solid_velocity_("Partitioned::solid_velocity", size_),
      solid_traction_("Partitioned::solid_traction", size_),
      work_("Partitioned::work", 2L * size_) {
  if (coupling_.scheme == Scheme::loose) return;
  if (coupling_.acceleration == Acceleration::anderson) {
    anderson_.emplace(parts.interface.weights(), anderson_columns);
  }
  if (coupling_.criterion == Criterion::increment) increments_.emplace(parts.fluid, parts.solid);
}

void Partitioned::sweep(const InnerAccuracy& accuracy, Effort& effort) {
  const double alpha = parts_.interface.alpha();
  const double solid_alpha = solid_robin(coupling_.scheme, alpha);
  const Span<double> u = iterate_.first(size_);
  const Span<double> lambda = iterate_.after(size_);
  const Span<double> data = work_.first(size_);

  combine(solid_alpha, u, -1, lambda, data);
  effort.solid.add(solid_.solve(data, accuracy, solid_velocity_));
  combine(solid_alpha, solid_velocity_, -1, data, solid_traction_);

  if (parts_.fluid.mesh() != nullptr) {
    const PhaseClock::Scope phase(parts_.clock, "mesh");
    parts_.fluid.follow_wall(solid_velocity_);
    fluid_.restart();
  }

  // Algorithm 1 gives the fluid its own last traction; Robin-Robin gives it the wall's.
  combine(alpha, solid_velocity_, 1,
          coupling_.scheme == Scheme::robin_robin ? solid_traction_ : lambda, data);
  effort.fluid.add(fluid_.solve(data, accuracy, image_.first(size_)));
  combine(1, data, -alpha, image_.first(size_), image_.after(size_));
  ++effort.sub_iterations;
}

Interface::Scales Partitioned::scales_of(Span<double> state) const {
  return parts_.interface.scales(state.first(size_), state.after(size_),
                                 std::hypot(fluid_.right_side_norm(), solid_.right_side_norm()));
}

double Partitioned::interface_residual(const Interface::Scales& scales) const {
  combine(1, solid_velocity_, -1, image_.first(size_), work_.first(size_));
  combine(1, solid_traction_, -1, image_.after(size_), work_.after(size_));
  return relative_size(work_, scales);
}

InnerAccuracy Partitioned::accuracy_for(const Interface::Scales& scales,
                                        double coupling_residual) const {
  const bool follows = anderson_ && !increments_;
  const double relative = coupling_.tolerance * (follows ? inner_share : exact_inner_share);
  const double smaller = std::min(scales.velocity, scales.traction);
  const auto [forcing, largest_share] = parts_.interface.dim() == 2 ? tight : loose;
  return {smaller > 0 ? relative * smaller : infinity, relative,
          follows ? forcing * tightening_ : 0, coupling_residual, largest_share * tightening_};
}

double Partitioned::relative_size(Span<double> change, const Interface::Scales& scales) const {
  const double velocity = norm(parts_.interface.velocity_weights(), change.first(size_));
  const double traction = norm(parts_.interface.traction_weights(), change.after(size_));
  if (velocity + traction == 0) return 0;
  return std::max(velocity / scales.velocity, traction / scales.traction);
}

void Partitioned::begin_step(const Step& step, bool matrix_changed) {
  solid_.begin_step(matrix_changed);
  fluid_.begin_step(matrix_changed);
  parts_.fluid.read_interface(parts_.fluid.unknowns(), iterate_.first(size_));
  copy(parts_.interface.traction(), iterate_.after(size_));
  if (anderson_ && matrix_changed) anderson_->forget();
  if (anderson_) anderson_->begin_step();
  if (increments_) increments_->begin_step(step);
  tightening_ = std::min(1.0, tightening_ * tightening_recovery);
}

void Partitioned::advance_iterate() {
  if (!anderson_) {
    copy(image_, iterate_);
    return;
  }
  anderson_->observe(iterate_, image_);
  anderson_->propose(iterate_);
}

bool Partitioned::has_converged(double residual, const Interface::Scales& scales,
                                const InnerAccuracy& accuracy) const {
  if (coupling_.scheme == Scheme::loose) return true;
  if (increments_) return residual <= coupling_.tolerance;
  if (residual > residual_share * coupling_.tolerance || !solid_.is_accurate(accuracy) ||
      !fluid_.is_accurate(accuracy)) {
    return false;
  }
  // Where the iteration is slow, a small residual can hide a large error. The step that the
  // acceleration would take next estimates that error.
  combine(1, iterate_, -1, image_, work_);
  return relative_size(work_, scales) <= coupling_.tolerance;
}

Error Partitioned::failure(const char* how, const Effort& effort) const {
  const char* mend = anderson_ ? "raise coupling.max_iterations or shorten time.step"
                               : "try coupling.acceleration = \"anderson\"";
  if (effort.residual < 1e-12) mend = "that is rounding error, so raise coupling.tolerance";
  return solve_error("the coupling {} {} sub-iterations, with a residual of {:.1e}; {}", how,
                     effort.sub_iterations, effort.residual, mend);
}

void Partitioned::serialize(Archive& archive) {
  archive.numbers("memory.caution", tightening_);
  solid_.serialize(archive);
  fluid_.serialize(archive);
  if (anderson_) anderson_->serialize(archive);
}

Effort Partitioned::solve(const Step& step, bool matrix_changed) {
  begin_step(step, matrix_changed);
  Effort effort;
  InnerAccuracy accuracy = accuracy_for(scales_of(iterate_), infinity);
  double milestone = infinity;
  int since_milestone = 0;
  while (true) {
    sweep(accuracy, effort);
    combine(1, image_, -1, iterate_, work_);
    const double change = norm(parts_.interface.weights(), work_);
    const Interface::Scales scales = scales_of(image_);
    effort.residual = increments_ ? increments_->largest(step) : interface_residual(scales);

    if (change <= milestone / 2) {
      milestone = change;
      since_milestone = 0;
    } else if (anderson_ && ++since_milestone % patience == 0 &&
               tightening_ > greatest_tightening) {
      tightening_ /= 10;
      anderson_->forget_earlier_steps();
    }
    accuracy = accuracy_for(scales, change);
    advance_iterate();

    if (has_converged(effort.residual, scales, accuracy)) break;
    if (milestone > 0 && change > divergent_growth * milestone) {
      throw failure("diverged after", effort);
    }
    if (effort.sub_iterations >= coupling_.max_iterations) {
      throw failure("did not converge in", effort);
    }
  }
  copy(image_.after(size_), parts_.interface.traction());
  return effort;
}

}  // namespace thetafsi
