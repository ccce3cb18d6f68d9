#include "mesh/region.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "core/host_threads.hpp"
#include "kernels/algebra/incidence.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// Flatter cells than this have gradients that are mostly rounding error.
constexpr double lowest_quality = 1e-9;

constexpr int cells_per_task = 4096;

struct Cell {
  std::array<int, 4> points{};
  Point centre{};
  int in_mesh = 0;
  bool is_flat = false;
};

Cell oriented_cell(const Mesh& mesh, int index) {
  Cell cell;
  cell.in_mesh = index;
  Corners corners{};
  for (int a = 0; a <= mesh.dim; ++a) {
    cell.points[a] = mesh.cells[index * (mesh.dim + 1) + a];
    corners[a] = mesh.points[cell.points[a]];
    cell.centre = cell.centre + (1.0 / (mesh.dim + 1)) * corners[a];
  }
  cell.is_flat = !(cell_quality(mesh.dim, corners) > lowest_quality);
  if (cell_geometry(mesh.dim, corners).volume < 0) std::swap(cell.points[0], cell.points[1]);
  return cell;
}

std::vector<Cell> oriented_cells(const Mesh& mesh, const std::vector<int>& mesh_cells,
                                 const std::string& origin) {
  std::vector<Cell> cells(mesh_cells.size());
  in_ranges(length(cells), cells_per_task, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) cells[k] = oriented_cell(mesh, mesh_cells[k]);
  });
  std::vector<Point> flat;
  for (const Cell& cell : cells) {
    if (cell.is_flat) flat.push_back(cell.centre);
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
  Box box;
  for (int k = begin; k < end; ++k) box.add(cells[k].centre);
  const Point extent = box.extent();
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  const int middle = (begin + end) / 2;
  std::nth_element(
      cells.begin() + begin, cells.begin() + middle, cells.begin() + end,
      [axis](const Cell& a, const Cell& b) { return a.centre[axis] < b.centre[axis]; });
  if (end - begin > cells_per_task) {
    const std::array bounds{begin, middle, end};
    in_parallel(2, [&](int half) { bisect(cells, bounds[half], bounds[half + 1]); });
  } else {
    bisect(cells, begin, middle);
    bisect(cells, middle, end);
  }
}

void number_nodes(const Mesh& mesh, const std::vector<Cell>& cells, const Seams& seams,
                  Region& region) {
  std::vector<int> vertex_of_point(mesh.points.size(), -1);
  const auto vertex_at = [&](int point) -> int& {
    return vertex_of_point[seams.kept_points.empty() ? point : seams.kept_points[point]];
  };
  // For each vertex, the nodes of its edges to later vertices.
  std::vector<std::vector<int>> edges_from;
  const auto add_node = [&](int from, int to) {
    region.points.push_back(mesh.middle_of_edge(from, to));
    const auto [a, b] = std::minmax(vertex_at(from), vertex_at(to));
    region.parents.push_back({a, b});
    return region.node_count() - 1;
  };
  for (const Cell& cell : cells) {
    for (int a = 0; a <= mesh.dim; ++a) {
      int& vertex = vertex_at(cell.points[a]);
      if (vertex < 0) {
        vertex = region.vertex_count();
        region.mesh_point_of_vertex.push_back(cell.points[a]);
        region.node_of_vertex.push_back(add_node(cell.points[a], cell.points[a]));
        edges_from.emplace_back();
      }
      region.cell_nodes.push_back(region.node_of_vertex[vertex]);
    }
    for (int e = 0; e < simplex::edges(mesh.dim); ++e) {
      const int from = cell.points[simplex::edge_start(e)];
      const int to = cell.points[simplex::edge_end(e)];
      const int later = std::max(vertex_at(from), vertex_at(to));
      std::vector<int>& edges = edges_from[std::min(vertex_at(from), vertex_at(to))];
      auto edge = std::find_if(edges.begin(), edges.end(),
                               [&](int node) { return region.parents[node][1] == later; });
      if (edge == edges.end()) edge = edges.insert(edge, add_node(from, to));
      region.cell_nodes.push_back(*edge);
    }
  }
}

