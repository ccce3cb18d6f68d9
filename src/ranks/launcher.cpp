#include "ranks/launcher.hpp"

#include <cstdlib>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

constexpr int unknown_count = -1;

/// The processes that a launcher says it has started; zero without one.
int announced_count() {
  const auto number = [](const char* text) {
    return static_cast<int>(std::strtol(text, nullptr, 10));
  };
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* count = std::getenv(variable)) return number(count);
  }
  if (std::getenv("PMIX_RANK") == nullptr) return 0;
  // PMIx does not give the count in a variable, but Slurm does.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks == nullptr ? unknown_count : number(tasks);
}

bool has_company() {
  return is_launched() && announced_count() != 1;
}

Ranks join_company() {
  Ranks ranks(transport_on(start_mpi()));
  // Each process would solve the whole case, into the same folder.
  if (!ranks.are_several() && announced_count() > 1) {
    throw resource_error(
        "the launcher started {} processes, but {} sees only this one; use that MPI's own launcher",
        announced_count(), mpi_version());
  }
  return ranks;
}

}  // namespace

bool is_launched() {
  return announced_count() != 0;
}

const Ranks& launched_ranks() {
  static const Ranks ranks = has_company() ? join_company() : Ranks();
  return ranks;
}

void leave_launched_ranks() {
  if (has_company()) end_mpi();
}

}  // namespace thetafsi
