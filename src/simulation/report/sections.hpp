#pragma once

// The report's sections, in their order. Each adds nothing if the run has nothing for it.

#include "io/results/html_page.hpp"
#include "simulation/report/reported_run.hpp"

namespace thetafsi {

/// How the run ended, and every warning.
void add_verdict(const ReportedRun& run, HtmlPage& page);
/// `scene` is the `vessel_scene`.
void add_headlines(const ReportedRun& run, const Scene& scene, HtmlPage& page);
void add_openings(const ReportedRun& run, HtmlPage& page);
void add_beats(const ReportedRun& run, HtmlPage& page);
void add_probes(const ReportedRun& run, HtmlPage& page);
void add_solver_figures(const ReportedRun& run, HtmlPage& page);

/// The mean flow into all inlets over the averaged time.
double mean_inflow_of(const Outcome& outcome);

/// An outlet's share of that. It is not finite if next to nothing flows in on average.
double flow_share_of(const OpeningHistory& outlet, const Outcome& outcome);

}  // namespace thetafsi