bool has_bend(const Mesh& mesh, const Cell& cell) {
  for (int e = 0; e < simplex::edges(mesh.dim); ++e) {
    const auto edge =
        std::minmax(cell.points[simplex::edge_start(e)], cell.points[simplex::edge_end(e)]);
    if (mesh.bends.count(edge) > 0) return true;
  }
  return false;
}

/// At the points where the kernels integrate.
void require_unfolded(const Region& region, const std::string& origin) {
  const std::vector<RulePoint> rule = point_rule(region.dim);
  std::vector<int> folded = region.curved_cells;
  in_ranges(length(folded), cells_per_task / 8, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) {
      const auto is_inverted = [&](const RulePoint& point) {
        return !(region.geometry(folded[k], point.coordinates).volume > 0);
      };
      if (std::none_of(rule.begin(), rule.end(), is_inverted)) folded[k] = -1;
    }
  });
  folded.erase(std::remove(folded.begin(), folded.end(), -1), folded.end());
  if (folded.empty()) return;
  throw input_error(
      "{}: {} curved cell(s) fold over, the first at {}; refine the mesh there, or set "
      "Mesh.HighOrderOptimize = 1 in Gmsh",
      origin, folded.size(), describe(region.corners(folded.front())[0], region.dim));
}

/// The vertices of face `side` of a positively oriented cell, ordered for an outward normal.
std::array<int, 4> face_corners(int dim, int side) {
  constexpr std::array<std::array<int, 4>, 4> of_tetrahedron{
      {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
  return dim == 3 ? of_tetrahedron[side] : std::array<int, 4>{side, (side + 1) % 3};
}

Region::Face make_face(const Region& region, const std::vector<Cell>& cells, int cell, int side) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(cell);
  const std::array<int, 4> corner = face_corners(dim, side);
  Region::Face face;
  face.cell = cell;
  std::array<int, 3> mesh_points{};
  for (int a = 0; a < dim; ++a) {
    face.nodes[a] = nodes[corner[a]];
    mesh_points[a] = cells[cell].points[corner[a]];
  }
  for (int e = 0; e < simplex::edges(dim - 1); ++e) {
    face.nodes[dim + e] =
        nodes[simplex::midpoint(dim, corner[simplex::edge_start(e)], corner[simplex::edge_end(e)])];
  }
  face.key = face_key(dim, mesh_points.data());
  return face;
}

/// Of all sides of all cells, by the mesh's points.
std::vector<FaceKey> side_keys(int dim, const std::vector<Cell>& cells) {
  std::vector<FaceKey> keys(cells.size() * (dim + 1));
  in_ranges(length(cells), cells_per_task, [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      for (int side = 0; side <= dim; ++side) {
        const std::array<int, 4> corner = face_corners(dim, side);
        std::array<int, 3> points{};
        for (int a = 0; a < dim; ++a) points[a] = cells[cell].points[corner[a]];
        keys[cell * (dim + 1) + side] = face_key(dim, points.data());
      }
    }
  });
  return keys;
}

