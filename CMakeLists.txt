cmake_minimum_required(VERSION 3.25)
project(thetafsi VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Fluid-structure interaction with a thick elastic wall")

set(THETAFSI_BACKEND openmp CACHE STRING "openmp, serial, cuda or hip")
set_property(CACHE THETAFSI_BACKEND PROPERTY STRINGS openmp serial cuda hip)
option(THETAFSI_NATIVE "Compile CPU kernels for this machine's processor" ON)
option(THETAFSI_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(THETAFSI_WERROR "Treat warnings as errors" OFF)
option(THETAFSI_SANITIZE "Build with ASan, UBSan, assertions and Kokkos' bounds checks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD MATCHES "^(98|11|14)$")
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

include(cmake/Compiler.cmake)
include(cmake/Kokkos.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(kernels)
add_subdirectory(src)
include(cmake/Install.cmake)

if(THETAFSI_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
