#include "mesh/cell_tables.hpp"

#include "core/host_threads.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

constexpr int geometries_per_task = 4096;

/// As the entry at `index` of a list of geometries.
void store(int dim, const CellGeometry& geometry, double weight, long index,
           std::vector<double>& numbers) {
  double* next = &numbers[index * simplex::geometry_size(dim)];
  for (int k = 0; k < dim * dim; ++k) *next++ = geometry.gradients[1 + k / dim][k % dim];
  *next = weight * geometry.volume;
}

}  // namespace

CellTable straight_table_of(const Region& region) {
  CellTable table;
  table.dim = region.dim;
  table.node_count = region.node_count();
  table.vertex_count = region.vertex_count();
  for (const auto& [a, b] : region.parents) table.vertex_of_node.push_back(a == b ? a : -1);
  table.cell_nodes = region.cell_nodes;
  table.cell_geometry.resize(long{region.cell_count()} * simplex::geometry_size(region.dim));
  in_ranges(region.cell_count(), geometries_per_task, [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell)
      store(region.dim, region.geometry(cell), 1, cell, table.cell_geometry);
  });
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
  const int points = length(rule);
  const long size = simplex::geometry_size(region.dim);
  table.point_geometry.resize(size * points * length(region.curved_cells));
  in_ranges(length(region.curved_cells), geometries_per_task / points, [&](int begin, int end) {
    for (long k = begin; k < end; ++k) {
      const int cell = region.curved_cells[k];
      table.cell_geometry[(cell + 1) * size - 1] = 0;
      for (int q = 0; q < points; ++q) {
        const auto& [at, weight] = rule[q];
        store(region.dim, region.geometry(cell, at), weight, k * points + q, table.point_geometry);
      }
    }
  });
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
