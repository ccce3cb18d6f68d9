#include "mesh/integrals.hpp"

namespace thetafsi {

std::vector<FacePoint> face_points(const Region& region, const Region::Face& face) {
  static const std::array rules{quadrature(1, 5), quadrature(2, 5)};
  std::vector<FacePoint> points;
  for (const auto& [at, weight] : rules[region.dim - 2]) {
    const Point area = region.area_vector(face, at);
    points.push_back(
        {at, shape_values(region.dim - 1, at), (1 / norm(area)) * area, weight * norm(area)});
  }
  return points;
}

SparseRow flux_row(const Region& region, const std::vector<int>& faces) {
  SparseRow row;
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    for (const FacePoint& point : face_points(region, face)) {
      for (int k = 0; k < region.dim * region.face_node_count(); ++k) {
        const int n = k / region.dim;
        const int i = k % region.dim;
        row[region.dim * face.nodes[n] + i] += point.weight * point.shapes[n] * point.normal[i];
      }
    }
  }
  return row;
}

SparseRow surface_integral_row(const Region& region, const std::vector<int>& faces) {
  SparseRow row;
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    for (const FacePoint& point : face_points(region, face)) {
      for (int a = 0; a < region.dim; ++a) {
        row[region.vertex(face.nodes[a])] += point.weight * point.at[a];
      }
    }
  }
  return row;
}

std::vector<double> volume_integral_row(const Region& region) {
  const std::vector<QuadraturePoint> rule = quadrature(region.dim, 5);
  const double share = 1.0 / (region.dim + 1);
  const std::vector<QuadraturePoint> centre{{{share, share, share, share}, 1}};
  std::vector<double> row(region.vertex_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    for (const auto& [at, weight] : region.is_curved(cell) ? rule : centre) {
      const double volume = weight * region.geometry(cell, at).volume;
      for (int a = 0; a <= region.dim; ++a) {
        row[region.vertex(region.nodes_of(cell)[a])] += at[a] * volume;
      }
    }
  }
  return row;
}

double area_of(const Region& region, const std::vector<int>& faces) {
  double area = 0;
  for (const int face : faces) area += region.area(region.faces[face]);
  return area;
}

}  // namespace thetafsi
