#include "mesh/region.hpp"

#include <algorithm>

#include "case/errors.hpp"

namespace thetafsi {
namespace {

/// Flatter cells than this have gradients that are mostly rounding error.
constexpr double lowest_quality = 1e-9;

struct Cell {
  std::array<int, 4> points{};
  Point centre{};
};

std::vector<Cell> oriented_cells(const Mesh& mesh, const std::vector<int>& mesh_cells,
                                 const std::string& origin) {
  std::vector<Cell> cells;
  std::vector<Point> flat;
  for (const int index : mesh_cells) {
    Cell cell;
    Corners corners{};
    for (int a = 0; a <= mesh.dim; ++a) {
      cell.points[a] = mesh.cells[index * (mesh.dim + 1) + a];
      corners[a] = mesh.points[cell.points[a]];
      cell.centre = cell.centre + (1.0 / (mesh.dim + 1)) * corners[a];
    }
    if (!(cell_quality(mesh.dim, corners) > lowest_quality)) flat.push_back(cell.centre);
    if (cell_geometry(mesh.dim, corners).volume < 0) std::swap(cell.points[0], cell.points[1]);
    cells.push_back(cell);
  }
  if (!flat.empty()) {
    throw input_error("{}: {} cell(s) have no volume, the first at {}; mesh the region again",
                      origin, flat.size(), describe(flat.front(), mesh.dim));
  }
  return cells;
}

/// Splits at the median of the longest side, so that halves of the list are compact in space.
void bisect(std::vector<Cell>& cells, int begin, int end) {
  if (end - begin < 2) return;
  Point low = cells[begin].centre;
  Point high = low;
  for (int k = begin; k < end; ++k) {
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], cells[k].centre[i]);
      high[i] = std::max(high[i], cells[k].centre[i]);
    }
  }
  const Point extent = high - low;
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  const int middle = (begin + end) / 2;
  std::nth_element(
      cells.begin() + begin, cells.begin() + middle, cells.begin() + end,
      [axis](const Cell& a, const Cell& b) { return a.centre[axis] < b.centre[axis]; });
  bisect(cells, begin, middle);
  bisect(cells, middle, end);
}

void number_nodes(const Mesh& mesh, const std::vector<Cell>& cells, Region& region) {
  std::vector<int> vertex_of_point(mesh.points.size(), -1);
  // For each vertex, the nodes of its edges to later vertices.
  std::vector<std::vector<int>> edges_from;
  const auto add_node = [&](int a, int b) {
    const auto& point_of = region.mesh_point_of_vertex;
    region.points.push_back(0.5 * (mesh.points[point_of[a]] + mesh.points[point_of[b]]));
    region.parents.push_back({a, b});
    return region.node_count() - 1;
  };
  for (const Cell& cell : cells) {
    for (int a = 0; a <= mesh.dim; ++a) {
      int& vertex = vertex_of_point[cell.points[a]];
      if (vertex < 0) {
        vertex = region.vertex_count();
        region.mesh_point_of_vertex.push_back(cell.points[a]);
        region.node_of_vertex.push_back(add_node(vertex, vertex));
        edges_from.emplace_back();
      }
      region.cell_nodes.push_back(region.node_of_vertex[vertex]);
    }
    for (int e = 0; e < simplex::edges(mesh.dim); ++e) {
      const int start = vertex_of_point[cell.points[simplex::edge_start(e)]];
      const int end = vertex_of_point[cell.points[simplex::edge_end(e)]];
      const int later = std::max(start, end);
      std::vector<int>& edges = edges_from[std::min(start, end)];
      auto edge = std::find_if(edges.begin(), edges.end(),
                               [&](int node) { return region.parents[node][1] == later; });
      if (edge == edges.end()) edge = edges.insert(edge, add_node(std::min(start, end), later));
      region.cell_nodes.push_back(*edge);
    }
  }
}

