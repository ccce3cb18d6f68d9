#pragma once

#include <memory>

#include "heartbeat/heartbeat_plan.hpp"
#include "post/probe_plan.hpp"

namespace thetafsi {

/// A case that has passed every check of its input.
struct CheckedCase {
  CheckedCase(CaseSpec spec, Mesh mesh);
  /// With this rank's part of the problem. The rest stays that of the whole.
  CheckedCase(const std::shared_ptr<const CheckedCase>& whole, const Ranks& ranks);

  Problem problem;
  ProbePlan probes;
  std::vector<Opening> openings;
  std::optional<HeartbeatPlan> heartbeat;
  /// The time that reading and checking took.
  double seconds = 0;
};

std::shared_ptr<const CheckedCase> load_case(const std::filesystem::path& file,
                                             const std::vector<std::string>& overrides);

/// The text of `thetafsi check`.
std::string describe(const CheckedCase& checked);

/// What both `check` and a run remark on.
std::vector<std::string> notes_on_case(const Problem& problem);

}  // namespace thetafsi
