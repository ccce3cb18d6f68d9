#include "simulation/recorder.hpp"

#include <charconv>

#include "io/files.hpp"
#include "io/results/escaping.hpp"
#include "simulation/field_parts.hpp"

namespace thetafsi {
namespace {

template <class T>
std::vector<T> joined(std::vector<T> front, const std::vector<T>& back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

Sample sample_of(const StepRecord& record, const std::vector<double>& probes) {
  const auto& [number, step, effort, balance, defect, estimated_error] = record;
  return {joined({1.0 * number, step.end, step.size, step.theta, 1.0 * effort.sub_iterations,
                  static_cast<double>(effort.fluid.total), static_cast<double>(effort.solid.total),
                  effort.residual, balance.energy, balance.dissipation, balance.work, defect},
                 probes)};
}

std::vector<double> history_row(const Sample& sample) {
  return {sample.values.begin(), sample.values.begin() + Sample::first_probe};
}

std::vector<double> probe_row(const Sample& sample) {
  return joined<double>({sample.values[Sample::t]},
                        {sample.values.begin() + Sample::first_probe, sample.values.end()});
}

/// The whole rows of a CSV file whose first number is at most `end`, and the last such number.
std::pair<std::string, double> rows_until(const std::filesystem::path& file, double end) {
  std::string rows;
  double last = -1;
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line) && !stream.eof();) {
    double t = 0;
    const auto status = std::from_chars(line.data(), line.data() + line.size(), t).ec;
    if (status != std::errc() || t > end) continue;
    rows += line + "\n";
    last = t;
  }
  return {rows, last};
}

}  // namespace

Recorder::Recorder(const CheckedCase& checked, const WallShear* shear, std::filesystem::path folder)
    : checked_(checked),
      ranks_(checked.problem.split.ranks),
      shear_(shear),
      folder_(std::move(folder)),
      fields_(folder_, ranks_) {
  for (const LinePlan& plan : checked.probes.lines)
    lines_.push_back({plan, ProbeReader(checked.problem, plan.functionals), {}, -1});
}

void Recorder::serialize(Archive& archive) {
  field_entries_ = fields_.entries();
  archive.serialize("output.fields", field_entries_);

  const int width = Sample::first_probe + length(checked_.probes.columns);
  std::vector<double> all;
  for (const Sample& sample : samples_)
    all.insert(all.end(), sample.values.begin(), sample.values.end());
  archive.serialize("output.samples", all);
  archive.require(!all.empty() && all.size() % width == 0, "output.samples");
  if (!archive.is_reading()) return;
  for (auto row = all.begin(); row != all.end(); row += width)
    samples_.push_back({{row, row + width}});
}

void Recorder::write_case(const std::string& text) const {
  ranks_.on_first([&] { replace_file(folder_ / "case.toml", text); });
}

void Recorder::open() {
  fields_.resume(field_entries_);
  ranks_.on_first([this] { open_tables(); });
  for (Line& line : lines_) line.written_until = ranks_.max(line.written_until);
}

void Recorder::open_tables() {
  std::string probe_rows;
  std::string history_rows;
  for (const Sample& sample : samples_) {
    probe_rows += CsvWriter::line_of(probe_row(sample));
    if (&sample != &samples_.front()) history_rows += CsvWriter::line_of(history_row(sample));
  }
  probes_.emplace(folder_ / "probes.csv", joined({"t"}, checked_.probes.columns), probe_rows);
  history_.emplace(folder_ / "history.csv",
                   std::vector<std::string>{"step", "t", "size", "theta", "sub_iterations",
                                            "fluid_iterations", "solid_iterations", "residual",
                                            "energy", "dissipation", "work", "energy_defect"},
                   history_rows);

  std::vector<std::string> place{"t", "distance", "x", "y", "z"};
  place.resize(2 + checked_.problem.domain.dim());
  for (Line& line : lines_) {
    const LinePlan& plan = line.plan;
    create_folder(folder_ / "lines");
    const auto file = folder_ / "lines" / (escape_file_name(plan.name) + ".csv");
    const auto [rows, last] =
        rows_until(file, samples_.empty() ? -1 : samples_.back().values[Sample::t]);
    line.file.emplace(file, joined(place, plan.columns), rows);
    line.written_until = last;
  }
}

bool Recorder::is_output_step(const StepRecord& record) const {
  const OutputSpec& output = checked_.problem.spec.output;
  if (output.interval == 0) return output.every > 0 && record.number % output.every == 0;
  const auto intervals = [&](double t) { return std::floor(t / output.interval + 1e-9); };
  return record.number == 0 || intervals(record.step.end) > intervals(record.step.start);
}

void Recorder::record(const ThetaMethod& method, const std::vector<double>& probes) {
  const StepRecord& record = method.last();
  samples_.push_back(sample_of(record, probes));
  ranks_.on_first([&] {
    probes_->add(probe_row(samples_.back()));
    if (record.number > 0) history_->add(history_row(samples_.back()));
  });
  if (method.finished() || is_output_step(record)) write_output_step(method);
}

void Recorder::write_output_step(const ThetaMethod& method) {
  const OutputSpec& output = checked_.problem.spec.output;
  if (output.every > 0 || output.interval > 0) write_fields(method);
  for (Line& line : lines_) {
    if (line.written_until < method.last().step.end) write_line(method, line);
  }
}

void Recorder::write_last_state(const ThetaMethod& method) {
  write_fields(method);
  write_output_step(method);
}

void Recorder::write_fields(const ThetaMethod& method) {
  const StepRecord& last = method.last();
  if (fields_.lists(last.number)) return;
  fields_.write(last.number, last.step.end, field_parts(checked_.problem, method, shear_));
}

void Recorder::write_line(const ThetaMethod& method, Line& line) const {
  const std::vector<double> values = line.reader.read(method.fluid(), method.solid());
  ranks_.on_first([&] {
    auto next = values.begin();
    for (const Point& point : line.plan.points) {
      std::vector<double> row{method.last().step.end, norm(point - line.plan.points.front())};
      row.insert(row.end(), point.begin(), point.begin() + checked_.problem.domain.dim());
      row.insert(row.end(), next, next + length(line.plan.columns));
      next += length(line.plan.columns);
      line.file->add(row);
    }
  });
  line.written_until = method.last().step.end;
}

void Recorder::conclude(const CheckedCase* whole, const Outcome& outcome) const {
  ranks_.on_first([&] {
    replace_file(folder_ / "summary.json", summary_json(outcome));
    replace_file(folder_ / "report.html", report_html(*whole, outcome, samples_));
  });
}

}  // namespace thetafsi
