#include "simulation/report/sections.hpp"

namespace thetafsi {
namespace {

/// What a probe measures, and in which unit.
std::pair<const char*, Shown> measure_of(ProbeField field, const ShownUnits& units) {
  switch (field) {
    case ProbeField::displacement:
      return {"Displacement", units.displacement};
    case ProbeField::velocity:
      return {"Velocity", units.velocity};
    case ProbeField::flow_rate:
      return {"Outward flow", units.flow};
    case ProbeField::force:
      return {"Force", units.force};
    case ProbeField::wall_shear_stress:
      return {"Wall shear stress", units.shear_stress};
    case ProbeField::pressure:
    case ProbeField::mean_pressure:
      break;
  }
  return {"Pressure", units.pressure};
}

/// The method defines pressures and forces only from the first step on.
bool is_defined_at_start(ProbeField field) {
  return field != ProbeField::pressure && field != ProbeField::mean_pressure &&
         field != ProbeField::force;
}

}  // namespace

void add_probes(const ReportedRun& run, HtmlPage& page) {
  const ProbePlan& plan = run.checked.probes;
  if (!plan.columns.empty()) page.heading("Probes");
  for (const ProbeSpec& probe : run.spec().probes) {
    std::vector<Curve> curves;
    for (int k = 0; k < length(plan.columns); ++k) {
      if (plan.probe_of_column[k] != probe.name) continue;
      curves.push_back(run.curve(plan.columns[k], Sample::first_probe + k,
                                 is_defined_at_start(probe.field) ? 0 : 1));
    }
    if (curves.empty()) continue;
    const auto [measure, shown] = measure_of(probe.field, run.units);
    Plot plot = run.plot(probe.name, shown, std::move(curves));
    plot.y_label = shown.label(measure);
    page.plot(plot);
  }
}

}  // namespace thetafsi
