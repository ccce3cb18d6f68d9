# The libraries besides Kokkos. scripts/packages.sh names their Debian packages.

find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(tomlplusplus REQUIRED)
find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel IOCore IOLegacy IOXML)
find_package(ZLIB REQUIRED)

# For libraries that come without a CMake package.
function(thetafsi_import name header)
  find_path(THETAFSI_${name}_INCLUDE ${header} PATH_SUFFIXES suitesparse REQUIRED)
  find_library(THETAFSI_${name}_LIBRARY ${name} REQUIRED)
  add_library(thetafsi::${name} UNKNOWN IMPORTED)
  set_target_properties(thetafsi::${name} PROPERTIES
    IMPORTED_LOCATION "${THETAFSI_${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${THETAFSI_${name}_INCLUDE}")
endfunction()

thetafsi_import(cholmod cholmod.h)
thetafsi_import(muparser muParser.h)
thetafsi_import(umfpack umfpack.h)

if(THETAFSI_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  thetafsi_import(metis metis.h)
endif()

# Gmsh is not linked, but loaded when a mesh needs it.
find_path(THETAFSI_gmsh_INCLUDE gmshc.h REQUIRED)
find_library(THETAFSI_gmsh_LIBRARY libgmsh.so REQUIRED)
