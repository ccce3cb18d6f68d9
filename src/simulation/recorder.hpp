#pragma once

#include "io/csv_writer.hpp"
#include "io/vtk_writer.hpp"
#include "post/probe_reader.hpp"
#include "simulation/report.hpp"

namespace thetafsi {

/// Writes a run's results into a folder that has been cleared for it.
class Recorder {
 public:
  Recorder(const CheckedCase& checked, std::filesystem::path folder);

  /// The method's current state, with the probes' values in it.
  void record(const ThetaMethod& method, const std::vector<double>& probes);

  /// The summary and the report.
  void conclude(const Outcome& outcome) const;

 private:
  struct Line {
    const LinePlan& plan;
    ProbeReader reader;
    CsvWriter file;
  };

  void write_fields(const ThetaMethod& method);
  void write_line(const ThetaMethod& method, Line& line) const;

  const CheckedCase& checked_;
  std::filesystem::path folder_;
  CsvWriter probes_;
  CsvWriter history_;
  VtkSeries fields_;
  std::vector<Line> lines_;
  std::vector<Sample> samples_;
};

}  // namespace thetafsi
