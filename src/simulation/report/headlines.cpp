#include <fmt/format.h>

#include "io/results/distribution.hpp"
#include "simulation/report/sections.hpp"
#include "simulation/report/vessel_scene.hpp"

namespace thetafsi {
namespace {

/// The one whose pressures the heartbeat asks for, or else that with the most inflow. May be null.
const OpeningHistory* main_inlet(const ReportedRun& run) {
  const std::vector<OpeningHistory>& openings = run.outcome.openings;
  if (openings.empty()) return nullptr;
  if (run.checked.heartbeat) return &openings[run.checked.heartbeat->inlet];
  const OpeningHistory& most =
      *std::min_element(openings.begin(), openings.end(),
                        [](const auto& a, const auto& b) { return a.mean_flow < b.mean_flow; });
  return most.is_inlet ? &most : nullptr;
}

Headline pressure_headline(const ReportedRun& run, const OpeningHistory& inlet) {
  const Shown& shown = run.units.pressure;
  const std::optional<HeartbeatOutcome>& heartbeat = run.outcome.heartbeat;
  const auto pair = [&shown](double high, double low) {
    return shown.number(high) + " / " + shown.number(low);
  };
  std::string detail = "highest / lowest; mean " + shown.number(inlet.mean_pressure);
  if (run.averages_a_beat() && heartbeat->wanted_systolic && heartbeat->wanted_diastolic) {
    detail = "asked: " + pair(*heartbeat->wanted_systolic, *heartbeat->wanted_diastolic);
  }
  return {"Pressure at " + inlet.name, pair(inlet.max_pressure, inlet.min_pressure), shown.unit,
          detail};
}

Headline inflow_headline(const ReportedRun& run) {
  std::optional<double> worst_miss;
  for (const OpeningHistory& opening : run.outcome.openings) {
    const double share = flow_share_of(opening, run.outcome);
    if (!run.averages_a_beat() || !opening.wanted_share || !std::isfinite(share)) continue;
    worst_miss = std::max(worst_miss.value_or(0), std::abs(share / *opening.wanted_share - 1));
  }
  return {"Mean inflow", run.units.flow.number(mean_inflow_of(run.outcome)), run.units.flow.unit,
          worst_miss
              ? fmt::format("each outlet within {} of its asked flow", percentage(*worst_miss))
              : ""};
}

}  // namespace

void add_headlines(const ReportedRun& run, const Scene& scene, HtmlPage& page) {
  std::vector<Headline> figures;
  if (const OpeningHistory* inlet = main_inlet(run); inlet != nullptr && run.has_averages()) {
    figures = {pressure_headline(run, *inlet), inflow_headline(run)};
  }
  const auto add_median = [&](const std::string& field, const std::string& name,
                              const std::string& unit) {
    const Distribution spread = distribution_in(scene.surfaces, field);
    if (spread.empty()) return;
    const auto quantile = [&](double share) {
      const double value = spread.quantile(share);
      return field == osi_title ? fmt::format("{:.3f}", value) : short_number(value);
    };
    figures.push_back({name, quantile(0.5), unit,
                       quantile(0.05) + " to " + quantile(0.95) + " on 90% of the wall"});
  };
  add_median(tawss_title, "Median TAWSS", run.units.shear_stress.unit);
  add_median(osi_title, "Median OSI", "");
  add_median(wall_stress_title, "Median wall stress", run.units.wall_stress.unit);
  if (figures.empty()) return;
  page.headlines(figures);
  const bool shows_averages = run.spec().fluid.present && run.has_averages();
  page.remark((shows_averages
                   ? "Pressures, flows, TAWSS and OSI are taken " + run.over_averaged_time() + ". "
                   : "") +
              "Medians are weighted by area.");
}

}  // namespace thetafsi
