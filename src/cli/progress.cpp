#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

#include "heartbeat/heartbeat_text.hpp"
#include "ranks/launcher.hpp"

namespace thetafsi {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress(const Run& run)
    : run_(run),
      first_step_(run.method().last().number + 1),
      // mpirun gives its ranks a terminal, even if its own output goes to a file.
      on_terminal_(isatty(STDOUT_FILENO) != 0 && !is_launched()) {}

Progress::~Progress() {
  if (line_is_open_) std::cout << std::endl;
}

void Progress::write(const std::string& line, bool stays) {
  line_is_open_ = on_terminal_ && !stays;
  std::cout << (on_terminal_ ? "\r" + line + "\033[K" : line) << (line_is_open_ ? "" : "\n")
            << std::flush;
}

void Progress::show() {
  const Heartbeat* heartbeat = run_.heartbeat();
  const bool ends_beat = heartbeat != nullptr && heartbeat->awaits_next_beat();
  if (!ends_beat || run_.method().last().number == first_step_) show_step();
  if (ends_beat)
    write(describe_last_beat(run_.checked().problem.spec, heartbeat->outcome()), /*stays=*/true);
}

void Progress::show_step() {
  const CaseSpec& spec = run_.checked().problem.spec;
  const StepRecord& record = run_.method().last();
  // How many beats it will take is not known, so only the current one is counted.
  const int beat = spec.heartbeat ? spec.heartbeat->beats_until(record.step.start) + 1 : 0;
  const double end =
      beat > 0 ? std::min(spec.time.end, beat * spec.heartbeat->period) : spec.time.end;
  const int step_count = beat > 0 ? 0 : run_.method().step_count();
  const Clock::time_point now = Clock::now();
  const auto pause = std::chrono::milliseconds(on_terminal_ ? 100 : 10'000);
  if (record.number == first_step_) {
    start_ = now;
    start_time_ = record.step.end;
  } else if (record.step.end < end - 1e-6 * record.step.size && now - last_shown_ < pause) {
    return;
  }
  last_shown_ = now;
  std::string line = fmt::format("{}step {}{}  t = {:g}  sub-iterations {}",
                                 beat > 0 ? fmt::format("beat {}  ", beat) : "", record.number,
                                 step_count > 0 ? fmt::format("/{}", step_count) : "",
                                 record.step.end, record.effort.sub_iterations);
  if (record.number > first_step_) {
    const double pace =
        std::chrono::duration<double>(now - start_).count() / (record.step.end - start_time_);
    line += "  " + duration_text(pace * std::max(0.0, end - record.step.end)) + " left";
    if (beat > 0) line += " in this beat";
  }
  write(line, /*stays=*/false);
}

void show_prestress(double share, double residual) {
  std::cout << fmt::format("prestress  {:.0f}% of the loads  residual {:.0e}", 100 * share,
                           residual)
            << std::endl;
}

}  // namespace thetafsi
