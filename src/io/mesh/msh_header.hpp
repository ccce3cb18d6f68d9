#pragma once

#include "case/spec.hpp"

namespace thetafsi {

struct MshHeader {
  double version = 0;
  /// Bytes before "$MeshFormat": those of a byte-order mark.
  int offset = 0;
};

/// Looks a .msh file over before Gmsh opens it. Gmsh would run a file that is no mesh as a script,
/// and would allocate whatever the counts in a damaged one ask for. Throws an input error.
MshHeader check_msh_file(const MeshSpec& spec);

}  // namespace thetafsi
