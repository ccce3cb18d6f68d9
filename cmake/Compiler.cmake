# Flags for all of our targets.

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12)
  message(FATAL_ERROR "ThetaFSI needs g++ 12 or later, or clang++.")
endif()

find_program(THETAFSI_CCACHE ccache)
if(THETAFSI_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${THETAFSI_CCACHE}")
endif()

add_compile_options(-Wall -Wextra -Wshadow)
# No other library replaces our functions, so position-independent code may inline them.
add_compile_options(-fno-semantic-interposition)
# A project that takes ours in without a build type should not get a solver that crawls.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O3 -DNDEBUG)
endif()
if(THETAFSI_WERROR)
  add_compile_options(-Werror)
endif()

if(THETAFSI_SANITIZE)
  # Compiling takes far longer than the cases do, and longer still at -O1.
  add_compile_options(-Og -g1 -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all
    -D_GLIBCXX_ASSERTIONS)
  # With ASan, g++ gives this warning falsely inside of <regex>.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=address,undefined)
endif()

# Reading library headers is most of the time that the compiler and clang-tidy take. So the files
# of one folder are compiled together, unless CMAKE_UNITY_BUILD is OFF.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

# Each further argument lists folders, joined by "|", that are too small to be compiled apart.
function(thetafsi_unite_folders target)
  set_property(TARGET ${target} PROPERTY UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH group)
    foreach(folders IN LISTS ARGN)
      if(source MATCHES "^(${folders})/")
        set(group "${folders}")
      endif()
    endforeach()
    string(MAKE_C_IDENTIFIER "${group}" group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()
