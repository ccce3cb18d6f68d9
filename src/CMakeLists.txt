add_library(thetafsi STATIC
  case/errors.cpp
  case/value.cpp
  coupling/alpha.cpp
  coupling/anderson.cpp
  coupling/increments.cpp
  coupling/interface.cpp
  coupling/monolithic.cpp
  coupling/partitioned.cpp
  coupling/robin_solver.cpp
  coupling/theta_method.cpp
  io/case_document.cpp
  io/case_reader.cpp
  io/csv_writer.cpp
  io/escaping.cpp
  io/files.cpp
  io/gmsh_reader.cpp
  io/html_page.cpp
  io/plot.cpp
  io/table_reader.cpp
  io/vtk_writer.cpp
  linalg/aggregation.cpp
  linalg/chebyshev.cpp
  linalg/factorization.cpp
  linalg/host_matrix.cpp
  linalg/krylov.cpp
  linalg/linear_solver.cpp
  linalg/multigrid.cpp
  linalg/response_history.cpp
  mesh/domain.cpp
  mesh/geometry.cpp
  mesh/locator.cpp
  mesh/mesh.cpp
  mesh/region.cpp
  physics/assembly.cpp
  physics/conditions.cpp
  physics/fluid.cpp
  physics/load.cpp
  physics/preconditioners.cpp
  physics/prescribed_motion.cpp
  physics/pressure_block.cpp
  physics/problem.cpp
  physics/sampled_value.cpp
  physics/solid.cpp
  physics/start.cpp
  physics/sub_problem.cpp
  physics/velocity_block.cpp
  post/probe_plan.cpp
  post/probe_reader.cpp
  simulation/checked_case.cpp
  simulation/memory.cpp
  simulation/output_folder.cpp
  simulation/public_api.cpp
  simulation/recorder.cpp
  simulation/report.cpp
  simulation/run.cpp
  simulation/summary_json.cpp
  simulation/versions.cpp
  verify/boxes.cpp
  verify/error_norms.cpp
  verify/example_one.cpp
  verify/example_two.cpp
  verify/findings.cpp
  verify/manufactured.cpp
  verify/orders.cpp
  verify/polynomial.cpp
  verify/stability.cpp
  verify/studies.cpp)
add_library(thetafsi::thetafsi ALIAS thetafsi)
target_compile_features(thetafsi PUBLIC cxx_std_17)
target_include_directories(thetafsi PUBLIC "${PROJECT_SOURCE_DIR}/include")
set_property(SOURCE simulation/versions.cpp PROPERTY
  COMPILE_DEFINITIONS THETAFSI_VERSION="${PROJECT_VERSION}")

# What the library's own headers need; the command, the tests and the benchmarks include them too.
add_library(thetafsi_internal INTERFACE)
target_include_directories(thetafsi_internal INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(thetafsi_internal INTERFACE thetafsi_kernels Eigen3::Eigen fmt::fmt)

target_link_libraries(thetafsi PRIVATE thetafsi_internal nlohmann_json::nlohmann_json
  tomlplusplus::tomlplusplus thetafsi::cholmod thetafsi::gmsh thetafsi::muparser
  ${OpenMP_CXX_LIBRARIES} ${VTK_LIBRARIES})

add_executable(thetafsi_command cli/commands.cpp cli/environment.cpp cli/main.cpp cli/progress.cpp)
set_property(TARGET thetafsi_command PROPERTY OUTPUT_NAME thetafsi)
target_link_libraries(thetafsi_command PRIVATE thetafsi thetafsi_internal CLI11::CLI11)
