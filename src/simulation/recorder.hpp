#pragma once

#include "io/results/csv_writer.hpp"
#include "io/results/vtk_writer.hpp"
#include "post/probe_reader.hpp"
#include "post/wall_shear.hpp"
#include "simulation/report.hpp"

namespace thetafsi {

/// Writes a run's results. All ranks call it alike; the first writes all but the others' fields.
class Recorder {
 public:
  /// Touches no file yet. `shear` is null, or outlives it.
  Recorder(const CheckedCase& checked, const WallShear* shear, std::filesystem::path folder);

  /// What has been recorded so far.
  void serialize(Archive& archive);

  void write_case(const std::string& text) const;

  /// Starts the other files, or cuts them back to what was read from a checkpoint.
  void open();

  /// The method's current state, with the probes' values in it.
  void record(const ThetaMethod& method, const std::vector<double>& probes);

  /// The current state's fields and lines, unless they are written already.
  void write_output_step(const ThetaMethod& method);

  /// The same after a failed step, with the fields even if the case asks for none.
  void write_last_state(const ThetaMethod& method);

  /// The summary and the report. `whole` is null except on the first rank.
  void conclude(const CheckedCase* whole, const Outcome& outcome) const;

 private:
  struct Line {
    const LinePlan& plan;
    ProbeReader reader;
    std::optional<CsvWriter> file;
    /// The time of its last rows.
    double written_until;
  };

  void open_tables();
  [[nodiscard]] bool is_output_step(const StepRecord& record) const;
  void write_fields(const ThetaMethod& method);
  void write_line(const ThetaMethod& method, Line& line) const;

  const CheckedCase& checked_;
  const Ranks& ranks_;
  const WallShear* shear_;
  std::filesystem::path folder_;
  std::vector<Sample> samples_;
  std::string field_entries_;
  std::optional<CsvWriter> probes_;
  std::optional<CsvWriter> history_;
  VtkSeries fields_;
  std::vector<Line> lines_;
};

}  // namespace thetafsi
