# Finds the GPU compiler and architecture for THETAFSI_BACKEND cuda or hip.

set(THETAFSI_GPU_ARCH "" CACHE STRING "sm_86, gfx908, ...; empty detects the installed GPU")

include("${CMAKE_CURRENT_LIST_DIR}/GpuArchitecture.cmake")

if(THETAFSI_BACKEND STREQUAL "cuda")
  set(_compiler nvcc)
  set(_thetafsi_usual_arch sm_86)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    OUTPUT_VARIABLE _answer ERROR_QUIET)
  if(_answer MATCHES "^([0-9]+)\\.([0-9])")
    set(_thetafsi_detected_arch "sm_${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
  endif()
else()
  set(_compiler hipcc)
  set(_thetafsi_usual_arch gfx908)
  execute_process(COMMAND rocm_agent_enumerator OUTPUT_VARIABLE _answer ERROR_QUIET)
  string(REGEX MATCH "gfx[1-9][0-9a-f]+" _thetafsi_detected_arch "${_answer}")
endif()

find_program(THETAFSI_GPU_COMPILER ${_compiler} PATHS /usr/local/cuda/bin /opt/rocm/bin)
if(NOT THETAFSI_GPU_COMPILER)
  message(FATAL_ERROR "The ${THETAFSI_BACKEND} build needs ${_compiler} on the PATH.")
endif()

# Sets THETAFSI_DEVICE_ENVIRONMENT to what the GPU compiler needs.
function(thetafsi_set_device_environment architecture)
  if(THETAFSI_BACKEND STREQUAL "cuda")
    get_filename_component(folder "${THETAFSI_GPU_COMPILER}" DIRECTORY)
    get_filename_component(toolkit "${folder}" DIRECTORY)
    set(THETAFSI_DEVICE_ENVIRONMENT "CUDA_ROOT=${toolkit}" PARENT_SCOPE)
  else()
    set(THETAFSI_DEVICE_ENVIRONMENT HIP_PLATFORM=amd HCC_AMDGPU_TARGET=${architecture} PARENT_SCOPE)
  endif()
endfunction()

# Sets `result` to the architecture that the default Kokkos is to serve.
function(thetafsi_wanted_architecture result)
  if(THETAFSI_GPU_ARCH)
    set(${result} ${THETAFSI_GPU_ARCH} PARENT_SCOPE)
  elseif(_thetafsi_detected_arch)
    set(${result} ${_thetafsi_detected_arch} PARENT_SCOPE)
  else()
    set(${result} ${_thetafsi_usual_arch} PARENT_SCOPE)
    message(STATUS "No GPU found: assuming ${_thetafsi_usual_arch}. `scripts/build --arch` chooses "
      "another.")
  endif()
endfunction()
