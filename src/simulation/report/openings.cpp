#include <fmt/format.h>

#include "simulation/report/sections.hpp"

namespace thetafsi {
namespace {

using OpeningGroup = std::vector<const OpeningHistory*>;

/// Makes the usual direction of its flow positive.
double flow_sign(const OpeningHistory& opening) {
  return opening.is_inlet ? -1 : 1;
}

void tabulate_openings(const ReportedRun& run, HtmlPage& page) {
  const std::vector<OpeningHistory>& openings = run.outcome.openings;
  const Shown& pressure = run.units.pressure;
  const bool has_wishes = std::any_of(openings.begin(), openings.end(), [](const auto& each) {
    return each.wanted_share.has_value();
  });
  std::vector<std::string> header{"Opening", run.units.flow.label("Mean flow"), "Share",
                                  "Asked",   pressure.label("Mean pressure"),   "Highest",
                                  "Lowest"};
  constexpr int asked_column = 3;
  if (!has_wishes) header.erase(header.begin() + asked_column);
  TextRows rows;
  for (const OpeningHistory& opening : openings) {
    rows.push_back({opening.name, run.units.flow.number(flow_sign(opening) * opening.mean_flow),
                    opening.is_inlet ? "inflow" : percentage(flow_share_of(opening, run.outcome)),
                    opening.wanted_share ? percentage(*opening.wanted_share) : "",
                    pressure.number(opening.mean_pressure), pressure.number(opening.max_pressure),
                    pressure.number(opening.min_pressure)});
    if (!has_wishes) rows.back().erase(rows.back().begin() + asked_column);
  }
  page.table(header, rows);
}

/// Few enough in each for every curve to have its own colour. Inlets come first, and then outlets
/// by falling flow, so that the curves of a plot are of similar size.
std::vector<OpeningGroup> groups_to_plot(const std::vector<OpeningHistory>& openings) {
  OpeningGroup all;
  for (const OpeningHistory& opening : openings) all.push_back(&opening);
  const auto rank = [](const OpeningHistory* opening) {
    return std::pair(opening->is_inlet,
                     std::isfinite(opening->mean_flow) ? std::abs(opening->mean_flow) : 0);
  };
  std::stable_sort(all.begin(), all.end(), [&](auto* a, auto* b) { return rank(a) > rank(b); });
  std::vector<OpeningGroup> groups((all.size() + plot_colour_count - 1) / plot_colour_count);
  for (std::size_t k = 0; k < all.size(); ++k) {
    groups[k * groups.size() / all.size()].push_back(all[k]);
  }
  return groups;
}

/// Of the pressures and of the flows, from this time on.
std::array<Plot, 2> opening_plots(const ReportedRun& run, const OpeningGroup& group, double from,
                                  const std::string& title_end) {
  std::vector<Curve> pressures;
  std::vector<Curve> flows;
  for (const OpeningHistory* opening : group) {
    Curve pressure{opening->name, {}, {}};
    Curve flow = pressure;
    for (std::size_t k = 0; k < opening->t.size(); ++k) {
      if (opening->t[k] < (1 - 1e-9) * from) continue;
      pressure.x.push_back(opening->t[k]);
      pressure.y.push_back(opening->pressure[k]);
      flow.y.push_back(flow_sign(*opening) * opening->flow[k]);
    }
    flow.x = pressure.x;
    pressures.push_back(std::move(pressure));
    flows.push_back(std::move(flow));
  }
  return {run.plot("Pressure" + title_end, run.units.pressure, std::move(pressures)),
          run.plot("Flow" + title_end, run.units.flow, std::move(flows))};
}

void plot_openings(const ReportedRun& run, HtmlPage& page) {
  const double from = run.has_averages() ? run.outcome.averaged_from : 0;
  const std::string stretch = run.averages_a_beat() ? "the last beat" : "the averaged time";
  const std::vector<OpeningGroup> groups = groups_to_plot(run.outcome.openings);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    std::string title_end = from > 0 ? " over " + stretch : "";
    if (groups.size() > 1) title_end += fmt::format(" ({} of {})", k + 1, groups.size());
    for (const Plot& plot : opening_plots(run, groups[k], from, title_end)) page.plot(plot);
  }
  if (from <= 0) return;
  page.remark(fmt::format("The whole run{}, with {} tinted:",
                          groups.size() > 1 ? " at the openings of the first plots" : "", stretch));
  for (Plot& plot : opening_plots(run, groups.front(), 0, " over the whole run")) {
    plot.tinted_from = from;
    page.plot(plot);
  }
}

}  // namespace

double mean_inflow_of(const Outcome& outcome) {
  double inflow = 0;
  for (const OpeningHistory& opening : outcome.openings) {
    if (opening.is_inlet) inflow -= opening.mean_flow;
  }
  return inflow;
}

double flow_share_of(const OpeningHistory& outlet, const Outcome& outcome) {
  double peak = 0;
  for (const double flow : outlet.flow) peak = std::max(peak, std::abs(flow));
  const double inflow = mean_inflow_of(outcome);
  return inflow > 1e-6 * peak ? outlet.mean_flow / inflow : std::nan("");
}

void add_openings(const ReportedRun& run, HtmlPage& page) {
  if (run.outcome.openings.empty()) return;
  page.heading("Inlets and outlets");
  page.remark("Flow is positive into the vessel at an inlet, and out of it at an outlet.");
  plot_openings(run, page);
  if (!run.has_averages()) return;
  page.remark("These figures are taken " + run.over_averaged_time() +
              ". Shares are of the mean inflow.");
  tabulate_openings(run, page);
}

}  // namespace thetafsi
