# Finds the user's Kokkos and Kokkos Kernels, or builds the default ones. System folders are never
# searched, because Debian's binary packages are Serial only.

if(NOT THETAFSI_BACKEND MATCHES "^(openmp|serial|cuda|hip)$")
  message(FATAL_ERROR "THETAFSI_BACKEND must be openmp, serial, cuda or hip.")
endif()
if(THETAFSI_BACKEND MATCHES "cuda|hip")
  set(THETAFSI_GPU ON)
  include("${CMAKE_CURRENT_LIST_DIR}/Gpu.cmake")
endif()

set(_roots ${Kokkos_ROOT} $ENV{Kokkos_ROOT})
set(_is_default 0)
if(NOT _roots)
  set(_is_default 1)
  include("${CMAKE_CURRENT_LIST_DIR}/DefaultKokkos.cmake")
  thetafsi_default_kokkos(_roots)
endif()
# A folder that was found before must not outlive a change of Kokkos_ROOT.
unset(Kokkos_DIR CACHE)
unset(KokkosKernels_DIR CACHE)
# Only the kernels need the GPU compiler; kernels/CMakeLists.txt hands them to it.
set(Kokkos_LAUNCH_COMPILER OFF)
find_package(Kokkos REQUIRED CONFIG NO_DEFAULT_PATH PATHS ${_roots})
find_package(KokkosKernels REQUIRED CONFIG NO_DEFAULT_PATH
  PATHS ${KokkosKernels_ROOT} $ENV{KokkosKernels_ROOT} ${_roots})
message(STATUS "Kokkos ${Kokkos_VERSION} (${Kokkos_DEVICES}) in ${Kokkos_DIR}")

string(TOUPPER "${THETAFSI_BACKEND}" _device)
if(NOT _device IN_LIST Kokkos_DEVICES)
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} was built for ${Kokkos_DEVICES}, not for "
    "${_device}. Choose that backend, or another Kokkos_ROOT.")
endif()
if(NOT THETAFSI_GPU AND Kokkos_DEVICES MATCHES "CUDA|HIP")
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} is for a GPU: build with `cuda` or `hip`.")
endif()

if(THETAFSI_GPU)
  # Kokkos hands its architecture on to all that includes it.
  get_target_property(_flags Kokkos::kokkoscore INTERFACE_COMPILE_OPTIONS)
  thetafsi_built_architecture("${_flags}" "${THETAFSI_GPU_ARCH}"
    "${_thetafsi_detected_arch}" _architecture)
  thetafsi_set_device_environment(${_architecture})
  set_property(TARGET Kokkos::kokkoscore APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS
    THETAFSI_GPU_ARCH=${_architecture} THETAFSI_DEFAULT_KOKKOS=${_is_default})

  # The host compiler links, so it must not see the GPU compiler's flags.
  set_property(TARGET Kokkos::kokkoscore PROPERTY INTERFACE_LINK_OPTIONS "")
  if("OPENMP" IN_LIST Kokkos_DEVICES)
    set_property(TARGET Kokkos::kokkoscore PROPERTY INTERFACE_LINK_OPTIONS -fopenmp)
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/KernelTarget.cmake")
