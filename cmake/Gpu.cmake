# Finds the GPU compiler and architecture for THETAFSI_BACKEND cuda or hip.

set(THETAFSI_GPU_ARCH "" CACHE STRING "sm_86, gfx908, ...; empty detects the installed GPU")

# Sets `result` to the default Kokkos' name for THETAFSI_GPU_ARCH.
function(thetafsi_kokkos_architecture result)
  set(known sm_60 sm_61 sm_70 sm_72 sm_75 sm_80 sm_86 gfx900 gfx906 gfx908)
  set(names PASCAL60 PASCAL61 VOLTA70 VOLTA72 TURING75 AMPERE80 AMPERE86 VEGA900 VEGA906 VEGA908)
  list(FIND known "${THETAFSI_GPU_ARCH}" index)
  if(index EQUAL -1)
    list(JOIN known ", " known)
    message(FATAL_ERROR "The default Kokkos 3.4 does not know the GPU architecture "
      "${THETAFSI_GPU_ARCH} (it knows ${known}). Install a current Kokkos and Kokkos Kernels for "
      "it, and set Kokkos_ROOT and KokkosKernels_ROOT: see docs/backends.md.")
  endif()
  list(GET names ${index} name)
  set(${result} ${name} PARENT_SCOPE)
endfunction()

if(THETAFSI_BACKEND STREQUAL "cuda")
  set(_compiler nvcc)
  set(_fallback sm_86)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    OUTPUT_VARIABLE _answer ERROR_QUIET)
  if(_answer MATCHES "^([0-9]+)\\.([0-9])")
    set(_detected "sm_${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
  endif()
else()
  set(_compiler hipcc)
  set(_fallback gfx908)
  execute_process(COMMAND rocm_agent_enumerator OUTPUT_VARIABLE _answer ERROR_QUIET)
  string(REGEX MATCH "gfx[1-9][0-9a-f]+" _detected "${_answer}")
endif()

find_program(THETAFSI_GPU_COMPILER ${_compiler} PATHS /usr/local/cuda/bin /opt/rocm/bin)
if(NOT THETAFSI_GPU_COMPILER)
  message(FATAL_ERROR "The ${THETAFSI_BACKEND} build needs ${_compiler} on the PATH.")
endif()

if(NOT THETAFSI_GPU_ARCH AND _detected)
  set(THETAFSI_GPU_ARCH ${_detected})
elseif(NOT THETAFSI_GPU_ARCH)
  set(THETAFSI_GPU_ARCH ${_fallback})
  message(STATUS "No GPU found: assuming ${_fallback}. `scripts/build --arch` chooses another.")
endif()

get_filename_component(_folder "${THETAFSI_GPU_COMPILER}" DIRECTORY)
if(THETAFSI_BACKEND STREQUAL "cuda")
  get_filename_component(_toolkit "${_folder}" DIRECTORY)
  set(THETAFSI_DEVICE_ENVIRONMENT "CUDA_ROOT=${_toolkit}")
else()
  set(THETAFSI_DEVICE_ENVIRONMENT HIP_PLATFORM=amd HCC_AMDGPU_TARGET=${THETAFSI_GPU_ARCH})
endif()
