#include <fmt/format.h>

#include "simulation/report/sections.hpp"

namespace thetafsi {
namespace {

using Tone = HtmlPage::Tone;

std::string counted(std::size_t count, const std::string& thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string distance_from_periodic(const HeartbeatOutcome& heartbeat) {
  if (heartbeat.beats.empty()) return "No beat was completed.";
  const std::string beats = counted(heartbeat.beats.size(), "whole beat");
  if (!std::isfinite(heartbeat.beats.back().error)) {
    return fmt::format("After {}, the distance from the periodic state is not known.", beats);
  }
  return fmt::format(
      "After {}, the estimated distance from the periodic state is {}; the tolerance is {}.", beats,
      percentage(heartbeat.beats.back().error), percentage(heartbeat.tolerance));
}

void add_status(const ReportedRun& run, HtmlPage& page) {
  const Outcome& outcome = run.outcome;
  const std::string reached = fmt::format("It reached {} in {}.", run.moment(run.end()),
                                          counted(outcome.summary.steps, "step"));
  const std::string progress =
      outcome.heartbeat ? reached + " " + distance_from_periodic(*outcome.heartbeat) : reached;
  if (outcome.status == "failed") {
    page.notice(Tone::failure, "The run failed",
                {outcome.error, progress + " What follows is not a finished result."});
  } else if (outcome.status == "interrupted") {
    page.notice(Tone::warning, "The run was interrupted",
                {progress + " What follows is not a finished result; --resume goes on from here."});
  } else if (!outcome.heartbeat) {
    page.notice(Tone::good, "The run completed", {progress});
  } else if (outcome.heartbeat->periodic) {
    page.notice(Tone::good, "The run completed, and the beats became periodic", {progress});
  } else {
    page.notice(Tone::warning, "The run ended before the beats became periodic",
                {progress + " Further beats may change the results below."});
  }
}

}  // namespace

void add_verdict(const ReportedRun& run, HtmlPage& page) {
  add_status(run, page);
  const std::vector<std::string>& notes = run.outcome.notes;
  if (!notes.empty()) page.notice(Tone::warning, counted(notes.size(), "warning"), notes);
}

}  // namespace thetafsi
