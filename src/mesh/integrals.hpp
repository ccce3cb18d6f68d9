#pragma once

#include <map>

#include "mesh/region.hpp"

namespace thetafsi {

/// The weights of a sum over some entries of a field.
using SparseRow = std::map<int, double>;

/// What a quadrature point of a face contributes to an integral over it.
struct FacePoint {
  Barycentric at;
  std::array<double, 10> shapes;
  /// The outward unit normal.
  Point normal;
  double weight;
};

std::vector<FacePoint> face_points(const Region& region, const Region::Face& face);

/// The outward flux of a P2 vector field through the faces.
SparseRow flux_row(const Region& region, const std::vector<int>& faces);

/// The integral of a P1 scalar field over the faces, and over the region.
SparseRow surface_integral_row(const Region& region, const std::vector<int>& faces);
std::vector<double> volume_integral_row(const Region& region);

double area_of(const Region& region, const std::vector<int>& faces);

}  // namespace thetafsi
