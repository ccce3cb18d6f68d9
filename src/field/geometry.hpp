#pragma once

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Where a field's nodes are. The field's owner keeps it current. A linear field needs none of it.
struct Geometry {
  enum class Motion {
    none,
    /// The fluid's mesh follows the wall. It is known before each solve.
    of_mesh,
    /// A wall's large displacement, which is what the solve finds.
    of_displacement,
  };

  Motion motion = Motion::none;
  Array<double> undeformed;

  /// The fluid's nodes at t^n and at t^{n+theta}, and their velocity. That is empty at rest.
  Input<double> start;
  Input<double> midstep;
  Input<double> mesh_velocity;

  /// The wall's, at t^n.
  Input<double> displacement;
  /// The same from where springs are slack: with a prestress, that is not the mesh.
  Input<double> extension;
};

}  // namespace thetafsi
