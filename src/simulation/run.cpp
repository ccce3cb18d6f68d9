#include "simulation/run.hpp"

#include "case/errors.hpp"
#include "kernels/device.hpp"
#include "simulation/memory.hpp"
#include "simulation/output_folder.hpp"

namespace thetafsi {

Run::Run(std::shared_ptr<const CheckedCase> checked, const Simulation::Options& options)
    : checked_(std::move(checked)) {
  const PhaseClock::Scope phase(clock_, "setup");
  const bool writes = !options.output.empty();
  if (writes) check_output_folder(options.output, options.overwrite);
  device::start(options.threads);
  method_ = std::make_unique<ThetaMethod>(checked_->problem, clock_);
  probes_.emplace(checked_->probes.functionals);
  // Only now, so that a run that cannot start leaves earlier results alone.
  if (writes) {
    clear_output_folder(options.output);
    recorder_.emplace(*checked_, options.output);
  }
  record();
}

void Run::record() {
  const PhaseClock::Scope phase(clock_, "output");
  if (recorder_) recorder_->record(*method_, probes());
}

void Run::step() {
  if (failed_ || method_->finished()) {
    throw input_error("the simulation has {} and takes no more steps",
                      failed_ ? "failed" : "ended");
  }
  try {
    const device::ProfileRegion region("ThetaFSI::step");
    const Effort effort = method_->advance().effort;
    coupling_.add(effort.sub_iterations);
    fluid_.add(effort.fluid);
    solid_.add(effort.solid);
    record();
  } catch (const std::exception& error) {
    failed_ = true;
    try {
      if (recorder_) recorder_->conclude({summary(), error.what(), notes()});
    } catch (const Error&) {
      // The first failure is the one to report.
    }
    throw;
  }
  if (recorder_ && method_->finished()) recorder_->conclude({summary(), "", notes()});
}

std::vector<double> Run::probes() const {
  return probes_->read(method_->fluid(), method_->solid());
}

std::vector<std::string> Run::notes() const {
  if (method_->damped_start().empty()) return {};
  return {method_->damped_start() + ", so the first two steps use theta = 1 to avoid ringing"};
}

Summary Run::summary() const {
  Summary summary;
  summary.steps = method_->last().number;
  summary.unknowns = checked_->problem.domain.unknowns();
  summary.backend = device::start().backend;
  summary.threads = device::start().threads;
  summary.alpha = method_->alpha();
  summary.coupling = {coupling_.mean(), coupling_.most};
  summary.fluid = {fluid_.mean(), fluid_.most};
  summary.solid = {solid_.mean(), solid_.most};
  summary.fluid_preconditioner = method_->fluid().preconditioner_description();
  summary.solid_preconditioner = method_->solid().preconditioner_description();
  summary.wall_seconds =
      checked_->seconds +
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  summary.peak_memory_mb = peak_memory_mb();
  summary.seconds_by_phase = clock_.seconds();
  summary.seconds_by_phase["input"] = checked_->seconds;
  return summary;
}

}  // namespace thetafsi
