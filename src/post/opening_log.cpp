#include "post/opening_log.hpp"

namespace thetafsi {
namespace {

Waveform part_from(const Waveform& whole, double from) {
  Waveform part{{std::max(from, whole.times.front())}, {whole.at(from)}};
  for (int k = 0; k < length(whole.times); ++k) {
    if (whole.times[k] <= part.times.front()) continue;
    part.times.push_back(whole.times[k]);
    part.values.push_back(whole.values[k]);
  }
  return part;
}

double mean_of_part(const Waveform& part) {
  return part.times.size() > 1 ? part.mean() : part.values.front();
}

}  // namespace

OpeningLog::OpeningLog(const Problem& problem, const std::vector<Opening>& openings,
                       const Fluid& fluid)
    : openings_(openings),
      fluid_(fluid),
      reader_(problem, flows_and_pressures(problem.whole(), openings)) {
  clear();
  record(0);
}

void OpeningLog::clear() {
  flows_.assign(openings_.size(), {});
  pressures_.assign(openings_.size(), {});
}

void OpeningLog::append(double t, const double* values) {
  for (int k = 0; k < length(openings_); ++k) {
    for (Waveform* course : {&flows_[k], &pressures_[k]}) {
      course->times.push_back(t);
      course->values.push_back(*values++);
    }
    // The method defines no pressure at t = 0.
    Waveform& pressure = pressures_[k];
    if (pressure.times.size() == 2 && pressure.times.front() == 0)
      pressure.values.front() = pressure.values.back();
  }
}

void OpeningLog::record(double t) {
  append(t, reader_.read(&fluid_, nullptr).data());
}

std::vector<OpeningHistory> OpeningLog::histories(double from) const {
  const auto of_steps = [this](const std::vector<double>& values) {
    return std::vector<double>(values.begin() + (first_time() == 0 ? 1 : 0), values.end());
  };
  std::vector<OpeningHistory> result;
  for (int k = 0; k < length(openings_); ++k) {
    OpeningHistory& history = result.emplace_back();
    history.name = openings_[k].name;
    history.t = of_steps(flows_[k].times);
    history.flow = of_steps(flows_[k].values);
    history.pressure = of_steps(pressures_[k].values);
    history.mean_flow = mean_of_part(part_from(flows_[k], from));
    history.is_inlet = openings_[k].kind != Opening::Kind::circuit && history.mean_flow < 0;
    const Waveform pressure = part_from(pressures_[k], from);
    history.mean_pressure = mean_of_part(pressure);
    // The value at `from` itself belongs to the time before.
    const auto first = pressure.values.begin() + (pressure.values.size() > 1 ? 1 : 0);
    history.min_pressure = *std::min_element(first, pressure.values.end());
    history.max_pressure = *std::max_element(first, pressure.values.end());
  }
  return result;
}

void OpeningLog::serialize(Archive& archive, double t) {
  const std::string name = "output.openings";
  if (!archive.has(name)) {
    clear();
    record(t);
    return;
  }
  std::vector<double> rows;
  for (int row = 0; row < length(flows_.front().times); ++row) {
    rows.push_back(flows_.front().times[row]);
    for (int k = 0; k < length(openings_); ++k)
      rows.insert(rows.end(), {flows_[k].values[row], pressures_[k].values[row]});
  }
  archive.serialize(name, rows);
  if (!archive.is_reading()) return;
  const std::size_t width = 1 + 2 * openings_.size();
  archive.require(!rows.empty() && rows.size() % width == 0 && rows[rows.size() - width] == t,
                  name);
  clear();
  for (std::size_t row = 0; row < rows.size(); row += width) {
    archive.require(row == 0 || rows[row] > rows[row - width], name);
    append(rows[row], &rows[row + 1]);
  }
}

}  // namespace thetafsi
