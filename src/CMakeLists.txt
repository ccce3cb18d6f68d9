file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(FILTER core_sources EXCLUDE REGEX "^cli/|/public_api.cpp$")
if(THETAFSI_MPI)
  list(FILTER core_sources EXCLUDE REGEX "/without_mpi.cpp$")
else()
  list(FILTER core_sources EXCLUDE REGEX "/with_(mpi|metis).cpp$")
endif()
add_library(thetafsi_core STATIC ${core_sources})
thetafsi_unite_folders(thetafsi_core "core|case|ranks|mesh" "graph|linalg|solvers"
  "fem|problem|field|boundary" "precond|ale|fluid|solid" "time|coupling" "schema|boundary/types"
  "io/mesh|io/surface" "vessel/surface|vessel/ends|vessel/remesh" "verify")
set_property(SOURCE core/host_threads.cpp linalg/frontal/dense_front.cpp
  PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE core/host_threads.cpp PROPERTY COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
if(THETAFSI_BACKEND STREQUAL "serial")
  set_property(SOURCE core/host_threads.cpp PROPERTY COMPILE_DEFINITIONS THETAFSI_ONE_THREAD)
endif()
if(THETAFSI_NATIVE)
  # g++ 12 gives these warnings falsely inside of its own AVX-512 intrinsics, the second at -Og.
  set_property(SOURCE linalg/frontal/dense_front.cpp PROPERTY COMPILE_OPTIONS
    -march=native $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
    $<$<AND:$<CXX_COMPILER_ID:GNU>,$<BOOL:${THETAFSI_SANITIZE}>>:-Wno-uninitialized>)
endif()
set_property(SOURCE simulation/versions.cpp PROPERTY
  COMPILE_DEFINITIONS THETAFSI_VERSION="${PROJECT_VERSION}")
include(../cmake/EmbedText.cmake)
set(page_styles page scene)
# The scripts share one scope, and the last one starts the views.
set(page_scripts vectors scene_data shading camera picking webgl_painter software_painter elements
  colour_bar labels gestures view)
list(TRANSFORM page_styles REPLACE ".+" "io/results/page/\\0.css")
list(TRANSFORM page_scripts REPLACE ".+" "io/results/page/\\0.js")
thetafsi_embed_text(thetafsi_core page_style ${page_styles})
thetafsi_embed_text(thetafsi_core page_script ${page_scripts})
# The command, the tests and the benchmarks include the library's own headers too.
target_include_directories(thetafsi_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(thetafsi_core
  PUBLIC thetafsi_kernels Eigen3::Eigen fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus thetafsi::cholmod
    thetafsi::muparser thetafsi::umfpack ${CMAKE_DL_LIBS} ${OpenMP_CXX_LIBRARIES} ${VTK_LIBRARIES}
    ZLIB::ZLIB)
if(THETAFSI_MPI)
  target_link_libraries(thetafsi_core PRIVATE MPI::MPI_CXX thetafsi::metis)
  set_source_files_properties(ranks/with_mpi.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS THETAFSI_FOR_${THETAFSI_BACKEND})
endif()
target_include_directories(thetafsi_core SYSTEM PRIVATE "${THETAFSI_gmsh_INCLUDE}")
cmake_path(GET THETAFSI_gmsh_LIBRARY PARENT_PATH gmsh_folder)
set_property(SOURCE io/mesh/gmsh/gmsh_library.cpp PROPERTY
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
