find_package(benchmark REQUIRED)

add_library(thetafsi_bench_kernels STATIC launch_marks.cpp peak.cpp)
target_link_libraries(thetafsi_bench_kernels PRIVATE thetafsi_kernels)
thetafsi_compile_kernels(thetafsi_bench_kernels)

add_executable(thetafsi_bench cell_cost.cpp operators.cpp)
target_compile_definitions(thetafsi_bench PRIVATE THETAFSI_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(thetafsi_bench PRIVATE thetafsi_core thetafsi_bench_kernels
  benchmark::benchmark)

add_executable(thetafsi_heavy_kernels heavy_kernels.cpp)
target_link_libraries(thetafsi_heavy_kernels PRIVATE thetafsi_kernels thetafsi_bench_kernels)
add_test(NAME Benchmarks.LaunchEachHeavyKernel COMMAND thetafsi_heavy_kernels)
set_tests_properties(Benchmarks.LaunchEachHeavyKernel PROPERTIES ENVIRONMENT THETAFSI_LOOP=gpu)

add_library(thetafsi_step_counter MODULE step_counter.cpp)
set_property(TARGET thetafsi_step_counter PROPERTY LIBRARY_OUTPUT_DIRECTORY
  "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

add_test(NAME Benchmarks.RunOnACoarseMesh
  COMMAND thetafsi_bench --coarse --benchmark_min_time=0.01)
set_tests_properties(Benchmarks.RunOnACoarseMesh PROPERTIES RUN_SERIAL ON)
