#include "solvers/corrector.hpp"

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// More would save a few iterations, and cost as much in passes over memory.
constexpr int remembered_solves = 16;

}  // namespace

Corrector::Corrector(const Operator& system, KrylovSettings settings)
    : system_(system),
      settings_(std::move(settings)),
      r_("Corrector::residual", system.space().size()),
      correction_("Corrector::correction", r_.size()),
      image_("Corrector::image", r_.size()),
      estimate_("Corrector::estimate", system.is_linear() ? 0 : r_.size()) {
  if (settings_.warm_start == WarmStart::on)
    history_.emplace("Corrector", system.space(), remembered_solves);
}

void Corrector::look_ahead() const {
  if (settings_.preconditioner.look_ahead) settings_.preconditioner.look_ahead();
}

void Corrector::begin_solve() {
  iterations_ = 0;
  is_first_ = true;
}

void Corrector::require_iterations(const Residual& residual, double target) const {
  if (iterations_ < settings_.max_iterations) return;
  throw solve_error(
      "the {} solve did not converge in {} iterations: its residual is {:.1e} times the target; "
      "raise solver.max_iterations or shorten time.step",
      residual.name(), iterations_, residual.norm() / target);
}

int Corrector::correct(const Residual& residual, double reduction) {
  const Preconditioner& preconditioner = settings_.preconditioner;
  if (preconditioner.update) preconditioner.update();
  const bool starts_warm = is_first_ && history_ && !preconditioner.is_nearly_exact;
  is_first_ = false;

  const Span<float> start = image_;
  residual.normalized(start);
  if (starts_warm && history_->respond(start, correction_)) {
    system_.apply_jacobian(correction_, r_);
    combine(1, start, -1, r_, r_);
  } else {
    fill(correction_, 0);
    copy(start, r_);
  }
  const auto [taken, left] =
      settings_.method->correct(system_, preconditioner.apply, r_, correction_, reduction,
                                settings_.max_iterations - iterations_);
  combine(1, start, -1, r_, image_);
  if (starts_warm) {
    // Ranks may round a correction differently, and a checkpoint keeps only the owner's.
    system_.space().sharing().agree<float>(correction_);
    history_->add<float>(image_, correction_);
  }
  iterations_ += taken;
  has_converged_ = left <= reduction;
  return taken;
}

double Corrector::growth_of_correction(const Residual& residual, double last_norm,
                                       Span<double> work) {
  if (!std::isfinite(residual.norm())) return residual.norm();
  const auto size_for = [this](Input<float> r) {
    settings_.preconditioner.apply(r, estimate_);
    return system_.space().solution_norm(estimate_);
  };
  const double norm = residual.normalized_with_foresight(work, r_);
  const Deferred next = size_for(r_);
  return norm * next / (last_norm * size_for(image_));
}

void Corrector::forget() {
  if (history_) history_->forget();
}

void Corrector::serialize(Archive& archive, const std::string& name) {
  if (history_) history_->serialize(archive, "memory." + name);
}

}  // namespace thetafsi