void find_faces(Region& region, const std::vector<Cell>& cells, const Seams& seams,
                const std::string& origin) {
  const int sides = region.dim + 1;
  const auto face_at = [&](int k) { return make_face(region, cells, k / sides, k % sides); };
  const std::vector<FaceKey> keys = side_keys(region.dim, cells);
  // Faces that match have the same lowest point, so only short lists need sorting.
  std::vector<int> lowest(keys.size());
  for (int k = 0; k < length(keys); ++k) lowest[k] = keys[k][3 - region.dim];
  const Incidence at_point = invert(lowest, 1 + *std::max_element(lowest.begin(), lowest.end()));
  std::vector<char> is_outer(keys.size());
  in_ranges(length(at_point.starts) - 1, cells_per_task / 8, [&](int begin, int end) {
    std::vector<std::pair<FaceKey, int>> all;
    for (int point = begin; point < end; ++point) {
      for (int k = at_point.starts[point]; k < at_point.starts[point + 1]; ++k)
        all.emplace_back(keys[at_point.places[k]], at_point.places[k]);
      std::sort(all.begin() + (at_point.starts[point] - at_point.starts[begin]), all.end());
    }
    for (std::size_t first = 0, last = 0; first < all.size(); first = last) {
      while (last < all.size() && all[last].first == all[first].first) ++last;
      const Region::Face face = face_at(all[first].second);
      if (last - first == 1) {
        is_outer[all[first].second] = seams.faces.count(face.key) == 0 ? 1 : 0;
      } else if (last - first > 2 || dot(region.area_vector(face),
                                         region.area_vector(face_at(all[first + 1].second))) > 0) {
        throw overlapping_cells(region, face, origin);
      }
    }
  });
  for (int k = 0; k < length(keys); ++k) {
    if (is_outer[k] != 0) region.faces.push_back(face_at(k));
  }
}

}  // namespace

Error overlapping_cells(const Region& region, const Region::Face& face, const std::string& origin) {
  return input_error("{}: cells overlap at the face at {}; the mesh is tangled, so make it again",
                     origin, describe(region.centre(face), region.dim));
}

Region::Region(const Mesh& mesh, const std::vector<int>& mesh_cells, const std::string& origin,
               const Seams& seams)
    : dim(mesh.dim) {
  if (mesh_cells.empty()) throw input_error("{}: the region has no cells", origin);
  std::vector<Cell> cells = oriented_cells(mesh, mesh_cells, origin);
  bisect(cells, 0, length(cells));
  for (const Cell& cell : cells) mesh_cell_of_cell.push_back(cell.in_mesh);
  number_nodes(mesh, cells, seams, *this);
  find_faces(*this, cells, seams, origin);
  for (int cell = 0; !mesh.bends.empty() && cell < cell_count(); ++cell) {
    if (has_bend(mesh, cells[cell])) curved_cells.push_back(cell);
  }
  require_unfolded(*this, origin);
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

NodePoints Region::node_points(int cell) const {
  NodePoints result{};
  for (int n = 0; n < simplex::nodes(dim); ++n) result[n] = points[nodes_of(cell)[n]];
  return result;
}

NodePoints Region::node_points(const Face& face) const {
  NodePoints result{};
  for (int n = 0; n < face_node_count(); ++n) result[n] = points[face.nodes[n]];
  return result;
}

CellGeometry Region::geometry(int cell, const Barycentric& at) const {
  if (!is_curved(cell)) return geometry(cell);
  return cell_geometry(dim, tangent_simplex(dim, node_points(cell), at));
}

Point Region::area_vector(const Face& face, const Barycentric& at) const {
  if (!is_curved(face.cell)) return area_vector(face);
  return thetafsi::area_vector(dim, tangent_simplex(dim - 1, node_points(face), at));
}

bool Region::is_curved(int cell) const {
  return std::binary_search(curved_cells.begin(), curved_cells.end(), cell);
}

double Region::area(const Face& face) const {
  if (!is_curved(face.cell)) return norm(area_vector(face));
  double total = 0;
  for (const auto& [at, weight] : quadrature(dim - 1, 5)) {
    total += weight * norm(area_vector(face, at));
  }
  return total;
}

double Region::volume() const {
  if (known_volume) return *known_volume;
  const std::vector<QuadraturePoint> rule = quadrature(dim, 3);
  double total = 0;
  for (int cell = 0; cell < cell_count(); ++cell) {
    if (!is_curved(cell)) total += geometry(cell).volume;
  }
  for (const int cell : curved_cells) {
    for (const auto& [at, weight] : rule) total += weight * geometry(cell, at).volume;
  }
  return total;
}

Box Region::bounds() const {
  Box box;
  for (const Point& point : points) box.add(point);
  return box;
}

}  // namespace thetafsi
