#pragma once

#include <array>
#include <vector>

#include "core/point.hpp"

namespace thetafsi {

/// The vertices of a simplex, or barycentric coordinates in it. Those past its dimension are zero.
using Corners = std::array<Point, 4>;
using Barycentric = std::array<double, 4>;

struct CellGeometry {
  /// Of each barycentric coordinate.
  std::array<Point, 4> gradients{};
  /// Negative if the vertices are in left-handed order.
  double volume = 0;
};

CellGeometry cell_geometry(int dim, const Corners& corners);

/// The normal of a face of a `dim`-dimensional cell, times the face's area.
Point area_vector(int dim, const Corners& corners);

/// 1 for a regular simplex and 0 for a flat one: the inradius over the longest edge, normalised.
double cell_quality(int dim, const Corners& corners);

Point point_at(const Corners& corners, const Barycentric& coordinates);

/// The P2 shape functions of a simplex of dimension `dim`, and their gradients on a cell.
std::array<double, 10> shape_values(int dim, const Barycentric& coordinates);
std::array<Point, 10> shape_gradients(int dim, const CellGeometry& geometry,
                                      const Barycentric& coordinates);

/// The nodes of a P2 simplex, whose edges may be curved.
using NodePoints = std::array<Point, 10>;

Point curved_point_at(int dim, const NodePoints& nodes, const Barycentric& coordinates);

/// The straight simplex that touches a curved one at a point: its gradients, its volume and its
/// area vector are those of the curved one there. It has its first corner at the origin.
Corners tangent_simplex(int dim, const NodePoints& nodes, const Barycentric& coordinates);

/// Where node `node` of a simplex of dimension `dim` lies.
Barycentric coordinates_of_node(int dim, int node);

struct QuadraturePoint {
  Barycentric coordinates;
  /// The weights add up to 1.
  double weight;
};

/// A rule that is exact up to `degree` on a simplex of dimension `dim`. Some weights are negative.
std::vector<QuadraturePoint> quadrature(int dim, int degree);

}  // namespace thetafsi
