#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

namespace thetafsi {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress(const ThetaMethod& method, double end)
    : first_step_(method.last().number + 1),
      step_count_(method.step_count()),
      end_(end),
      on_terminal_(isatty(STDOUT_FILENO) != 0) {}

Progress::~Progress() {
  if (line_is_open_) std::cout << std::endl;
}

void Progress::show(const StepRecord& record) {
  const Clock::time_point now = Clock::now();
  const auto pause = std::chrono::milliseconds(on_terminal_ ? 100 : 10'000);
  if (record.number == first_step_) {
    start_ = now;
    start_time_ = record.step.end;
  } else if (record.step.end < end_ - 1e-6 * record.step.size && now - last_shown_ < pause) {
    return;
  }
  last_shown_ = now;
  std::string line = fmt::format("step {}{}  t = {:g}  sub-iterations {}", record.number,
                                 step_count_ > 0 ? fmt::format("/{}", step_count_) : "",
                                 record.step.end, record.effort.sub_iterations);
  if (record.number > first_step_) {
    const double pace =
        std::chrono::duration<double>(now - start_).count() / (record.step.end - start_time_);
    line += "  " + duration_text(pace * std::max(0.0, end_ - record.step.end)) + " left";
  }
  std::cout << (on_terminal_ ? "\r" + line + "\033[K" : line + "\n") << std::flush;
  line_is_open_ = on_terminal_;
}

void show_prestress(double share, double residual) {
  std::cout << fmt::format("prestress  {:.0f}% of the loads  residual {:.0e}", 100 * share,
                           residual)
            << std::endl;
}

}  // namespace thetafsi
