#include "ranks/launcher.hpp"

#include <cstdlib>

namespace thetafsi {
namespace {

bool has_company() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* count = std::getenv(variable)) return std::string(count) != "1";
  }
  // PMIx does not give the count in a variable, but Slurm does.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr && (tasks == nullptr || std::string(tasks) != "1");
}

}  // namespace

const Ranks& launched_ranks() {
  static const Ranks ranks = has_company() ? Ranks(transport_on(start_mpi())) : Ranks();
  return ranks;
}

void leave_launched_ranks() {
  if (has_company()) end_mpi();
}

}  // namespace thetafsi
