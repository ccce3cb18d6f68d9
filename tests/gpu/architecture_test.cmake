# cmake -P: tests cmake/GpuArchitecture.cmake. Each call runs in a process of its own, because some
# must end with an error.
cmake_minimum_required(VERSION 3.25)

if(DEFINED call)
  include("${CMAKE_CURRENT_LIST_DIR}/../../cmake/GpuArchitecture.cmake")
  cmake_language(EVAL CODE "${call}")
  message("gives ${built} ${option}")
  return()
endif()

function(expect call pattern)
  execute_process(COMMAND "${CMAKE_COMMAND}" "-Dcall=${call}" -P "${CMAKE_CURRENT_LIST_FILE}"
    OUTPUT_QUIET ERROR_VARIABLE answer)
  string(REGEX REPLACE "[ \n]+" " " answer "${answer}")
  if(NOT answer MATCHES "${pattern}")
    message(SEND_ERROR "${call} does not match ${pattern}:\n${answer}")
  endif()
endfunction()

expect("thetafsi_default_architecture(sm_80 built option)" "^gives sm_80 AMPERE80")
expect("thetafsi_default_architecture(sm_87 built option)" "^gives sm_86 AMPERE86")
expect("thetafsi_default_architecture(sm_89 built option)" "^gives sm_86 AMPERE86")
expect("thetafsi_default_architecture(gfx906 built option)" "^gives gfx906 VEGA906")
foreach(unknown sm_90 sm_120 gfx90a future)
  expect("thetafsi_default_architecture(${unknown} built option)" "Error.*${unknown}.*Kokkos_ROOT")
endforeach()

expect([[thetafsi_built_architecture(--offload-arch=gfx90a "" "" built)]] "^gives gfx90a")
expect([[thetafsi_built_architecture(-arch=sm_86 sm_89 sm_75 built)]] "^gives sm_86")
expect([[thetafsi_built_architecture(-arch=sm_89 sm_86 "" built)]] "Error.*Pass --arch sm_89")
expect([[thetafsi_built_architecture(-arch=sm_89 "" sm_80 built)]] "Warning.*sm_80.*gives sm_89")
expect([[thetafsi_built_architecture(-O3 "" "" built)]] "Error.*no GPU architecture")
