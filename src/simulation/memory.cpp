#include "simulation/memory.hpp"

#include <sys/resource.h>

#include <fstream>

#include "core/errors.hpp"
#include "precond/preconditioners.hpp"
#include "simulation/memory_estimate.hpp"

namespace thetafsi {
namespace {

/// On each side, for the runtime: the kernels' code, their stacks, and pages that are partly used.
/// It is a guess, since no GPU has measured it.
constexpr double gpu_runtime_mb = 300;

GpuFootprint gpu_needs(const Problem& problem, int ranks = 1) {
  const GpuFootprint footprint = expected_gpu_footprint(problem, ranks);
  return {footprint.device_mb + gpu_runtime_mb, footprint.host_mb + gpu_runtime_mb};
}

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
double available_memory_mb(int ranks_on_host) {
  const double held = megabytes_in("/proc/self/status", "VmRSS:");
  const double spare = megabytes_in("/proc/meminfo", "MemAvailable:");
  double most = spare > 0
                    ? held + (spare + megabytes_in("/proc/meminfo", "SwapFree:")) / ranks_on_host
                    : Box::huge;
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream(file) >> bytes)
      most = std::min(most, bytes / (1 << 20U) / ranks_on_host);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double mapped = megabytes_in("/proc/self/status", "VmSize:");
    most = std::min(most, held + static_cast<double>(limit.rlim_cur >> 20U) - mapped);
  }
  return most;
}

std::string ways_to_shrink(const Problem& problem, bool on_gpu) {
  return has_large_factors(problem, on_gpu)
             ? "use a coarser mesh, or solver.preconditioner = \"matrix-free\""
             : "use a coarser mesh";
}

void require_host_memory(const Problem& problem, const Capacity& capacity, double needed,
                         const char* kind) {
  if (needed <= capacity.host_mb) return;
  throw resource_error(
      "the case needs about {:.0f} MB of {}{} for its {} unknowns, but {:.0f} MB are available; {}",
      needed, kind, capacity.ranks > 1 ? " on each rank" : "", problem.domain.unknowns(),
      capacity.host_mb, ways_to_shrink(problem, capacity.gpu.has_value()));
}

void require_device_memory(const Problem& problem, const device::GpuMemory& gpu, double needed) {
  if (needed <= gpu.free_mb) return;
  throw resource_error(
      "the case needs about {:.0f} MB of the GPU's memory for its {} unknowns, but {:.0f} of its "
      "{:.0f} MB are free; {}, or {}",
      needed, problem.domain.unknowns(), gpu.free_mb, gpu.total_mb, ways_to_shrink(problem, true),
      needed <= gpu.total_mb ? "end the other programs on the GPU" : "a larger GPU or a CPU build");
}

void require_matrix_indices(const Problem& problem, double most_entries) {
  const double entries = wall_matrix_entries(problem);
  if (entries <= most_entries || !assembles_wall(problem)) return;
  throw resource_error(
      "the wall's matrix would have {:.3g} entries, but its 32-bit indices reach only {:.3g}; use "
      "a coarser mesh in the wall{}",
      entries, most_entries,
      problem.wall.is_plain ? ", or solver.preconditioner = \"matrix-free\"" : "");
}

}  // namespace

Capacity capacity_of_machine(const Ranks& ranks) {
  // The device comes first, because its start takes some of the host's memory.
  const std::optional<device::GpuMemory> gpu = device::gpu_memory();
  Capacity capacity{available_memory_mb(ranks.host_share().ranks), gpu};
  capacity.ranks = ranks.count();
  if (ranks.are_several() && ranks.is_first()) capacity.undivided_host_mb = available_memory_mb(1);
  return capacity;
}

void require_memory(const Problem& problem, const Capacity& capacity) {
  require_matrix_indices(problem, capacity.matrix_entries * capacity.ranks);
  if (!capacity.gpu) {
    require_host_memory(problem, capacity, expected_memory_mb(problem, capacity.ranks), "memory");
    if (capacity.undivided_host_mb && suits_factorization(problem)) {
      require_host_memory(problem, {*capacity.undivided_host_mb, {}}, expected_memory_mb(problem),
                          "memory on the first rank");
    }
    return;
  }
  const GpuFootprint needs = gpu_needs(problem, capacity.ranks);
  if (capacity.gpu->is_the_hosts) {
    require_host_memory(problem, capacity, needs.device_mb + needs.host_mb,
                        "the memory that the GPU shares with the host");
    return;
  }
  require_device_memory(problem, *capacity.gpu, needs.device_mb);
  require_host_memory(problem, capacity, needs.host_mb, "the host's memory");
}

std::string describe_memory(const Problem& problem, int ranks) {
  if (device::gpu_architecture().empty()) {
    const bool first_solves_alone = ranks > 1 && suits_factorization(problem);
    return fmt::format("about {:.0f} MB{}", expected_memory_mb(problem, ranks),
                       first_solves_alone
                           ? fmt::format(" in the mean, and up to {:.0f} MB on the first",
                                         expected_memory_mb(problem))
                           : "");
  }
  const GpuFootprint needs = gpu_needs(problem, ranks);
  return fmt::format("about {:.0f} MB on the GPU and {:.0f} MB on the host", needs.device_mb,
                     needs.host_mb);
}

// getrusage would also count what the parent held before it started this program.
double peak_memory_mb() {
  return megabytes_in("/proc/self/status", "VmHWM:");
}

}  // namespace thetafsi
