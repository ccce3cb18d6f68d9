#include "solvers/check_plan.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/runtime/device.hpp"

namespace thetafsi {
namespace {

/// This bounds what is lost if a solve is much quicker than the last ones.
constexpr double most_unchecked = 8;

}  // namespace

CheckPlan::CheckPlan(Checks checks)
    : foresees_(checks == Checks::when_due && device::start().loop == device::Loop::gpu) {}

// An iteration too many costs more than a wait, so this takes the fastest of the rates.
int CheckPlan::iterations_for(double reduction) const {
  const double fastest = *std::min_element(rates_.begin(), rates_.end());
  if (!foresees_ || !(fastest < 0) || !(reduction < 1)) return 1;
  return static_cast<int>(
      std::clamp(std::ceil(std::log(reduction) / fastest), 1.0, most_unchecked));
}

void CheckPlan::learn(double reduction, int iterations) {
  if (!foresees_ || iterations == 0 || !(reduction > 0)) return;
  std::rotate(rates_.begin(), rates_.begin() + 1, rates_.end());
  rates_.back() = std::log(reduction) / iterations;
}

}  // namespace thetafsi
