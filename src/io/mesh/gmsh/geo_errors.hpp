#pragma once

// Gmsh goes on after an error, and some errors leave a sound mesh. These tell which.

#include <functional>

#include "case/spec.hpp"

namespace thetafsi {

struct GmshError {
  std::string text;
  /// Then the mesh itself shows whether the error did harm.
  bool is_from_meshing = false;
};

/// Lets Gmsh finish a task whatever its errors, and returns them, with paths as the user gave them.
std::vector<GmshError> errors_during(const MeshSpec& spec, const std::function<void()>& task);

/// Throws an input error unless the errors of running a script have left its geometry and its
/// groups as written.
void require_harmless(const MeshSpec& spec, const std::vector<GmshError>& errors,
                      const std::string& script);

/// Throws an input error that quotes `error`, unless every entity that Gmsh would save is meshed,
/// and its cells fill it up to its boundary.
void require_whole_mesh(const MeshSpec& spec, int dim, const std::string& error);

}  // namespace thetafsi
