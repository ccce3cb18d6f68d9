#pragma once

#include "kernels/array.hpp"

namespace thetafsi {

/// Some faces of a region, arranged for the shear stress on them.
struct ShearFaces {
  int dim = 0;
  /// The nodes of each face's cell, turned so that the face has the first `dim` vertices.
  Array<int> cell_nodes;
  /// For each node of the surface, its range in `uses`, whose entries count the nodes of the faces.
  Array<int> starts;
  Array<int> uses;
  /// Of each use. Those of a node add up to 1.
  Array<double> weights;
  /// A vector for each node of each face.
  Array<double> work;
};

/// At each node of the surface, the tangential traction of a flow on the faces around it.
void wall_shear_stress(const ShearFaces& faces, double viscosity, Input<double> positions,
                       Input<double> velocity, Span<double> stress);

/// Adds `duration` times the stress to `sum`, and times its magnitude to `sum_of_magnitudes`.
void accumulate_shear(double duration, Input<double> stress, Span<double> sum,
                      Span<double> sum_of_magnitudes);

}  // namespace thetafsi
