#include "simulation/memory.hpp"

#include <sys/resource.h>

#include <fstream>

#include "core/errors.hpp"
#include "field/forms.hpp"
#include "kernels/runtime/device.hpp"
#include "precond/preconditioners.hpp"
#include "precond/wall_factors.hpp"

namespace thetafsi {
namespace {

/// A line such as "VmHWM: 1024 kB" of a file in /proc; zero if there is none.
double megabytes_in(const char* file, const std::string& key) {
  std::ifstream stream(file);
  for (std::string word; stream >> word;) {
    double kilobytes = 0;
    if (word == key && stream >> kilobytes) return kilobytes / 1024;
  }
  return 0;
}

/// What the process holds, and what the machine, its container and its limits would add.
double available_memory_mb() {
  const double held = megabytes_in("/proc/self/status", "VmRSS:");
  const double spare = megabytes_in("/proc/meminfo", "MemAvailable:");
  double most = spare > 0 ? held + spare + megabytes_in("/proc/meminfo", "SwapFree:") : Box::huge;
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream(file) >> bytes) most = std::min(most, bytes / (1 << 20U));
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double mapped = megabytes_in("/proc/self/status", "VmSize:");
    most = std::min(most, held + static_cast<double>(limit.rlim_cur >> 20U) - mapped);
  }
  return most;
}

/// What the nonlinear models and adaptive steps add.
double nonlinear_bytes(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const auto& [fluid, solid] = problem.domain.regions;
  // The state at the quadrature points, and the cells' results.
  const double per_cell = problem.domain.dim() == 2 ? 800 : 2400;
  const bool is_factorized = suits_factorization(problem);
  double bytes = 0;
  if (!spec.fluid.is_linear()) {
    bytes += per_cell * fluid.cell_count() + (is_factorized ? 5000.0 : 750.0) * fluid.vector_size();
  }
  // The materials and the prestrain at each point, on both sides; and the vectors of GMRES.
  if (!problem.wall.is_plain)
    bytes += 2 * per_cell * solid.cell_count() + 250.0 * solid.vector_size();
  if (!problem.wall.is_linear() || !problem.wall.is_plain) {
    bytes += per_cell * solid.cell_count() + (is_factorized ? 1000.0 : 50.0) * solid.vector_size();
  }
  if (spec.time.adaptive) bytes += (is_factorized ? 3000.0 : 400.0) * problem.domain.unknowns();
  return bytes;
}

/// With the matrix that they are made from. Adaptive steps keep the factors of four sizes.
double wall_factor_bytes(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const Region& solid = problem.domain.regions.solid;
  const bool has_factors = solid.cell_count() > 0 && !suits_factorization(problem) &&
                           suits_wall_factors(problem, wall_form(problem.wall.typical,
                                                                 spec.time.theta * spec.time.step));
  if (!has_factors) return 0;
  // A renewal's matrix comes on top of all else, and factors in single precision are twice as
  // large.
  const double further =
      (problem.wall.is_plain ? 0 : 900) + (problem.wall.is_nearly_incompressible ? 400 : 0);
  return ((spec.time.adaptive ? 5000.0 : 2100.0) + further) * solid.vector_size();
}

}  // namespace

double expected_memory_mb(const Problem& problem) {
  // Fitted to measured peaks; the first is that of the shared libraries, with Gmsh's.
  constexpr double base_mb = 70;
  constexpr double matrix_free_bytes = 850;
  constexpr double factorized_bytes = 3800;
  constexpr double monolithic_bytes = 200;
  const double per_unknown =
      (suits_factorization(problem) ? factorized_bytes : matrix_free_bytes) +
      (problem.spec.coupling.scheme == Scheme::monolithic ? monolithic_bytes : 0);
  // Geometry and results in both precisions, and the table that they are made from.
  const double per_curved_cell = problem.domain.dim() == 2 ? 1200 : 4000;
  const auto& [fluid, solid] = problem.domain.regions;
  const int curved_cells = length(fluid.curved_cells) + length(solid.curved_cells);
  return base_mb + (per_unknown * problem.domain.unknowns() + per_curved_cell * curved_cells +
                    nonlinear_bytes(problem) + wall_factor_bytes(problem)) /
                       (1 << 20U);
}

void require_memory(const Problem& problem) {
  const std::string& backend = device::start().backend;
  if (backend == "cuda" || backend == "hip") return;
  const double needed = expected_memory_mb(problem);
  const double available = available_memory_mb();
  if (needed <= available) return;
  throw resource_error(
      "the case needs about {:.0f} MB of memory for its {} unknowns, but {:.0f} MB are available; "
      "use a coarser mesh{}",
      needed, problem.domain.unknowns(), available,
      suits_factorization(problem) || wall_factor_bytes(problem) > 0
          ? ", or solver.preconditioner = \"matrix-free\""
          : "");
}

// getrusage would also count what the parent held before it started this program.
double peak_memory_mb() {
  return megabytes_in("/proc/self/status", "VmHWM:");
}

}  // namespace thetafsi
