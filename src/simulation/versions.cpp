#include "simulation/versions.hpp"

#include "io/mesh/gmsh/gmsh_reader.hpp"
#include "io/results/vtk_writer.hpp"
#include "kernels/runtime/device.hpp"

namespace thetafsi {

std::map<std::string, std::string> versions() {
  return {{"thetafsi", THETAFSI_VERSION},
          {"kokkos", device::build().kokkos_version},
          {"gmsh", gmsh_version()},
          {"vtk", vtk_version()}};
}

}  // namespace thetafsi
