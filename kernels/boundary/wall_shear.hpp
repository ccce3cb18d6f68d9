#pragma once

#include <functional>

#include "kernels/laws/flow_terms.hpp"
#include "kernels/runtime/annotations.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// The faces of a fluid that touch its wall, arranged for the shear stress at the wall's vertices.
/// A vertex's test function is its hat on the wall, and is zero at every node off the wall.
struct ShearFaces {
  /// For each corner of a face: the traction, its tangential part, the normal and the area.
  THETAFSI_INLINE static constexpr int numbers_per_corner(int dim) { return 3 * dim + 1; }

  int dim = 0;
  /// The wall's own faces come first, and then those that only border on it.
  int wall_faces = 0;
  /// The nodes of each face's cell, turned so that the face has the first `dim` vertices.
  Array<int> cell_nodes;
  /// For each corner of a face, its place in the pressure.
  Array<int> corner_vertices;
  /// For each edge of a face, the value of its ends' test functions at its midpoint: 1/2 or 0.
  Array<double> midpoint_values;
  /// For each vertex of the wall, its range in `corners`, whose entries count the faces' corners.
  Array<int> starts;
  Array<int> corners;
  Array<double> work;
  /// The corners' numbers at each vertex. If other ranks have faces there too, `complete` adds
  /// theirs.
  Array<double> sums{};
  std::function<void(Span<double>)> complete{};
};

/// The flow from which the shear stress is taken. Without `tested_forces`, there is no correction.
struct ShearSource {
  double viscosity = 0;
  ShearThinning thinning;
  Input<double> positions;
  Input<double> velocity;
  Input<double> pressure;
  /// At each vertex of the wall, the momentum equation's residual for its test function.
  Input<double> tested_forces;
};

/// Means around each vertex of the wall: the consistent shear stress, and by how much that exceeds
/// the one from the velocity's gradient.
void wall_shear_stress(const ShearFaces& faces, const ShearSource& source, Span<double> stress,
                       Span<double> correction);

/// Adds `duration` times a vector field to `sum`, and times its magnitude to `sum_of_magnitudes`.
void accumulate_shear(double duration, Input<double> stress, Span<double> sum,
                      Span<double> sum_of_magnitudes);

}  // namespace thetafsi
