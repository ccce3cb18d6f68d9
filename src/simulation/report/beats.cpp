#include "simulation/report/sections.hpp"

namespace thetafsi {
namespace {

Plot approach_to_periodic(const HeartbeatOutcome& heartbeat) {
  Curve change{"change", {}, {}, Curve::Style::marked};
  Curve distance{"estimated distance", {}, {}, Curve::Style::marked};
  for (const BeatRecord& beat : heartbeat.beats) {
    distance.x.push_back(1.0 + distance.x.size());
    distance.y.push_back(100 * beat.error);
    change.y.push_back(100 * beat.change.value_or(std::nan("")));
  }
  change.x = distance.x;
  const Curve tolerance{"tolerance",
                        {1, distance.x.back()},
                        {100 * heartbeat.tolerance, 100 * heartbeat.tolerance},
                        Curve::Style::dashed};
  Plot plot{"Approach to the periodic state",
            "Beat",
            {change, distance, tolerance},
            Plot::Axes::log_y,
            "%"};
  plot.x_counts = true;
  return plot;
}

}  // namespace

void add_beats(const ReportedRun& run, HtmlPage& page) {
  if (!run.outcome.heartbeat || run.outcome.heartbeat->beats.empty()) return;
  const HeartbeatOutcome& heartbeat = *run.outcome.heartbeat;
  const Shown& pressure = run.units.pressure;
  TextRows rows;
  for (const BeatRecord& beat : heartbeat.beats) {
    rows.push_back({std::to_string(rows.size() + 1), pressure.number(beat.systolic),
                    pressure.number(beat.diastolic), percentage(beat.change.value_or(std::nan(""))),
                    percentage(beat.error)});
  }
  page.heading("From beat to beat");
  page.remark(
      "The pressures are the inlet's. The change is against the beat before, and the distance is "
      "from the periodic state, in which all beats are the same.");
  page.table({"Beat", pressure.label("Systolic"), pressure.label("Diastolic"), "Change",
              "Estimated distance"},
             rows);
  if (rows.size() > 1) page.plot(approach_to_periodic(heartbeat));
}

}  // namespace thetafsi
