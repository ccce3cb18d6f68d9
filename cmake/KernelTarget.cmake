# Makes `target` one whose sources include Kokkos: they go to the backend's compiler.
function(thetafsi_compile_kernels target)
  target_link_libraries(${target} PRIVATE Kokkos::kokkos Kokkos::kokkoskernels)
  if(THETAFSI_BACKEND STREQUAL "cuda")
    find_program(compiler nvcc_wrapper PATHS "${Kokkos_DIR}/../../../bin" NO_DEFAULT_PATH NO_CACHE
      REQUIRED)
    # nvcc's generated host code shadows its own names.
    target_compile_options(${target} PRIVATE -Wno-shadow)
    # nvcc_wrapper would pass these on to the host compiler.
    set(flags "-Xptxas -v -Wext-lambda-captures-this")
    if(THETAFSI_WERROR)
      string(APPEND flags " --Werror all-warnings")
    endif()
    list(APPEND THETAFSI_DEVICE_ENVIRONMENT "NVCC_APPEND_FLAGS=${flags}")
  elseif(THETAFSI_BACKEND STREQUAL "hip")
    set(compiler "${THETAFSI_GPU_COMPILER}")
    # Hardware atomics on floats; without this flag each is a compare-and-swap loop.
    target_compile_options(${target} PRIVATE -munsafe-fp-atomics -Wno-unused-command-line-argument)
  else()
    # Packs cross only inlined calls, so their calling convention does not matter.
    target_compile_options(${target} PRIVATE -fopenmp-simd -ffp-contract=fast -fno-math-errno
      -fno-trapping-math -Wno-psabi)
    if(THETAFSI_NATIVE)
      target_compile_options(${target} PRIVATE -march=native)
    endif()
    if(THETAFSI_SANITIZE)
      target_compile_definitions(${target} PRIVATE KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK)
    endif()
    return()
  endif()
  set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
    "${CMAKE_COMMAND}" -E env ${THETAFSI_DEVICE_ENVIRONMENT}
    "${PROJECT_SOURCE_DIR}/cmake/swap-compiler" "${compiler}")
  if(THETAFSI_BACKEND STREQUAL "hip")
    find_library(THETAFSI_HIP_RUNTIME amdhip64 PATHS /opt/rocm/lib REQUIRED)
    set_property(TARGET Kokkos::kokkoscore APPEND PROPERTY INTERFACE_LINK_LIBRARIES
      "${THETAFSI_HIP_RUNTIME}")
  endif()
endfunction()
