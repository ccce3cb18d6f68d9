#include "simulation/report.hpp"

#include <fmt/format.h>

#include <numeric>

#include "io/results/html_page.hpp"

namespace thetafsi {
namespace {

using Samples = std::vector<Sample>;

Curve curve_of(const std::string& name, const Samples& samples, std::size_t first, int column) {
  Curve curve{name, {}, {}};
  for (std::size_t k = first; k < samples.size(); ++k) {
    curve.x.push_back(samples[k].values[Sample::t]);
    curve.y.push_back(samples[k].values[column]);
  }
  return curve;
}

TextRows summary_rows(const CaseSpec& spec, const Outcome& outcome) {
  const Summary& summary = outcome.summary;
  const auto counts = [](const Summary::Iterations& iterations) {
    return fmt::format("{:.2f} on average, {} at most", iterations.mean, iterations.max);
  };
  std::string phases;
  for (const auto& [phase, seconds] : summary.seconds_by_phase) {
    phases += fmt::format("{}{} {:.2f}", phases.empty() ? "" : ", ", phase, seconds);
  }
  const std::string sizes = spec.time.adaptive
                                ? fmt::format("at a tolerance of {:g}, and {} rejected",
                                              spec.time.tolerance, summary.rejected_steps)
                                : fmt::format("of size {:g}", spec.time.step);
  TextRows rows{{"Status", outcome.status},
                {"Steps", fmt::format("{} {}, θ = {:g}", summary.steps, sizes, spec.time.theta)},
                {"Unknowns", std::to_string(summary.unknowns)}};
  if (spec.fluid.present && spec.solid.present) {
    rows.push_back({"Coupling", fmt::format("{}, α = {:.5g}, tolerance {:g}",
                                            scheme_names[static_cast<int>(spec.coupling.scheme)],
                                            summary.alpha, spec.coupling.tolerance)});
    rows.push_back({"Sub-iterations per step", counts(summary.coupling)});
  }
  if (spec.fluid.present) {
    rows.push_back({"Fluid iterations per solve", counts(summary.fluid)});
    rows.push_back({"Fluid preconditioner", summary.fluid_preconditioner});
    rows.push_back({"Estimated error of the wall shear stress",
                    fmt::format("{:.1f}%", 100 * summary.shear_error)});
  }
  if (spec.solid.present) {
    rows.push_back({"Solid iterations per solve", counts(summary.solid)});
    rows.push_back({"Solid preconditioner", summary.solid_preconditioner});
  }
  rows.push_back({"Backend", fmt::format("{}, {} thread(s)", summary.backend, summary.threads)});
  rows.push_back({"Time", fmt::format("{:.2f} s ({})", summary.wall_seconds, phases)});
  rows.push_back({"Peak memory", fmt::format("{:.0f} MB", summary.peak_memory_mb)});
  return rows;
}

void plot_probes(const ProbePlan& probes, const Samples& samples, HtmlPage& page) {
  std::vector<Plot> plots;
  for (int k = 0; k < length(probes.columns); ++k) {
    const std::string& name = probes.probe_of_column[k];
    if (plots.empty() || plots.back().title != name) plots.push_back({name, "t", {}});
    plots.back().curves.push_back(curve_of(probes.columns[k], samples, 0, Sample::first_probe + k));
  }
  if (!plots.empty()) page.heading("Probes");
  for (const Plot& plot : plots) page.plot(plot);
}

void plot_iterations(const Samples& samples, HtmlPage& page) {
  page.heading("Iterations");
  page.plot(
      {"Sub-iterations per step", "t", {curve_of("coupling", samples, 1, Sample::sub_iterations)}});
  page.plot({"Krylov iterations per step",
             "t",
             {curve_of("fluid", samples, 1, Sample::fluid_iterations),
              curve_of("solid", samples, 1, Sample::solid_iterations)}});
}

void plot_energy(const Samples& samples, HtmlPage& page) {
  const auto running_sum = [&samples](const char* name, int column) {
    Curve curve = curve_of(name, samples, 0, column);
    std::partial_sum(curve.y.begin(), curve.y.end(), curve.y.begin());
    return curve;
  };
  page.heading("Energy");
  page.plot({"Energy balance",
             "t",
             {curve_of("kinetic and elastic energy", samples, 0, Sample::energy),
              running_sum("work done so far", Sample::work),
              running_sum("dissipated so far", Sample::dissipation)}});
  page.plot({"Defect of the balance per step",
             "t",
             {curve_of("energy change + dissipation − work", samples, 1, Sample::energy_defect)}});
}

}  // namespace

std::string report_html(const CheckedCase& checked, const Outcome& outcome,
                        const Samples& samples) {
  HtmlPage page("ThetaFSI: " + checked.problem.spec.name);
  if (!outcome.error.empty()) page.paragraph("The run failed: " + outcome.error);
  page.table({}, summary_rows(checked.problem.spec, outcome));
  for (const std::string& note : outcome.notes) page.paragraph("Note: " + note);
  plot_probes(checked.probes, samples, page);
  if (checked.problem.spec.time.adaptive) {
    page.heading("Steps");
    page.plot({"Step size", "t", {curve_of("size", samples, 1, Sample::size)}});
  }
  plot_iterations(samples, page);
  plot_energy(samples, page);
  return page.text();
}

}  // namespace thetafsi
