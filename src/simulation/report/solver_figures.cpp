#include <fmt/format.h>

#include <numeric>

#include "simulation/report/sections.hpp"

namespace thetafsi {
namespace {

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

void plot_iterations(const ReportedRun& run, HtmlPage& page) {
  const auto per_step = [&run](const char* name, int column) { return run.curve(name, column, 1); };
  const Shown count{1, ""};
  if (run.spec().time.adaptive) {
    page.plot(run.plot("Step size", run.units.time, {per_step("size", Sample::size)}));
  }
  if (run.problem().domain.is_coupled()) {
    page.plot(
        run.plot("Sub-iterations per step", count, {per_step("coupling", Sample::sub_iterations)}));
  }
  std::vector<Curve> sides;
  if (run.spec().fluid.present) sides.push_back(per_step("fluid", Sample::fluid_iterations));
  if (run.spec().solid.present) sides.push_back(per_step("solid", Sample::solid_iterations));
  page.plot(run.plot("Krylov iterations per step", count, sides));
}

void plot_energy(const ReportedRun& run, HtmlPage& page) {
  const auto running_sum = [&run](const char* name, int column) {
    Curve curve = run.curve(name, column);
    std::partial_sum(curve.y.begin(), curve.y.end(), curve.y.begin());
    return curve;
  };
  page.plot(run.plot("Energy balance", run.units.energy,
                     {run.curve("kinetic and elastic", Sample::energy),
                      running_sum("work done so far", Sample::work),
                      running_sum("dissipated so far", Sample::dissipation)}));
  page.plot(run.plot("Defect of the balance per step", run.units.energy,
                     {run.curve("energy change + dissipation − work", Sample::energy_defect, 1)}));
}

}  // namespace

void add_solver_figures(const ReportedRun& run, HtmlPage& page) {
  page.heading("The solver");
  page.table({}, summary_rows(run.spec(), run.outcome));
  plot_iterations(run, page);
  plot_energy(run, page);
}

}  // namespace thetafsi
