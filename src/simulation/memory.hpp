#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// An estimate of a CPU run's peak.
double expected_memory_mb(const Problem& problem);

/// Throws a resource error if a CPU run would not fit into what this process may have.
void require_memory(const Problem& problem);

/// The most that this process has held.
double peak_memory_mb();

}  // namespace thetafsi
