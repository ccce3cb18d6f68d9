# thetafsi_embed_text(TARGET NAME FILE...) lets TARGET include <embedded/NAME.hpp>. It defines
# embedded::NAME, the files' texts in a row, and embedded::NAME_sha256, in hexadecimal digits.
# The header is written when CMake configures, so that the linter finds it before any build.
function(thetafsi_embed_text target name)
  set(text "")
  foreach(file IN LISTS ARGN)
    file(READ "${file}" part)
    string(APPEND text "\n${part}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  string(SHA256 hash "${text}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated")
  file(CONFIGURE OUTPUT "${folder}/embedded/${name}.hpp" @ONLY CONTENT [[
#pragma once

namespace thetafsi::embedded {

inline constexpr const char* @name@ = R"embedded(@text@)embedded";
inline constexpr const char* @name@_sha256 = "@hash@";

}  // namespace thetafsi::embedded
]])
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
