#pragma once

#include "physics/problem.hpp"

namespace thetafsi {

/// An estimate of a CPU run's peak.
double expected_memory_mb(const Problem& problem);

/// The most that this process has held.
double peak_memory_mb();

}  // namespace thetafsi
