#include "simulation/run.hpp"

#include <malloc.h>

#include "core/errors.hpp"
#include "core/host_threads.hpp"
#include "io/rank_archives.hpp"
#include "kernels/runtime/device.hpp"
#include "simulation/field_parts.hpp"
#include "simulation/identity.hpp"

namespace thetafsi {
namespace {

/// Little is lost in a crash, and even a large case spends little of its time on writing.
constexpr std::chrono::minutes usual_checkpoint_interval(3);

OutputFolder::Use use_of(const Simulation::Options& options) {
  if (options.resume && options.overwrite)
    throw input_error("choose --resume or --overwrite, not both");
  if (options.resume) return OutputFolder::Use::resume;
  return options.overwrite ? OutputFolder::Use::overwrite : OutputFolder::Use::fresh;
}

/// What is whole during set-up would stay in the heap of every rank.
void return_set_up_memory(const Ranks& ranks) {
  if (ranks.are_several()) malloc_trim(0);
}

template <class Task>
bool succeeds(const Task& task) {
  try {
    task();
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

Run::Run(std::shared_ptr<const CheckedCase> checked, const Simulation::Options& options,
         const PrestressProgress& progress, const std::optional<Capacity>& capacity,
         const Ranks& ranks)
    : ranks_(ranks), whole_(std::move(checked)), checked_(whole_) {
  const PhaseClock::Scope phase(clock_, "setup");
  require_same_on_all(ranks_, whole_->problem, options.output);
  std::unique_ptr<CheckpointReader> checkpoint;
  ranks_.on_first([&] { checkpoint = open_folder(options); });
  const bool resumes = ranks_.any(checkpoint != nullptr);
  ranks_.together([&] {
    const int threads = threads_for(ranks_, options.threads);
    device::start(threads);
    choose_host_threads(threads);
    require_memory(whole_->problem, capacity ? *capacity : capacity_of_machine(ranks_));
  });
  set_up(resumes, progress);
  if (options.output.empty()) return;

  // Files change only from here on, so that a run that cannot start leaves earlier results alone.
  recorder_.emplace(*checked_, wall_shear(), options.output);
  if (resumes) {
    BroadcastArchive records(checkpoint.get(), ranks_);
    resume(records);
  } else {
    start_anew();
  }
}

std::unique_ptr<CheckpointReader> Run::open_folder(const Simulation::Options& options) {
  if (options.output.empty()) return nullptr;
  folder_.emplace(options.output, use_of(options));
  auto checkpoint = options.resume ? folder_->read_checkpoint() : nullptr;
  if (checkpoint && require_same_identity(*checkpoint, whole_->problem) == 0) return nullptr;
  return checkpoint;
}

void Run::set_up(bool resumes, const PrestressProgress& progress) {
  case_notes_ = notes_on_case(whole_->problem);
  if (ranks_.are_several()) checked_ = std::make_shared<CheckedCase>(whole_, ranks_);
  const Problem& problem = checked_->problem;
  method_ = std::make_unique<ThetaMethod>(problem, clock_);
  if (problem.spec.solid.imaged_pressure && !resumes) method_->prestress(progress);
  if (!WallSurface(whole_->problem).faces().empty()) shear_.emplace(problem, *method_->fluid());
  probes_.emplace(problem, checked_->probes.functionals, wall_shear());
  if (!checked_->openings.empty())
    openings_.emplace(problem, checked_->openings, *method_->fluid());
  if (checked_->heartbeat) heartbeat_.emplace(problem, *checked_->heartbeat, *openings_, *method_);
  if (!ranks_.is_first()) whole_ = nullptr;
  return_set_up_memory(ranks_);
}

void Run::resume(Archive& checkpoint) {
  serialize(checkpoint, SolverMemory::kept);
  saved_step_ = method_->last().number;
  write_case();
  recorder_->open();
  ranks_.on_first([this] { folder_->remove_results_after(saved_step_); });
  if (!method_->finished()) return;
  recorder_->write_output_step(*method_);
  conclude("completed");
}

void Run::write_checkpoint(double t, const std::function<void(Archive&)>& write_state) {
  ranks_.on_first([this] { folder_->create(); });
  const auto write_records = [&](Archive& archive) {
    try {
      if (ranks_.is_first()) write_identity(archive, whole_->problem, t);
      if (write_state) write_state(archive);
    } catch (const std::exception& error) {
      ranks_.abort_unless_all_fail(error);
      throw;
    }
  };
  ranks_.together([&] {
    if (ranks_.is_first()) return folder_->write_checkpoint(write_records, /*wait_for_disk=*/t > 0);
    DiscardingArchive nowhere;
    write_records(nowhere);
  });
}

void Run::start_anew() {
  // A checkpoint at t = 0 needs no state. It comes first, so that the folder can be resumed
  // whenever the process dies.
  write_checkpoint(0, {});
  ranks_.on_first([this] { folder_->remove_results(); });
  write_case();
  recorder_->open();
  record();
}

void Run::record() {
  const PhaseClock::Scope phase(clock_, "output");
  if (const StepRecord& last = method_->last(); last.number > 0) {
    if (shear_) shear_->follow(last.step);
    if (openings_) openings_->record(last.step.end);
    if (heartbeat_) heartbeat_->follow();
  }
  if (recorder_) recorder_->record(*method_, probes());
}

void Run::write_case() const {
  if (!recorder_) return;
  recorder_->write_case(heartbeat_ ? heartbeat_->case_text() : checked_->problem.spec.text);
}

void Run::serialize(Archive& archive, SolverMemory memory) {
  method_->serialize(archive, memory);
  if (shear_) shear_->serialize(archive, method_->last().step.end);
  if (openings_) openings_->serialize(archive, method_->last().step.end);
  if (heartbeat_) heartbeat_->serialize(archive);
  recorder_->serialize(archive);
  archive.numbers("iterations", coupling_.solves, coupling_.total, coupling_.most, fluid_.solves,
                  fluid_.total, fluid_.most, solid_.solves, solid_.total, solid_.most);
}

void Run::save(SolverMemory memory) {
  const StepRecord& last = method_->last();
  // A run to a later end would not have taken a step that is cut short.
  if (!recorder_ || last.number == saved_step_ || method_->is_cut_short(last.number)) return;
  const PhaseClock::Scope phase(clock_, "output");
  write_checkpoint(last.step.end, [&](Archive& archive) { serialize(archive, memory); });
  saved_step_ = last.number;
  saved_at_ = std::chrono::steady_clock::now();
}

bool Run::is_time_to_save() const {
  const int number = method_->last().number;
  if (method_->finished() || method_->is_cut_short(number + 1)) return true;
  if (const auto& every = checked_->problem.spec.output.checkpoint_every) {
    return *every > 0 && number % *every == 0;
  }
  return ranks_.any(std::chrono::steady_clock::now() - saved_at_ >= usual_checkpoint_interval);
}

double Run::averaged_from() const {
  return heartbeat_ ? heartbeat_->averaged_from() : checked_->problem.spec.output.average_from;
}

std::vector<OpeningHistory> Run::openings() const {
  if (!openings_) return {};
  std::vector<OpeningHistory> histories = openings_->histories(averaged_from());
  for (int k = 0; heartbeat_ && k < length(histories); ++k)
    histories[k].wanted_share = heartbeat_->wanted_share(k);
  return histories;
}

std::vector<FieldPart> Run::final_fields() const {
  std::vector<FieldPart> parts = field_parts(checked_->problem, *method_, wall_shear());
  for (FieldPart& part : parts) {
    if (heartbeat_ && part.name == name_of(Side::solid))
      part.fields.push_back({"peak_von_mises", heartbeat_->systolic_wall().von_mises()});
  }
  return parts;
}

Traffic Run::traffic_per_step() const {
  Traffic busiest = traffic_;
  for (double Traffic::*count : Traffic::counts)
    busiest.*count = ranks_.max(traffic_.*count / std::max(counted_steps_, 1));
  return busiest;
}

void Run::conclude(const char* status, const std::string& error, bool has_sound_fields) const {
  if (!recorder_) return;
  Outcome outcome;
  outcome.summary = summary();
  outcome.status = status;
  outcome.error = error;
  outcome.notes = notes();
  outcome.openings = openings();
  outcome.averaged_from = averaged_from();
  if (heartbeat_) outcome.heartbeat = heartbeat_->outcome();
  outcome.traffic = traffic_per_step();
  std::optional<WallSurface> whole_wall;
  if (shear_ && whole_ && ranks_.are_several()) whole_wall.emplace(whole_->problem);
  if (has_sound_fields)
    outcome.fields = whole_parts(final_fields(), checked_->problem, wall_shear(),
                                 whole_wall ? &*whole_wall : nullptr);
  recorder_->conclude(whole_.get(), outcome);
}

void Run::take_step() {
  const device::ProfileRegion region("ThetaFSI::step");
  if (heartbeat_ && heartbeat_->awaits_next_beat()) {
    const PhaseClock::Scope phase(clock_, "setup");
    heartbeat_->begin_next_beat();
    write_case();
  }
  const Traffic before = ranks_.traffic();
  const Effort effort = method_->advance().effort;
  // The first step also sets up the preconditioners.
  if (std::exchange(has_stepped_, true)) {
    for (double Traffic::*count : Traffic::counts)
      traffic_.*count += ranks_.traffic().*count - before.*count;
    ++counted_steps_;
  } else {
    return_set_up_memory(ranks_);
  }
  coupling_.add(effort.sub_iterations);
  fluid_.add(effort.fluid);
  solid_.add(effort.solid);
  record();
  if (is_time_to_save()) save(SolverMemory::kept);
}

void Run::step() {
  if (failed_ || method_->finished()) {
    throw input_error("the simulation has {} and takes no more steps",
                      failed_ ? "failed" : "ended");
  }
  try {
    take_step();
  } catch (const std::exception& error) {
    failed_ = true;
    ranks_.abort_unless_all_fail(error);
    const auto* known = dynamic_cast<const Error*>(&error);
    const bool state_is_sound = known != nullptr && known->kind() == Error::Kind::solve;
    // The first failure is the one to report, and each of these is worth a try by itself.
    succeeds([&] { conclude("failed", error.what(), state_is_sound); });
    if (!state_is_sound || !recorder_) throw;
    const bool has_fields = succeeds([this] { recorder_->write_last_state(*method_); });
    // A failed solve leaves the last step's state sound, but not what the solvers remember.
    succeeds([this] { save(SolverMemory::dropped); });
    if (has_fields) {
      throw solve_error("{}. The last good fields, at t = {:g}, are in solution.pvd", error.what(),
                        method_->last().step.end);
    }
    throw;
  }
  if (method_->finished()) conclude("completed");
}

void Run::interrupt() {
  if (failed_ || method_->finished()) return;
  save(SolverMemory::kept);
  conclude("interrupted");
}

std::vector<double> Run::probes() const {
  return probes_->read(method_->fluid(), method_->solid());
}

std::vector<std::string> Run::notes() const {
  std::vector<std::string> notes = case_notes_;
  // A heartbeat's first beat is never its result, so how it starts is of no concern.
  if (!method_->damped_start().empty() && !heartbeat_) {
    notes.push_back(method_->damped_start() +
                    ", so the first two steps use theta = 1 to avoid ringing");
  }
  const CaseSpec& spec = checked_->problem.spec;
  if (spec.output.average_from >= spec.time.end) {
    notes.emplace_back("output.average_from is not before time.end, so TAWSS and OSI stay zero");
  }
  if (const StepControl* control = method_->control();
      control != nullptr && control->forced() > 0) {
    notes.push_back(
        fmt::format("{} step(s) of time.min_step missed time.tolerance; lower time.min_step, or "
                    "smooth the loads",
                    control->forced()));
  }
  if (openings_ && openings_->first_time() > averaged_from()) {
    notes.push_back(
        fmt::format("the checkpoint held no flows and pressures of the inlets and outlets, so "
                    "their figures begin at t = {:g}",
                    openings_->first_time()));
  }
  if (heartbeat_) {
    for (const std::string& note : heartbeat_->notes()) notes.push_back(note);
  }
  if (shear_) {
    if (const ShearQuality quality = shear_->quality(); !quality.is_resolved()) {
      notes.push_back(quality.note());
    }
  }
  return notes;
}

Summary Run::summary() const {
  Summary summary;
  summary.steps = method_->last().number;
  if (method_->control() != nullptr) summary.rejected_steps = method_->control()->rejected();
  summary.unknowns = checked_->problem.unknowns();
  summary.ranks = ranks_.count();
  summary.backend = device::start().backend;
  summary.threads = device::start().threads;
  summary.alpha = method_->alpha();
  summary.coupling = {coupling_.mean(), coupling_.most};
  summary.fluid = {fluid_.mean(), fluid_.most};
  summary.solid = {solid_.mean(), solid_.most};
  const auto description = [](const SubProblem* side) {
    return side != nullptr ? side->preconditioner().description : "";
  };
  summary.fluid_preconditioner = description(method_->fluid());
  summary.solid_preconditioner = description(method_->solid());
  summary.wall_seconds =
      checked_->seconds +
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  summary.peak_memory_mb = ranks_.max(peak_memory_mb());
  summary.seconds_by_phase = clock_.seconds();
  summary.seconds_by_phase["input"] = checked_->seconds;
  const ShearQuality quality = shear_ ? shear_->quality() : ShearQuality{};
  summary.shear_error = quality.error();
  summary.shear_disagreement = quality.disagreement;
  return summary;
}

}  // namespace thetafsi
