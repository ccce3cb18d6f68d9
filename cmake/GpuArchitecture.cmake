# Which architecture a GPU build gets. kernels/runtime/gpu_architecture.cpp has the same rules for
# the time when it runs.

# NVIDIA's machine code also runs on later GPUs of the same major version.
function(_thetafsi_serves built wanted result)
  set(${result} OFF PARENT_SCOPE)
  if(built STREQUAL wanted
      OR ("${built} ${wanted}" MATCHES "^sm_([0-9]+)([0-9]) sm_([0-9]+)([0-9])$"
      AND CMAKE_MATCH_1 EQUAL CMAKE_MATCH_3 AND CMAKE_MATCH_2 LESS CMAKE_MATCH_4))
    set(${result} ON PARENT_SCOPE)
  endif()
endfunction()

# Sets `result` to the default Kokkos' latest architecture that serves `wanted`, and `result_option`
# to Kokkos' name for it.
function(thetafsi_default_architecture wanted result result_option)
  set(known sm_60 sm_61 sm_70 sm_72 sm_75 sm_80 sm_86 gfx900 gfx906 gfx908)
  set(options PASCAL60 PASCAL61 VOLTA70 VOLTA72 TURING75 AMPERE80 AMPERE86 VEGA900 VEGA906 VEGA908)
  set(nearest "")
  foreach(candidate option IN ZIP_LISTS known options)
    _thetafsi_serves(${candidate} ${wanted} serves)
    if(serves)
      set(nearest ${candidate})
      set(${result_option} ${option} PARENT_SCOPE)
    endif()
  endforeach()
  if(NOT nearest)
    list(JOIN known ", " known)
    message(FATAL_ERROR "The default Kokkos 3.4 does not know the GPU architecture "
      "${wanted} (it knows ${known}). Install a current Kokkos and Kokkos Kernels for "
      "it, and set Kokkos_ROOT and KokkosKernels_ROOT: see docs/backends.md.")
  endif()
  set(${result} ${nearest} PARENT_SCOPE)
endfunction()

# Sets `result` to the architecture in Kokkos' compiler `flags`, and holds it against the one that
# the user has `asked` for, or else the one that was `detected`. Both may be empty.
function(thetafsi_built_architecture flags asked detected result)
  if(NOT flags MATCHES "sm_[0-9]+|gfx[0-9a-f]+")
    message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} passes on no GPU architecture. Build it with "
      "a Kokkos_ARCH_ option, and without Kokkos_ENABLE_COMPILE_AS_CMAKE_LANGUAGE.")
  endif()
  set(built ${CMAKE_MATCH_0})
  set(${result} ${built} PARENT_SCOPE)
  _thetafsi_serves(${built} "${asked}" serves_asked)
  _thetafsi_serves(${built} "${detected}" serves_detected)
  if(asked AND NOT serves_asked)
    message(FATAL_ERROR "--arch (THETAFSI_GPU_ARCH) is ${asked}, but the Kokkos in ${Kokkos_DIR} "
      "was built for ${built}, and it decides. Pass --arch ${built}, or set Kokkos_ROOT to a "
      "Kokkos for ${asked}.")
  elseif(NOT asked AND detected AND NOT serves_detected)
    message(WARNING "This machine's GPU is ${detected}, but the Kokkos in ${Kokkos_DIR} was built "
      "for ${built}, and it decides. To run here, set Kokkos_ROOT to a Kokkos for ${detected}.")
  endif()
  if(asked AND NOT asked STREQUAL built)
    message(STATUS "GPU kernels are built for ${built}, which also runs on ${asked}")
  else()
    message(STATUS "GPU kernels are built for ${built}")
  endif()
endfunction()
