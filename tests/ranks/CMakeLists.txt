# A rank that waits for ever must fail its test, so all have a time limit. They use Open MPI's mpirun.
set(on_ranks PROCESSORS ${cores} TIMEOUT 600)

thetafsi_add_tests(thetafsi_ranks_tests ranks on_ranks answers_test.cpp failures_test.cpp runs.cpp)
target_link_libraries(thetafsi_ranks_tests PRIVATE ${VTK_LIBRARIES})

# Every rank runs the tests of these programs.
function(thetafsi_add_launched name label ranks program)
  add_test(NAME "${name},ranks=${ranks}" COMMAND mpirun --allow-run-as-root --oversubscribe
    --bind-to none -np ${ranks} $<TARGET_FILE:${program}> ${ARGN})
  set_tests_properties("${name},ranks=${ranks}" PROPERTIES LABELS ${label} ${on_ranks}
    ${on_one_thread})
endfunction()

add_executable(thetafsi_sharing_tests within/sharing_test.cpp ../support/launched_ranks.cpp)
target_link_libraries(thetafsi_sharing_tests PRIVATE thetafsi_test_support)
foreach(ranks 2 7)
  thetafsi_add_launched(Sharing ranks ${ranks} thetafsi_sharing_tests)
endforeach()

add_executable(thetafsi_library_ranks_tests within/library_test.cpp ../support/table.cpp)
target_include_directories(thetafsi_library_ranks_tests PRIVATE ..)
target_compile_definitions(thetafsi_library_ranks_tests PRIVATE
  THETAFSI_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(thetafsi_library_ranks_tests PRIVATE
  thetafsi::thetafsi GTest::gmock MPI::MPI_CXX)
thetafsi_add_launched(Library ranks 3 thetafsi_library_ranks_tests)

thetafsi_add_launched(Residency.StepsStay residency 2 thetafsi_residency_tests
  --gtest_filter=*Stay*OnTheDevice*)
thetafsi_add_launched(Residency.StepsStayWithStagedMessages residency 2 thetafsi_residency_tests
  --gtest_filter=*TubeStepsStay*:*BifurcationStepsStay*:*AdaptiveStepsStay*)
set_property(TEST "Residency.StepsStayWithStagedMessages,ranks=2" APPEND PROPERTY
  ENVIRONMENT THETAFSI_MPI_BUFFERS=host)

# The library has this file in a build without MPI. Here it is only kept compiling.
add_library(thetafsi_without_mpi OBJECT ../../src/ranks/without_mpi.cpp)
target_link_libraries(thetafsi_without_mpi PRIVATE thetafsi_core)
