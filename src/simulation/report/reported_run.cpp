#include "simulation/report/reported_run.hpp"

#include <fmt/format.h>

namespace thetafsi {

bool ReportedRun::averages_a_beat() const {
  return outcome.heartbeat && std::abs(end() - outcome.averaged_from - outcome.heartbeat->period) <
                                  1e-3 * outcome.heartbeat->period;
}

std::string ReportedRun::moment(double t) const {
  return fmt::format("t = {:.5g}{}", t, spec().units == Units::unknown ? "" : " s");
}

std::string ReportedRun::over_averaged_time() const {
  if (averages_a_beat()) return "over the last beat";
  return fmt::format("from {} to {}", moment(outcome.averaged_from), moment(end()));
}

Curve ReportedRun::curve(const std::string& name, int column, std::size_t first_sample) const {
  Curve result{name, {}, {}};
  for (std::size_t k = first_sample; k < samples.size(); ++k) {
    result.x.push_back(samples[k].values[Sample::t]);
    result.y.push_back(samples[k].values[column]);
  }
  return result;
}

Plot ReportedRun::plot(const std::string& title, const Shown& shown,
                       std::vector<Curve> curves) const {
  for (Curve& each : curves) each.y = shown.converted(std::move(each.y));
  return {title, units.time.label("Time"), std::move(curves), Plot::Axes::linear, shown.unit};
}

}  // namespace thetafsi
