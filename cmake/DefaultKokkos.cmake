# Builds Kokkos and Kokkos Kernels from Debian's trilinos source package into the user's cache,
# once for each set of options.

set(_thetafsi_archive trilinos_13.2.0.orig.tar.gz)
set(_thetafsi_archive_sha256 0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90)
# Raise this with each change to the patches below, or users' caches would keep the old ones.
set(_thetafsi_patch_revision 2)

function(_thetafsi_run log)
  execute_process(COMMAND ${ARGN} OUTPUT_FILE "${log}" ERROR_FILE "${log}" RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    file(READ "${log}" output)
    message(FATAL_ERROR "Setting up Kokkos failed:\n${output}")
  endif()
endfunction()

function(_thetafsi_replace file old new)
  file(READ "${file}" text)
  string(REPLACE "${old}" "${new}" text "${text}")
  file(WRITE "${file}" "${text}")
endfunction()

function(_thetafsi_unpack cache source)
  set(archive "${cache}/download/${_thetafsi_archive}")
  if(NOT EXISTS "${archive}")
    message(STATUS "Downloading Debian's trilinos source package (166 MB) into ${cache}")
    _thetafsi_run("${cache}/download.log"
      "${PROJECT_SOURCE_DIR}/scripts/fetch-trilinos" "${cache}/download")
  endif()
  if(EXISTS "${archive}")
    file(SHA256 "${archive}" sha256)
  endif()
  if(NOT sha256 STREQUAL _thetafsi_archive_sha256)
    file(REMOVE_RECURSE "${cache}/download")
    message(FATAL_ERROR "The download is not Debian 12's ${_thetafsi_archive}. Try again, or "
      "install Kokkos and Kokkos Kernels yourself and set Kokkos_ROOT and KokkosKernels_ROOT.")
  endif()
  file(REMOVE_RECURSE "${source}.part")
  file(MAKE_DIRECTORY "${source}.part")
  _thetafsi_run("${cache}/unpack.log" tar -xzf "${archive}" -C "${source}.part"
    --strip-components=2 --wildcards "*/packages/kokkos/*" "*/packages/kokkos-kernels/*")

  # CUDA 13 changed its half type and the signature of cudaMemPrefetchAsync. We use neither.
  set(cuda "${source}.part/kokkos/core/src/Cuda")
  _thetafsi_replace("${cuda}/Kokkos_Cuda_Half.hpp" "#ifdef KOKKOS_ENABLE_CUDA" "#if 0")
  file(READ "${cuda}/Kokkos_CudaSpace.cpp" text)
  string(REGEX REPLACE "CUDA_SAFE_CALL\\(cudaMemPrefetchAsync[^;]*;" "" text "${text}")
  file(WRITE "${cuda}/Kokkos_CudaSpace.cpp" "${text}")

  # A warp's reduction may read its lanes' values before they are written. Kokkos 3.7 mended that.
  set(lane "const int lane_id = (threadIdx.y * blockDim.x + threadIdx.x) % 32;\n")
  _thetafsi_replace("${cuda}/Kokkos_Cuda_ReduceScan.hpp" "#endif\n    ${lane}"
    "    __syncwarp(mask);\n#endif\n    ${lane}")
  file(RENAME "${source}.part" "${source}")
endfunction()

function(_thetafsi_install_package name source prefix)
  set(build "${prefix}/build-${name}")
  file(REMOVE_RECURSE "${build}")
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  set(run "${prefix}/${name}.log" ${CMAKE_COMMAND} -E env ${THETAFSI_DEVICE_ENVIRONMENT}
    ${CMAKE_COMMAND})
  _thetafsi_run(${run} -S "${source}/${name}" -B "${build}" -G "${CMAKE_GENERATOR}"
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 -DCMAKE_CXX_EXTENSIONS=OFF
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_LIBDIR=lib
    "-DCMAKE_INSTALL_PREFIX=${prefix}" ${ARGN})
  _thetafsi_run(${run} --build "${build}" --parallel ${cores} --target install)
  file(REMOVE_RECURSE "${build}")
endfunction()

# Sets `result` to the prefix that holds both libraries for THETAFSI_BACKEND.
function(thetafsi_default_kokkos result)
  if(DEFINED ENV{XDG_CACHE_HOME})
    set(cache "$ENV{XDG_CACHE_HOME}/thetafsi")
  else()
    set(cache "$ENV{HOME}/.cache/thetafsi")
  endif()
  set(source "${cache}/kokkos-3.4.01-${_thetafsi_patch_revision}")

  set(compiler "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}")
  set(options -DKokkos_ENABLE_SERIAL=ON)
  if(THETAFSI_GPU)
    thetafsi_wanted_architecture(wanted)
    thetafsi_default_architecture(${wanted} architecture architecture_option)
    thetafsi_set_device_environment(${architecture})
  endif()
  if(THETAFSI_BACKEND STREQUAL "openmp")
    list(APPEND options -DKokkos_ENABLE_OPENMP=ON)
  elseif(THETAFSI_BACKEND STREQUAL "cuda")
    set(compiler "-DCMAKE_CXX_COMPILER=${source}/kokkos/bin/nvcc_wrapper"
      "-DCMAKE_CXX_FLAGS=-arch=${architecture}")
    list(APPEND options -DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON
      -DKokkos_ARCH_${architecture_option}=ON)
  elseif(THETAFSI_BACKEND STREQUAL "hip")
    set(compiler "-DCMAKE_CXX_COMPILER=${THETAFSI_GPU_COMPILER}")
    list(APPEND options -DKokkos_ENABLE_HIP=ON -DKokkos_ARCH_${architecture_option}=ON)
  endif()

  string(SHA256 key "${source};${compiler};${options};${CMAKE_CXX_COMPILER_VERSION}")
  string(SUBSTRING "${key}" 0 12 key)
  set(prefix "${cache}/${THETAFSI_BACKEND}-${key}")
  set(${result} "${prefix}" PARENT_SCOPE)
  if(EXISTS "${prefix}/complete")
    return()
  endif()

  file(MAKE_DIRECTORY "${prefix}")
  file(LOCK "${cache}/lock" GUARD FUNCTION)
  if(EXISTS "${prefix}/complete")
    return()
  endif()
  if(NOT EXISTS "${source}")
    _thetafsi_unpack("${cache}" "${source}")
  endif()
  message(STATUS "Building Kokkos and Kokkos Kernels into ${prefix} (once, about two minutes)")
  _thetafsi_install_package(kokkos "${source}" "${prefix}" ${compiler} ${options})
  _thetafsi_install_package(kokkos-kernels "${source}" "${prefix}" ${compiler}
    "-DKokkos_DIR=${prefix}/lib/cmake/Kokkos" -DKokkosKernels_ADD_DEFAULT_ETI=OFF
    -DKokkosKernels_ENABLE_TPL_CUBLAS=OFF -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF)
  file(TOUCH "${prefix}/complete")
endfunction()
