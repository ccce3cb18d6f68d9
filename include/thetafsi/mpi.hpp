#pragma once

#include <mpi.h>

#include "thetafsi/simulation.hpp"

namespace thetafsi {

/// For Simulation::Options. The program must start and end MPI itself, and link the MPI that the
/// library was built with. Each rank passes the same case and options, and calls the simulation's
/// constructor, `step`, `interrupt`, `probes` and `summary` in the same order.
///
/// An error is thrown on all ranks alike. If one fails where it cannot tell the others, as when it
/// runs out of memory, it prints the message and calls MPI_Abort.
inline Communicator communicator_of(MPI_Comm communicator) {
  return {MPI_Comm_c2f(communicator)};
}

}  // namespace thetafsi
