find_package(GTest REQUIRED)
include(GoogleTest)

add_library(thetafsi_test_support STATIC
  support/browser.cpp support/command.cpp support/reference.cpp support/table.cpp)
target_include_directories(thetafsi_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(thetafsi_test_support PUBLIC THETAFSI_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(thetafsi_test_support PUBLIC thetafsi_core GTest::gmock
  GTest::gtest_main nlohmann_json::nlohmann_json)
add_dependencies(thetafsi_test_support thetafsi_command)

# Small cases run side by side on one thread each. The others get the whole machine.
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
set(on_one_thread ENVIRONMENT OMP_NUM_THREADS=1)
set(on_all_threads PROCESSORS ${cores})

function(thetafsi_add_tests name label threads)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE thetafsi_test_support)
  # Listing the tests at build time would need a device.
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
    PROPERTIES LABELS ${label} ${${threads}})
endfunction()

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
list(FILTER unit_tests EXCLUDE REGEX "^(browser|cli|portability|ranks|residency|vessel)/|/api_test.cpp$")
thetafsi_add_tests(thetafsi_unit_tests unit on_one_thread ${unit_tests})
target_link_libraries(thetafsi_unit_tests PRIVATE tomlplusplus::tomlplusplus)

add_library(thetafsi_peak_views MODULE simulation/peak_views.cpp)
set_property(TARGET thetafsi_peak_views PROPERTY LIBRARY_OUTPUT_DIRECTORY
  "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(thetafsi_unit_tests thetafsi_peak_views)

add_test(NAME Scripts.GpuReport COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/gpu/report.sh")
set_tests_properties(Scripts.GpuReport PROPERTIES LABELS unit)

add_test(NAME Scripts.GpuArchitecture
  COMMAND "${CMAKE_COMMAND}" -P "${CMAKE_CURRENT_SOURCE_DIR}/gpu/architecture_test.cmake")
set_tests_properties(Scripts.GpuArchitecture PROPERTIES LABELS unit)

# tests/gpu/refusals.sh builds this against a GPU toolkit. Here it is only known to the linter.
add_library(thetafsi_mock_runtime OBJECT gpu/mock_runtime.cpp)

# This one sees only what a user of the library does.
add_executable(thetafsi_api_tests simulation/api_test.cpp support/table.cpp)
target_include_directories(thetafsi_api_tests PRIVATE .)
target_compile_definitions(thetafsi_api_tests PRIVATE THETAFSI_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(thetafsi_api_tests PRIVATE thetafsi::thetafsi GTest::gmock GTest::gtest_main)
gtest_discover_tests(thetafsi_api_tests DISCOVERY_MODE PRE_TEST
  PROPERTIES LABELS unit ${on_one_thread})

# tests/package.sh builds this example as others would. Here it is only kept compiling.
add_library(thetafsi_example OBJECT ../examples/library/peak_pressure.cpp)
target_link_libraries(thetafsi_example PRIVATE thetafsi::thetafsi)

file(GLOB command_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*_test.cpp)
thetafsi_add_tests(thetafsi_command_tests command on_all_threads ${command_tests})
target_link_libraries(thetafsi_command_tests PRIVATE ${VTK_LIBRARIES})

file(GLOB browser_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" browser/*_test.cpp)
thetafsi_add_tests(thetafsi_browser_tests browser on_one_thread ${browser_tests})

# Only these need VTK's marching cubes.
find_package(VTK 9 REQUIRED COMPONENTS FiltersCore IOXML)
file(GLOB vessel_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" vessel/*.cpp)
thetafsi_add_tests(thetafsi_vessel_tests vessel on_one_thread ${vessel_tests})
target_link_libraries(thetafsi_vessel_tests PRIVATE ${VTK_LIBRARIES})

# scripts/fuzz links these with libFuzzer. Here they are only kept compiling.
add_library(thetafsi_fuzz_targets OBJECT fuzz/checkpoint.cpp fuzz/waveform.cpp)
set_property(TARGET thetafsi_fuzz_targets PROPERTY UNITY_BUILD OFF)
target_link_libraries(thetafsi_fuzz_targets PRIVATE thetafsi_core)

thetafsi_add_tests(thetafsi_portability_tests portability on_all_threads
  portability/backends_test.cpp)

add_library(thetafsi_watch STATIC residency/watch.cpp)
target_link_libraries(thetafsi_watch PRIVATE thetafsi_kernels)
thetafsi_compile_kernels(thetafsi_watch)
thetafsi_add_tests(thetafsi_residency_tests residency on_all_threads residency/residency_test.cpp
  support/launched_ranks.cpp)
target_link_libraries(thetafsi_residency_tests PRIVATE thetafsi_watch)

if(THETAFSI_MPI)
  add_subdirectory(ranks)
endif()

set(variants "THETAFSI_LOOP=gpu")
if(NOT THETAFSI_GPU)
  list(APPEND variants "THETAFSI_LOOP=cpu")
endif()
foreach(loop IN LISTS variants)
  foreach(threads 1 2 3)
    add_test(NAME "Kernels.${loop},threads=${threads}"
      COMMAND thetafsi_unit_tests --gtest_filter=*Operators*:Vector*-*AssembledMatrices*)
    set_tests_properties("Kernels.${loop},threads=${threads}" PROPERTIES
      LABELS portability PROCESSORS ${threads} ENVIRONMENT "${loop};OMP_NUM_THREADS=${threads}")
  endforeach()
endforeach()

function(thetafsi_add_studies kind)
  foreach(study IN LISTS ARGN)
    add_test(NAME ${kind}.${study} COMMAND thetafsi_command verify ${study} --out verify-${study})
    set_tests_properties(${kind}.${study} PROPERTIES LABELS verify ${on_one_thread})
  endforeach()
endfunction()
thetafsi_add_studies(Verify
  example1 schemes example2 time energy start vessels shear moving adaptive blood walls wave
  carotid)
# These take longer than all other tests together, so scripts/test runs them only with --long.
thetafsi_add_studies(Long space sweeps)
set_tests_properties(Long.space Long.sweeps PROPERTIES COST 100)
