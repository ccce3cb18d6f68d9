#pragma once

#include "ranks/ranks.hpp"

namespace thetafsi {

/// Whether mpirun or srun started this process, even as the only one.
bool is_launched();

/// The processes that mpirun or srun started with this one. The first call starts MPI, if there
/// was such a launcher.
const Ranks& launched_ranks();

/// Before the process ends.
void leave_launched_ranks();

}  // namespace thetafsi
