#include "vessel/inflow.hpp"

#include "core/errors.hpp"
#include "io/case/waveform_reader.hpp"
#include "io/files.hpp"
#include "vessel/made_up.hpp"

namespace thetafsi {
namespace {

constexpr int made_up_rows = 160;
constexpr double systole = 0.36;

/// In seconds, from a mouse's heart to a whale's.
constexpr std::array<double, 2> possible_period{0.05, 10};
constexpr std::array<double, 2> human_period{0.25, 2.5};

/// From 0 up to 1 and back, with a quick rise and a slower fall.
double ejection(double t) {
  return t < systole ? std::pow(std::sin(pi * std::pow(t / systole, 0.75)), 2) : 0;
}

int decimals_of(double number) {
  int decimals = 0;
  for (; decimals < 6 && std::abs(number - std::round(number)) > 1e-4; number *= 10) ++decimals;
  return decimals;
}

/// The reader's advice to choose the columns is for case files.
TableFile table_of_two_columns(const std::filesystem::path& file) {
  try {
    return parse_waveform(read_text_file(file), file.string());
  } catch (const Error& error) {
    const std::string message = error.what();
    const std::size_t advice = message.find("columns = [");
    if (advice == std::string::npos) throw;
    throw input_error("{}; --inflow takes just the time and the flow, in that order",
                      message.substr(0, message.rfind(';', advice)));
  }
}

/// A table may end on its period, or one row before it.
double period_of_table(const Waveform& table) {
  const double span = table.times.back() - table.times.front();
  const double longer = span * length(table.times) / (length(table.times) - 1);
  const int saved_decimals = decimals_of(span) - decimals_of(longer);
  return saved_decimals > 0 && table.values.front() != table.values.back() ? longer : span;
}

}  // namespace

Waveform made_up_inflow(double area) {
  const double radius = std::sqrt(area / pi);
  // 5 L/min in an aorta of 14 mm radius, and 6 mL/s in a carotid of 3 mm.
  const double mean = area * 15 / std::pow(radius, 0.25);
  // The aorta's flow nearly stops in diastole, and that of smaller arteries goes on.
  const double steady_share = std::clamp(0.85 - 0.7 * radius, 0.15, 0.65);
  Waveform inflow{{}, {}, made_up::period};
  for (int row = 0; row <= made_up_rows; ++row) {
    inflow.times.push_back(inflow.period * row / made_up_rows);
    inflow.values.push_back(ejection(inflow.times.back()));
  }
  const double pulse = inflow.mean();
  for (double& value : inflow.values)
    value = mean * (steady_share + (1 - steady_share) * value / pulse);
  return inflow;
}

Waveform calmer(Waveform inflow) {
  const double mean = inflow.mean();
  for (double& value : inflow.values) value = (value + mean) / 2;
  return inflow;
}

Waveform read_inflow(const std::filesystem::path& file, Notes& notes) {
  require_readable(file, "--inflow");
  const TableFile table = table_of_two_columns(file);
  notes.insert(notes.end(), table.notes.begin(), table.notes.end());
  Waveform inflow{table.times, table.values, period_of_table(table)};
  for (double& time : inflow.times) time -= table.times.front();
  const std::string doubt = fmt::format(
      "{}: the table lasts {:g} s, where a human beat has {:g} to {:g}; give one beat, with its "
      "times in seconds",
      file.string(), inflow.period, human_period[0], human_period[1]);
  if (inflow.period < possible_period[0] || inflow.period > possible_period[1])
    throw input_error("{}", doubt);
  if (inflow.period < human_period[0] || inflow.period > human_period[1]) notes.push_back(doubt);
  const auto [low, high] = std::minmax_element(table.values.begin(), table.values.end());
  if (std::abs(table.mean()) <= 1e-3 * std::max(-*low, *high))
    throw input_error("{}: the flow's mean is zero, so no outlet can be tuned to it",
                      file.string());
  if (table.mean() < 0) {
    for (double& value : inflow.values) value = -value;
    notes.push_back(
        file.string() +
        ": reversed the flow's sign, since its mean is negative, as SimVascular counts inflow");
  }
  return inflow;
}

std::string inflow_table(const Waveform& inflow, const std::string& source) {
  std::string text = fmt::format("# {}\ntime (s),flow (mL/s)\n", source);
  for (int row = 0; row < length(inflow.times); ++row)
    text += fmt::format("{:.12g},{:.9g}\n", inflow.times[row], inflow.values[row]);
  return text;
}

double viscous_layer(const Waveform& inflow, double area) {
  const double viscosity = made_up::blood_viscosity / made_up::blood_density;
  // A pulse's harmonics make its Stokes layer that of 2.5 times its frequency.
  const double oscillating = std::sqrt(2 * viscosity / (2.5 * 2 * pi / inflow.period));
  // The layer that the peak flow grows anew behind each bend and fork, over a radius.
  const double speed = *std::max_element(inflow.values.begin(), inflow.values.end()) / area;
  const double convected = 1.7 * std::sqrt(viscosity * std::sqrt(area / pi) / speed);
  return std::min(oscillating, convected);
}

}  // namespace thetafsi
