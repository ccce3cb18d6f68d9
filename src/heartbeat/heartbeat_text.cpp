#include "heartbeat/heartbeat_text.hpp"

#include <fmt/format.h>

#include <sstream>

#include "boundary/types/windkessel.hpp"

namespace thetafsi {
namespace {

std::string pressure_number(const CaseSpec& spec, double pressure) {
  if (spec.units == Units::unknown) return fmt::format("{:.6g}", pressure);
  return fmt::format("{:.1f}", pressure / unit_sizes(spec.units).at("mmHg"));
}

}  // namespace

std::string pressure_text(const CaseSpec& spec, double pressure) {
  return pressure_number(spec, pressure) + (spec.units == Units::unknown ? "" : " mmHg");
}

std::string blood_pressure_text(const CaseSpec& spec, double systolic, double diastolic) {
  return pressure_number(spec, systolic) + "/" + pressure_text(spec, diastolic);
}

std::string note_on_pulse(const CaseSpec& spec, Tuning::Limit limit, double systolic,
                          double diastolic) {
  const char* reason =
      "the vessel's own resistance leaves too little pressure for the outlets' "
      "flows; check the inflow and the shares";
  if (limit == Tuning::Limit::pulse_too_small) {
    reason =
        "even with next to no capacitance in the tuned outlets, the pulse is too small. The "
        "vessel's own compliance, or that of other outlets, is too large for this inflow; stiffen "
        "the wall, give an inflow that pulses more, or ask for a smaller pulse";
  } else if (limit == Tuning::Limit::pulse_too_large) {
    reason =
        "even with very large capacitances in the tuned outlets, the pulse is too large. The "
        "vessel's own inertia and resistance give more; give a smaller or smoother inflow, or ask "
        "for a larger pulse";
  }
  return fmt::format(
      "the wanted {} cannot be reached, and the inlet has {}: {}",
      blood_pressure_text(spec, *spec.heartbeat->systolic, *spec.heartbeat->diastolic),
      blood_pressure_text(spec, systolic, diastolic), reason);
}

std::string describe_heartbeat(const CaseSpec& spec, const HeartbeatPlan& plan) {
  const HeartbeatSpec& heartbeat = *spec.heartbeat;
  const auto at_inlet = plan.expected.pressures.row(plan.inlet);
  std::string text = fmt::format(
      "heartbeat   period {:g}, until the beats repeat within {:g}%, for at most {} beats\n"
      "            the reduced model expects {} at {}, with a compliance of {:.3g} in the vessel\n",
      heartbeat.period, 100 * heartbeat.tolerance, heartbeat.max_beats,
      blood_pressure_text(spec, at_inlet.maxCoeff(), at_inlet.minCoeff()),
      plan.openings[plan.inlet].name, plan.model.vessel.compliance);
  for (int k = 0; k < length(plan.openings); ++k) {
    if (!spec.boundaries[plan.openings[k].boundary].is_tuned) continue;
    const auto values = plan.first.values.row(k);
    text += fmt::format(
        "tuned       {}: {:.1f}% of the inflow, first with {} {:.4g}, {} {:.4g}, {} {:.4g}\n",
        plan.openings[k].name, 100 * values[Tuning::share], proximal_key, values[Tuning::proximal],
        capacitance_key, values[Tuning::capacitance], distal_key, values[Tuning::distal]);
  }
  return text;
}

std::string describe_last_beat(const CaseSpec& spec, const HeartbeatOutcome& outcome) {
  const BeatRecord& beat = outcome.beats.back();
  return fmt::format("beat {}: {} at the inlet{}, about {:.2g}% from the periodic state{}",
                     outcome.beats.size(), blood_pressure_text(spec, beat.systolic, beat.diastolic),
                     beat.change ? fmt::format(", changed by {:.2g}%", 100 * *beat.change) : "",
                     100 * beat.error, outcome.periodic ? ", which is within the tolerance" : "");
}

// The text is our own, with one key on each line.
std::string tuned_case_text(const CaseSpec& spec, const std::vector<Opening>& openings,
                            const Tuning& tuning) {
  std::string text;
  int boundary = -1;
  std::istringstream lines(spec.text);
  for (std::string line; std::getline(lines, line);) {
    if (line == "[[boundary]]") ++boundary;
    const std::string key = line.substr(0, line.find(" = "));
    const bool is_tuned = boundary >= 0 && spec.boundaries[boundary].is_tuned;
    if (is_tuned && (key == proximal_key || key == capacitance_key || key == distal_key)) continue;
    text += line + "\n";
    for (int k = 0; is_tuned && key == tuned_key && k < length(openings); ++k) {
      if (openings[k].boundary != boundary) continue;
      const auto values = tuning.values.row(k);
      text += fmt::format("{} = {}\n{} = {}\n{} = {}\n", proximal_key, values[Tuning::proximal],
                          capacitance_key, values[Tuning::capacitance], distal_key,
                          values[Tuning::distal]);
    }
  }
  return text;
}

}  // namespace thetafsi
