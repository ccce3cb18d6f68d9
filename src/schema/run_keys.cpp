// [time], [coupling], [solver] and [output]. Nearly all of them may change when a run resumes.

#include "schema/tables.hpp"

namespace thetafsi {
namespace {

/// Counts are of type int.
constexpr int most_steps = 1'000'000'000;
constexpr int most_iterations = 1'000'000;
/// Enough for a smooth animation.
constexpr int usual_field_files = 50;
constexpr int usual_field_files_in_beat = 20;
/// Fewer could not tell systole from diastole.
constexpr int fewest_steps_in_beat = 8;
/// The default time.min_step, over time.step.
constexpr double usual_step_range = 1e-4;
/// A shorter step would be lost in the rounding of the time.
constexpr double shortest_step_share = 1e-12;
constexpr double loosest_tolerance = 0.5;

void fit_step_to_beat(KeyReader& table, TimeSpec& time) {
  if (!table.spec().heartbeat) return;
  const double period = table.spec().heartbeat->period;
  const double steps = std::ceil(period / time.step - 1e-6);
  if (steps < fewest_steps_in_beat) {
    throw table.error(
        "step", fmt::format("is too long for a heartbeat of {:g}; try {:g}", period, period / 200));
  }
  time.step = period / steps;
}

void read_end(KeyReader& table, TimeSpec& time) {
  const auto& heartbeat = table.spec().heartbeat;
  time.end = heartbeat ? heartbeat->max_beats * heartbeat->period : HUGE_VAL;
  if (!heartbeat || table.has("end")) time.end = std::min(time.end, table.number("end", positive));
  if (time.end / time.step > most_steps)
    throw table.error("step", fmt::format("the run would take more than {} steps", most_steps));
}

void read_theta(KeyReader& table, TimeSpec& time) {
  const bool is_loose = table.spec().coupling.scheme == Scheme::loose;
  time.theta = table.number("theta", Range::closed(0.5, 1), is_loose ? 1 : time.theta);
  if (is_loose && time.theta != 1)
    throw table.error("theta", "the loose scheme is defined for theta = 1; remove this key");
}

void check_adaptive(KeyReader& table, TimeSpec& time) {
  if (!time.adaptive || table.spec().coupling.scheme != Scheme::loose) return;
  throw table.error("adaptive",
                    "the loose scheme's error comes from its splitting, which the estimate does "
                    "not see; use coupling.scheme = \"robin\"");
}

/// With fixed steps, they are written to case.toml only if they were given.
void read_step_control(KeyReader& table, TimeSpec& time) {
  const auto read = [&](const char* key, Range range, double fallback) {
    return time.adaptive || table.has(key) ? table.number(key, range, fallback) : fallback;
  };
  time.tolerance = read("tolerance", Range::closed(1e-10, loosest_tolerance), time.tolerance);
  const double span = table.spec().heartbeat ? table.spec().heartbeat->period : time.end;
  time.max_step = read("max_step", positive, std::max(time.step, span / usual_field_files));
  const double shortest = time.adaptive ? shortest_step_share * time.end : 0;
  time.min_step =
      read("min_step", {shortest},
           std::max(2 * shortest, usual_step_range * std::min(time.step, time.max_step)));
  if (time.min_step > time.max_step)
    throw table.error("min_step",
                      fmt::format("must not exceed time.max_step, {:g}", time.max_step));
}

void read_field_times(KeyReader& table, OutputSpec& output) {
  const TimeSpec& time = table.spec().time;
  const auto& heartbeat = table.spec().heartbeat;
  const double span = heartbeat ? heartbeat->period : time.end;
  const int files = heartbeat ? usual_field_files_in_beat : usual_field_files;
  const bool by_interval = table.has("interval") || (time.adaptive && !table.has("every"));
  if (table.has("every") || !by_interval) {
    const int usual = std::max(1, (TimeSpec{time.step, span}.step_count() + files / 2) / files);
    output.every = table.integer("every", 0, most_steps, usual);
  }
  if (table.has("interval") && output.every > 0)
    throw table.error("interval", "give either `every` or `interval`, not both");
  if (!by_interval) return;
  output.interval = table.number("interval", positive, span / files);
  if (time.adaptive && time.end / output.interval > most_steps) {
    throw table.error("interval",
                      fmt::format("landing on it would take more than {} steps", most_steps));
  }
}

void read_checkpoint_steps(KeyReader& table, OutputSpec& output) {
  const auto steps = table.number_or_auto("checkpoint_every", Range::closed(0, most_steps));
  if (!steps) return;
  if (*steps != std::floor(*steps)) throw table.error("checkpoint_every", "must be a whole number");
  output.checkpoint_every = static_cast<int>(*steps);
}

void check_average_from(KeyReader& table, OutputSpec& output) {
  if (table.spec().heartbeat && output.average_from > 0)
    throw table.error("average_from", "with [heartbeat], averages cover the last beat; remove it");
}

}  // namespace

Keys<CouplingSpec> coupling_keys() {
  // Below 1e-13, the relative residual of the coupling is rounding error.
  constexpr Range tolerances = Range::closed(1e-13, loosest_tolerance);
  return {declare::choice("scheme", &CouplingSpec::scheme, scheme_names).unrecorded(),
          declare::number_or_auto("alpha", &CouplingSpec::alpha, positive).unrecorded(),
          declare::number("tolerance", &CouplingSpec::tolerance, tolerances, Need::optional)
              .unrecorded(),
          declare::choice("criterion", &CouplingSpec::criterion, {"residual", "increment"})
              .unrecorded(),
          declare::choice("acceleration", &CouplingSpec::acceleration, {"anderson", "none"})
              .unrecorded(),
          declare::integer("max_iterations", &CouplingSpec::max_iterations, 1, most_iterations)
              .unrecorded()};
}

Keys<TimeSpec> time_keys() {
  return {declare::number("step", &TimeSpec::step, positive, Need::required)
              .checked_by(fit_step_to_beat)
              .unrecorded(),
          {{"end"}, read_end, nullptr},
          {{"theta"}, read_theta, nullptr},
          declare::flag("adaptive", &TimeSpec::adaptive).checked_by(check_adaptive),
          {{"tolerance", "min_step", "max_step"}, read_step_control, nullptr}};
}

Keys<SolverSpec> solver_keys() {
  constexpr Range tolerances = Range::closed(1e-15, loosest_tolerance);
  return {declare::number_or_auto("tolerance", &SolverSpec::tolerance, tolerances).unrecorded(),
          declare::integer("max_iterations", &SolverSpec::max_iterations, 1, most_iterations)
              .unrecorded(),
          declare::choice("preconditioner", &SolverSpec::preconditioner, {"auto", "matrix-free"})
              .unrecorded()};
}

Keys<OutputSpec> output_keys() {
  return {{{"every", "interval"}, read_field_times, nullptr},
          {{"checkpoint_every"}, read_checkpoint_steps, nullptr},
          declare::number("average_from", &OutputSpec::average_from, not_negative, Need::optional)
              .checked_by(check_average_from)
              .unrecorded()};
}

}  // namespace thetafsi
