#include "simulation/memory.hpp"

#include <fstream>

#include "physics/preconditioners.hpp"

namespace thetafsi {

double expected_memory_mb(const Problem& problem) {
  // Fitted to measured peaks; the first is that of the shared libraries.
  constexpr double base_mb = 70;
  constexpr double matrix_free_bytes = 850;
  constexpr double factorized_bytes = 2800;
  constexpr double monolithic_bytes = 200;
  const double per_unknown =
      (suits_factorization(problem) ? factorized_bytes : matrix_free_bytes) +
      (problem.spec.coupling.scheme == Scheme::monolithic ? monolithic_bytes : 0);
  return base_mb + per_unknown * problem.domain.unknowns() / (1024 * 1024);
}

// getrusage would also count what the parent held before it started this program.
double peak_memory_mb() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    double kilobytes = 0;
    if (word == "VmHWM:" && status >> kilobytes) return kilobytes / 1024;
  }
  return 0;
}

}  // namespace thetafsi
