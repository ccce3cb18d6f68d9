#include "simulation/report.hpp"

#include <fmt/format.h>

#include "io/html_page.hpp"

namespace thetafsi {
namespace {

using Samples = std::vector<Sample>;

template <class Read>
Curve curve_of(const std::string& name, const Samples& samples, std::size_t first, Read read) {
  Curve curve{name, {}, {}};
  for (std::size_t k = first; k < samples.size(); ++k) {
    curve.x.push_back(samples[k].record.step.end);
    curve.y.push_back(static_cast<double>(read(samples[k])));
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
  return {{"Status", outcome.status()},
          {"Steps", fmt::format("{} of {}, of size {:g}, θ = {:g}", summary.steps,
                                spec.time.step_count(), spec.time.step, spec.time.theta)},
          {"Unknowns", std::to_string(summary.unknowns)},
          {"Coupling", fmt::format("{}, α = {:.5g}, tolerance {:g}",
                                   scheme_names[static_cast<int>(spec.coupling.scheme)],
                                   summary.alpha, spec.coupling.tolerance)},
          {"Sub-iterations per step", counts(summary.coupling)},
          {"Fluid iterations per solve", counts(summary.fluid)},
          {"Solid iterations per solve", counts(summary.solid)},
          {"Fluid preconditioner", summary.fluid_preconditioner},
          {"Solid preconditioner", summary.solid_preconditioner},
          {"Backend", fmt::format("{}, {} thread(s)", summary.backend, summary.threads)},
          {"Time", fmt::format("{:.2f} s ({})", summary.wall_seconds, phases)},
          {"Peak memory", fmt::format("{:.0f} MB", summary.peak_memory_mb)}};
}

void plot_probes(const ProbePlan& probes, const Samples& samples, HtmlPage& page) {
  std::vector<Plot> plots;
  for (std::size_t k = 0; k < probes.columns.size(); ++k) {
    const std::string& name = probes.probe_of_column[k];
    if (plots.empty() || plots.back().title != name) plots.push_back({name, "t", {}});
    plots.back().curves.push_back(
        curve_of(probes.columns[k], samples, 0, [k](const Sample& at) { return at.probes[k]; }));
  }
  if (!plots.empty()) page.heading("Probes");
  for (const Plot& plot : plots) page.plot(plot);
}

void plot_iterations(const Samples& samples, HtmlPage& page) {
  page.heading("Iterations");
  page.plot(
      {"Sub-iterations per step", "t", {curve_of("coupling", samples, 1, [](const Sample& at) {
         return at.record.effort.sub_iterations;
       })}});
  page.plot({"Krylov iterations per step",
             "t",
             {curve_of("fluid", samples, 1,
                       [](const Sample& at) { return at.record.effort.fluid.total; }),
              curve_of("solid", samples, 1,
                       [](const Sample& at) { return at.record.effort.solid.total; })}});
}

void plot_energy(const Samples& samples, HtmlPage& page) {
  const auto running_sum = [&samples](const char* name, double EnergyBalance::*term) {
    return curve_of(name, samples, 0, [term, sum = 0.0](const Sample& at) mutable {
      return sum += at.record.balance.*term;
    });
  };
  page.heading("Energy");
  page.plot({"Energy balance",
             "t",
             {curve_of("kinetic and elastic energy", samples, 0,
                       [](const Sample& at) { return at.record.balance.energy; }),
              running_sum("work done so far", &EnergyBalance::work),
              running_sum("dissipated so far", &EnergyBalance::dissipation)}});
  page.plot({"Defect of the balance per step",
             "t",
             {curve_of("energy change + dissipation − work", samples, 1,
                       [](const Sample& at) { return at.record.defect; })}});
}

}  // namespace

std::string report_html(const CheckedCase& checked, const Outcome& outcome,
                        const Samples& samples) {
  HtmlPage page("ThetaFSI: " + checked.problem.spec.name);
  if (!outcome.error.empty()) page.paragraph("The run failed: " + outcome.error);
  page.table({}, summary_rows(checked.problem.spec, outcome));
  for (const std::string& note : outcome.notes) page.paragraph("Note: " + note);
  plot_probes(checked.probes, samples, page);
  plot_iterations(samples, page);
  plot_energy(samples, page);
  return page.text();
}

}  // namespace thetafsi
