#pragma once

#include <optional>

#include "heartbeat/heartbeat.hpp"
#include "simulation/memory.hpp"
#include "simulation/output_folder.hpp"
#include "simulation/recorder.hpp"
#include "thetafsi/simulation.hpp"

namespace thetafsi {

/// The method with its probes, counts and outputs. Simulation is its public face. On several
/// ranks, all must call each member in turn.
class Run {
 public:
  /// `capacity` stands in for the machine's. Only the first rank keeps the whole case.
  explicit Run(std::shared_ptr<const CheckedCase> checked, const Simulation::Options& options = {},
               const PrestressProgress& progress = {}, const std::optional<Capacity>& capacity = {},
               const Ranks& ranks = {});

  void step();
  /// Writes a checkpoint, the summary and the report. The run may still go on.
  void interrupt();

  /// With this rank's part of the problem.
  [[nodiscard]] const CheckedCase& checked() const { return *checked_; }
  [[nodiscard]] const ThetaMethod& method() const { return *method_; }
  [[nodiscard]] ThetaMethod& method() { return *method_; }
  /// Null without a fluid, or if it has no wall.
  [[nodiscard]] const WallShear* wall_shear() const { return shear_ ? &*shear_ : nullptr; }
  /// Null if the case has none.
  [[nodiscard]] const Heartbeat* heartbeat() const { return heartbeat_ ? &*heartbeat_ : nullptr; }
  /// Over the averaged time.
  [[nodiscard]] std::vector<OpeningHistory> openings() const;
  /// Those of the field files, and after a heartbeat the wall's stress in systole.
  [[nodiscard]] std::vector<FieldPart> final_fields() const;
  /// In the order of ProbePlan::columns.
  [[nodiscard]] std::vector<double> probes() const;
  [[nodiscard]] Summary summary() const;
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  /// Returns the first rank's checkpoint, if there is one to go on from.
  std::unique_ptr<CheckpointReader> open_folder(const Simulation::Options& options);
  void set_up(bool resumes, const PrestressProgress& progress);
  void resume(Archive& checkpoint);
  void write_checkpoint(double t, const std::function<void(Archive&)>& write_state);
  void start_anew();
  void take_step();
  void record();
  void write_case() const;
  void serialize(Archive& archive, SolverMemory memory);
  void save(SolverMemory memory);
  [[nodiscard]] bool is_time_to_save() const;
  [[nodiscard]] Traffic traffic_per_step() const;
  [[nodiscard]] double averaged_from() const;
  void conclude(const char* status, const std::string& error = "",
                bool has_sound_fields = true) const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Ranks ranks_;
  std::shared_ptr<const CheckedCase> whole_;
  std::shared_ptr<const CheckedCase> checked_;
  std::vector<std::string> case_notes_;
  PhaseClock clock_;
  /// Only the first rank has it.
  std::optional<OutputFolder> folder_;
  std::unique_ptr<ThetaMethod> method_;
  std::optional<WallShear> shear_;
  std::optional<ProbeReader> probes_;
  std::optional<OpeningLog> openings_;
  std::optional<Heartbeat> heartbeat_;
  std::optional<Recorder> recorder_;
  IterationCount coupling_;
  IterationCount fluid_;
  IterationCount solid_;
  bool failed_ = false;
  /// That of the steps of this process, without their output; and their number.
  Traffic traffic_;
  int counted_steps_ = 0;
  bool has_stepped_ = false;
  int saved_step_ = 0;
  std::chrono::steady_clock::time_point saved_at_ = start_;
};

}  // namespace thetafsi
