#include "mesh/cell_tables.hpp"

#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

void append(int dim, const CellGeometry& geometry, double weight, std::vector<double>& numbers) {
  for (int k = 0; k < dim * dim; ++k) numbers.push_back(geometry.gradients[1 + k / dim][k % dim]);
  numbers.push_back(weight * geometry.volume);
}

}  // namespace

CellTable straight_table_of(const Region& region) {
  CellTable table;
  table.dim = region.dim;
  table.node_count = region.node_count();
  table.vertex_count = region.vertex_count();
  for (const auto& [a, b] : region.parents) table.vertex_of_node.push_back(a == b ? a : -1);
  table.cell_nodes = region.cell_nodes;
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    append(region.dim, region.geometry(cell), 1, table.cell_geometry);
  }
  // The converged coupling is the same for any mass matrix on the interface that both sides
  // share, so its faces may stay flat.
  for (const Region::Face& face : region.faces) {
    if (!face.on_interface) continue;
    table.face_nodes.insert(table.face_nodes.end(), face.nodes.begin(),
                            face.nodes.begin() + region.face_node_count());
    table.face_areas.push_back(norm(region.area_vector(face)));
    table.face_cells.push_back(face.cell);
  }
  return table;
}

CellTable table_of(const Region& region) {
  CellTable table = straight_table_of(region);
  table.curved_cells = region.curved_cells;
  const std::vector<RulePoint> rule = point_rule(region.dim);
  for (const int cell : region.curved_cells) {
    table.cell_geometry[(cell + 1L) * simplex::geometry_size(region.dim) - 1] = 0;
    for (const auto& [at, weight] : rule) {
      append(region.dim, region.geometry(cell, at), weight, table.point_geometry);
    }
  }
  return table;
}

FaceTable face_table_of(const Region& region, const std::vector<int>& faces) {
  FaceTable table{region.dim, {}, {}};
  for (const int index : faces) {
    for (int n = 0; n < region.face_node_count(); ++n) {
      table.nodes.push_back(region.faces[index].nodes[n]);
      if (n < region.dim) table.vertices.push_back(region.vertex(table.nodes.back()));
    }
  }
  return table;
}

std::vector<double> positions_of(const Region& region) {
  std::vector<double> positions;
  for (const Point& point : region.points) {
    positions.insert(positions.end(), point.begin(), point.begin() + region.dim);
  }
  return positions;
}

}  // namespace thetafsi
