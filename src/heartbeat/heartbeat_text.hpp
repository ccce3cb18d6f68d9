#pragma once

// What the user reads of a heartbeat.

#include "heartbeat/heartbeat_outcome.hpp"
#include "heartbeat/heartbeat_plan.hpp"

namespace thetafsi {

/// In mmHg if the case has units: "80.0 mmHg", and "120.0/80.0 mmHg".
std::string pressure_text(const CaseSpec& spec, double pressure);
std::string blood_pressure_text(const CaseSpec& spec, double systolic, double diastolic);

/// Why the inlet has these pressures, and not the wanted ones.
std::string note_on_pulse(const CaseSpec& spec, Tuning::Limit limit, double systolic,
                          double diastolic);

/// Lines of `thetafsi check`.
std::string describe_heartbeat(const CaseSpec& spec, const HeartbeatPlan& plan);

/// There must be one.
std::string describe_last_beat(const CaseSpec& spec, const HeartbeatOutcome& outcome);

/// CaseSpec::text, with these constants for its tuned outlets.
std::string tuned_case_text(const CaseSpec& spec, const std::vector<Opening>& openings,
                            const Tuning& tuning);

}  // namespace thetafsi
