add_library(thetafsi_core STATIC
  case/errors.cpp
  case/value.cpp
  case/waveform.cpp
  coupling/alpha.cpp
  coupling/anderson.cpp
  coupling/error_estimator.cpp
  coupling/increments.cpp
  coupling/interface.cpp
  coupling/monolithic.cpp
  coupling/partitioned.cpp
  coupling/pressure_level.cpp
  coupling/robin_solver.cpp
  coupling/schedule.cpp
  coupling/single_field.cpp
  coupling/step_control.cpp
  coupling/theta_method.cpp
  io/case/boundary_reader.cpp
  io/case/case_document.cpp
  io/case/case_reader.cpp
  io/checkpoint_file.cpp
  io/csv_writer.cpp
  io/escaping.cpp
  io/files.cpp
  io/mesh/geo_script.cpp
  io/mesh/gmsh_library.cpp
  io/mesh/gmsh_reader.cpp
  io/html_page.cpp
  io/case/key_reader.cpp
  io/mesh/mesh_checks.cpp
  io/mesh/mesh_reader.cpp
  io/mesh/msh_header.cpp
  io/mesh/msh_model.cpp
  io/mesh/plain_msh.cpp
  io/plot.cpp
  io/mesh/simvascular_reader.cpp
  io/vtk_writer.cpp
  io/case/waveform_reader.cpp
  linalg/aggregation.cpp
  linalg/chebyshev.cpp
  linalg/factorization.cpp
  linalg/host_matrix.cpp
  linalg/krylov.cpp
  linalg/linear_solver.cpp
  linalg/low_rank.cpp
  linalg/multigrid.cpp
  linalg/renewed_factors.cpp
  linalg/response_history.cpp
  linalg/upwind_multigrid.cpp
  mesh/cell_tables.cpp
  mesh/domain.cpp
  mesh/geometry.cpp
  mesh/integrals.cpp
  mesh/interface_search.cpp
  mesh/listing.cpp
  mesh/locator.cpp
  mesh/mesh.cpp
  mesh/region.cpp
  physics/assembly.cpp
  physics/conditions.cpp
  physics/convection_block.cpp
  physics/drive.cpp
  physics/face_loads.cpp
  physics/fluid.cpp
  physics/folding.cpp
  physics/harmonic_extension.cpp
  physics/inflow_terms.cpp
  physics/inlet_profile.cpp
  physics/load.cpp
  physics/mesh_motion.cpp
  physics/moving_fluid.cpp
  physics/nonlinear_fluid.cpp
  physics/nonlinear_solid.cpp
  physics/outlets.cpp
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
  post/von_mises.cpp
  post/wall_shear.cpp
  simulation/checked_case.cpp
  simulation/field_parts.cpp
  simulation/identity.cpp
  simulation/memory.cpp
  simulation/output_folder.cpp
  simulation/recorder.cpp
  simulation/report.cpp
  simulation/run.cpp
  simulation/summary_json.cpp
  simulation/versions.cpp
  verify/adaptive.cpp
  verify/boxes.cpp
  verify/error_norms.cpp
  verify/example_one.cpp
  verify/example_two.cpp
  verify/findings.cpp
  verify/manufactured.cpp
  verify/moving_solution.cpp
  verify/orders.cpp
  verify/polynomial.cpp
  verify/stability.cpp
  verify/studies.cpp
  verify/vessels.cpp)
thetafsi_unite_folders(thetafsi_core)
set_property(SOURCE simulation/versions.cpp PROPERTY
  COMPILE_DEFINITIONS THETAFSI_VERSION="${PROJECT_VERSION}")
# The command, the tests and the benchmarks include the library's own headers too.
target_include_directories(thetafsi_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(thetafsi_core
  PUBLIC thetafsi_kernels Eigen3::Eigen fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus thetafsi::cholmod
    thetafsi::muparser thetafsi::umfpack ${CMAKE_DL_LIBS} ${OpenMP_CXX_LIBRARIES} ${VTK_LIBRARIES}
    ZLIB::ZLIB)
target_include_directories(thetafsi_core SYSTEM PRIVATE "${THETAFSI_gmsh_INCLUDE}")
cmake_path(GET THETAFSI_gmsh_LIBRARY PARENT_PATH gmsh_folder)
set_property(SOURCE io/mesh/gmsh_library.cpp PROPERTY
  COMPILE_DEFINITIONS THETAFSI_GMSH_FOLDER="${gmsh_folder}")
# Gmsh has its own copy of Eigen, which may align memory differently. It must not call into ours.
target_link_options(thetafsi_core INTERFACE LINKER:--exclude-libs,ALL)

# The public library is shared, and keeps the rest to itself. So its users need neither Kokkos nor
# any other of our dependencies to build.
add_library(thetafsi SHARED simulation/public_api.cpp)
add_library(thetafsi::thetafsi ALIAS thetafsi)
target_compile_features(thetafsi PUBLIC cxx_std_17)
target_include_directories(thetafsi PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(thetafsi PRIVATE thetafsi_core)
set_target_properties(thetafsi PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

add_executable(thetafsi_command
  cli/commands.cpp cli/environment.cpp cli/main.cpp cli/progress.cpp cli/signals.cpp)
set_property(TARGET thetafsi_command PROPERTY OUTPUT_NAME thetafsi)
target_link_libraries(thetafsi_command PRIVATE thetafsi_core CLI11::CLI11)