/// The vertices of face `side` of a positively oriented cell, ordered for an outward normal.
std::array<int, 4> face_corners(int dim, int side) {
  constexpr std::array<std::array<int, 4>, 4> of_tetrahedron{
      {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
  return dim == 3 ? of_tetrahedron[side] : std::array<int, 4>{side, (side + 1) % 3};
}

Region::Face make_face(const Region& region, int cell, int side) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(cell);
  const std::array<int, 4> corner = face_corners(dim, side);
  Region::Face face;
  face.cell = cell;
  std::array<int, 3> mesh_points{};
  for (int a = 0; a < dim; ++a) {
    face.nodes[a] = nodes[corner[a]];
    mesh_points[a] = region.mesh_point_of_vertex[region.vertex(face.nodes[a])];
  }
  for (int e = 0; e < simplex::edges(dim - 1); ++e) {
    face.nodes[dim + e] =
        nodes[simplex::midpoint(dim, corner[simplex::edge_start(e)], corner[simplex::edge_end(e)])];
  }
  face.key = face_key(dim, mesh_points.data());
  return face;
}

void find_faces(Region& region, const std::string& origin) {
  const int sides = region.dim + 1;
  const auto face_at = [&](int k) { return make_face(region, k / sides, k % sides); };
  std::vector<std::pair<FaceKey, int>> all;
  all.reserve(static_cast<std::size_t>(region.cell_count()) * sides);
  for (int k = 0; k < region.cell_count() * sides; ++k) {
    all.emplace_back(face_at(k).key, k);
  }
  std::sort(all.begin(), all.end());
  std::vector<int> outer;
  for (std::size_t first = 0, last = 0; first < all.size(); first = last) {
    while (last < all.size() && all[last].first == all[first].first) ++last;
    const Region::Face face = face_at(all[first].second);
    if (last - first == 1) {
      outer.push_back(all[first].second);
    } else if (last - first > 2 || dot(region.area_vector(face),
                                       region.area_vector(face_at(all[first + 1].second))) > 0) {
      throw overlapping_cells(region, face, origin);
    }
  }
  std::sort(outer.begin(), outer.end());
  for (const int k : outer) region.faces.push_back(face_at(k));
}

}  // namespace

FaceKey face_key(int dim, const int* mesh_points) {
  FaceKey key{mesh_points[0], mesh_points[1], dim == 3 ? mesh_points[2] : -1};
  if (key[0] > key[1]) std::swap(key[0], key[1]);
  if (key[1] > key[2]) std::swap(key[1], key[2]);
  if (key[0] > key[1]) std::swap(key[0], key[1]);
  return key;
}

Error overlapping_cells(const Region& region, const Region::Face& face, const std::string& origin) {
  return input_error("{}: cells overlap at the face at {}; the mesh is tangled, so make it again",
                     origin, describe(region.centre(face), region.dim));
}

Region::Region(const Mesh& mesh, const std::vector<int>& mesh_cells, const std::string& origin)
    : dim(mesh.dim) {
  if (mesh_cells.empty()) throw input_error("{}: the region has no cells", origin);
  std::vector<Cell> cells = oriented_cells(mesh, mesh_cells, origin);
  bisect(cells, 0, length(cells));
  number_nodes(mesh, cells, *this);
  find_faces(*this, origin);
}

std::vector<Point> Region::points_of(const std::vector<int>& nodes) const {
  std::vector<Point> result;
  result.reserve(nodes.size());
  for (const int node : nodes) result.push_back(points[node]);
  return result;
}

std::vector<double> Region::at_nodes(const std::vector<double>& by_vertex) const {
  std::vector<double> result;
  result.reserve(parents.size());
  for (const auto& [a, b] : parents) result.push_back((by_vertex[a] + by_vertex[b]) / 2);
  return result;
}

Corners Region::corners(int cell) const {
  Corners result{};
  for (int a = 0; a <= dim; ++a) result[a] = points[nodes_of(cell)[a]];
  return result;
}

Corners Region::corners(const Face& face) const {
  Corners result{};
  for (int a = 0; a < dim; ++a) result[a] = points[face.nodes[a]];
  return result;
}

Point Region::area_vector(const Face& face) const {
  return thetafsi::area_vector(dim, corners(face));
}

Point Region::centre(const Face& face) const {
  return (1.0 / dim) * point_at(corners(face), {1, 1, 1, 0});
}

double Region::volume() const {
  double total = 0;
  for (int cell = 0; cell < cell_count(); ++cell) total += geometry(cell).volume;
  return total;
}

CellTable Region::table() const {
  CellTable table;
  table.dim = dim;
  table.node_count = node_count();
  table.vertex_count = vertex_count();
  for (const auto& [a, b] : parents) table.vertex_of_node.push_back(a == b ? a : -1);
  table.cell_nodes = cell_nodes;
  for (int cell = 0; cell < cell_count(); ++cell) {
    const CellGeometry numbers = geometry(cell);
    for (int k = 0; k < dim * dim; ++k) {
      table.cell_geometry.push_back(numbers.gradients[1 + k / dim][k % dim]);
    }
    table.cell_geometry.push_back(numbers.volume);
  }
  for (const Face& face : faces) {
    if (!face.on_interface) continue;
    table.face_nodes.insert(table.face_nodes.end(), face.nodes.begin(),
                            face.nodes.begin() + face_node_count());
    table.face_areas.push_back(norm(area_vector(face)));
    table.face_cells.push_back(face.cell);
  }
  return table;
}

}  // namespace thetafsi
