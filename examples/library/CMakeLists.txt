# A program that steps a simulation. It uses an installed ThetaFSI, or with
# -DTHETAFSI_URL=... builds one from a git repository.
cmake_minimum_required(VERSION 3.25)
project(peak_pressure LANGUAGES CXX)

if(THETAFSI_URL)
  include(FetchContent)
  FetchContent_Declare(thetafsi GIT_REPOSITORY "${THETAFSI_URL}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(thetafsi)
else()
  find_package(thetafsi REQUIRED)
endif()

add_executable(peak_pressure peak_pressure.cpp)
target_link_libraries(peak_pressure PRIVATE thetafsi::thetafsi)
