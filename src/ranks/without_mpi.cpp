// Takes the place of with_mpi.cpp and with_metis.cpp if THETAFSI_MPI is OFF.

#include "core/errors.hpp"
#include "ranks/graph_partition.hpp"
#include "ranks/transport.hpp"

namespace thetafsi {
namespace {

Error no_mpi() {
  return resource_error(
      "this build has no MPI, so it runs as one process; build it with -DTHETAFSI_MPI=ON");
}

}  // namespace

std::unique_ptr<Transport> transport_on(int /*communicator*/) {
  throw no_mpi();
}

int start_mpi() {
  throw no_mpi();
}

void end_mpi() {}

std::string mpi_version() {
  return "";
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): METIS takes it apart.
std::vector<int> partition_graph(LoadedGraph /*graph*/, int /*parts*/) {
  throw no_mpi();
}

}  // namespace thetafsi
