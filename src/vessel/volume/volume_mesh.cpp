#include "vessel/volume/volume_mesh.hpp"

#include <fmt/format.h>

#include <set>

#include "kernels/element/simplex.hpp"

namespace thetafsi {
namespace {

/// A curved cell's Jacobian anywhere, over that of the straight one.
constexpr double least_curved_jacobian = 0.25;

/// The shares of its bend that an edge is tried with, while a cell at it would fold.
constexpr std::array<double, 5> bend_shares{1, 0.7, 0.45, 0.2, 0};

/// The copies of the lumen's surface, from the innermost one out. Point p of copy c has the number
/// c n + p, and the core's own points follow.
class Stack {
 public:
  Stack(const LumenSurface& lumen, const Prisms& fluid, const Prisms& wall)
      : lumen_(lumen), fluid_(fluid), wall_(wall), size_(length(lumen.points)) {}

  [[nodiscard]] int lumen_copy() const { return fluid_.count(); }
  [[nodiscard]] int last_copy() const { return fluid_.count() + wall_.count(); }
  [[nodiscard]] int point_count() const { return size_ * (last_copy() + 1); }
  [[nodiscard]] int at(int copy, int point) const { return copy * size_ + point; }

  [[nodiscard]] Point place(int copy, int point) const {
    if (copy == lumen_copy()) return lumen_.points[point];
    return lumen_.points[point] + share(copy, point) * side_of(copy).offsets[point];
  }

  [[nodiscard]] std::vector<Triangle> faces(int copy) const {
    std::vector<Triangle> faces;
    for (const auto& [a, b, c] : lumen_.triangles)
      faces.push_back({at(copy, a), at(copy, b), at(copy, c)});
    return faces;
  }

  /// Those between a copy and the next. Each side of a prism is cut from its lower point in the
  /// inner copy, so neighbours agree.
  [[nodiscard]] std::vector<Tetrahedron> cells(int copy) const {
    std::vector<Tetrahedron> cells;
    for (Triangle inner : faces(copy)) {
      std::sort(inner.begin(), inner.end());
      const auto [a, b, c] = inner;
      cells.push_back({a, b, c, c + size_});
      cells.push_back({a, b, b + size_, c + size_});
      cells.push_back({a, a + size_, b + size_, c + size_});
    }
    return cells;
  }

  /// The faces of those cells on a rim.
  void add_sides(int copy, const std::vector<int>& rim, std::vector<Triangle>& sides) const {
    for (int k = 0; k < length(rim); ++k) {
      const int a = at(copy, std::min(rim[k], rim[(k + 1) % length(rim)]));
      const int b = at(copy, std::max(rim[k], rim[(k + 1) % length(rim)]));
      sides.push_back({a, b, b + size_});
      sides.push_back({a, b + size_, a + size_});
    }
  }

  /// Bends every edge that lies over one of the lumen's.
  void bend(const VolumeMesh::Edge& edge, double kept, VolumeMesh& mesh) const {
    const auto [a, b] = edge;
    for (int copy = 0; copy <= last_copy(); ++copy) {
      const Point own = kept * bend_at(copy, edge);
      mesh.bends[{at(copy, a), at(copy, b)}] = own;
      if (copy < last_copy())
        mesh.bends[{at(copy, a), at(copy + 1, b)}] = 0.5 * (own + kept * bend_at(copy + 1, edge));
    }
  }

  /// The lumen's edge that an edge of the mesh lies over, or any other pair.
  [[nodiscard]] VolumeMesh::Edge below(int a, int b) const {
    if (std::max(a, b) >= point_count()) return {-1, -1};
    return {std::min(a % size_, b % size_), std::max(a % size_, b % size_)};
  }

 private:
  [[nodiscard]] const Prisms& side_of(int copy) const {
    return copy < lumen_copy() ? fluid_ : wall_;
  }

  [[nodiscard]] double share(int copy, int point) const {
    return side_of(copy).shares[point][std::abs(copy - lumen_copy())];
  }

  /// The bend fades towards the core, whose cells stay straight. In the wall it grows, so that the
  /// wall is as thick between its points as at them.
  [[nodiscard]] Point bend_at(int copy, const VolumeMesh::Edge& edge) const {
    const Point bend = lumen_.bends.at(edge);
    if (copy == lumen_copy()) return bend;
    const double depth = (share(copy, edge[0]) + share(copy, edge[1])) / 2;
    if (copy < lumen_copy()) return (1 - depth) * bend;
    const Point &first = wall_.offsets[edge[0]], &second = wall_.offsets[edge[1]];
    const Point mean = 0.5 * (first + second);
    return bend + depth * ((norm(first) + norm(second)) / 2 * unit(mean) - mean);
  }

  const LumenSurface& lumen_;
  const Prisms& fluid_;
  const Prisms& wall_;
  int size_;
};

bool nearly_folds(const VolumeMesh& mesh, const Tetrahedron& cell) {
  const NodePoints nodes = mesh.nodes(cell);
  const double least = least_curved_jacobian * cell_geometry(3, mesh.corners(cell)).volume;
  for (int node = 0; node < simplex::nodes(3); ++node) {
    const Corners tangent = tangent_simplex(3, nodes, coordinates_of_node(3, node));
    if (cell_geometry(3, tangent).volume < least) return true;
  }
  return false;
}

/// Returns how many of the lumen's edges had to be straightened a little.
int curve_cells(const LumenSurface& lumen, const Stack& stack, VolumeMesh& mesh) {
  for (const auto& [edge, bend] : lumen.bends) stack.bend(edge, 1, mesh);
  std::vector<Tetrahedron> cells = mesh.blood;
  for (const auto& layer : mesh.wall) cells.insert(cells.end(), layer.begin(), layer.end());
  std::map<VolumeMesh::Edge, int> attempts;
  std::vector<bool> has_changed(lumen.points.size(), true);
  for (bool is_done = false; !is_done;) {
    std::set<VolumeMesh::Edge> edges;
    for (const Tetrahedron& cell : cells) {
      const auto is_changed = [&](int point) {
        return point < stack.point_count() && has_changed[stack.below(point, point)[0]];
      };
      if (std::none_of(cell.begin(), cell.end(), is_changed) || !nearly_folds(mesh, cell)) continue;
      for (int e = 0; e < simplex::edges(3); ++e)
        edges.insert(stack.below(cell[simplex::edge_start(e)], cell[simplex::edge_end(e)]));
    }
    is_done = true;
    has_changed.assign(has_changed.size(), false);
    for (const VolumeMesh::Edge& edge : edges) {
      if (lumen.bends.count(edge) == 0 || attempts[edge] + 1 == length(bend_shares)) continue;
      stack.bend(edge, bend_shares[++attempts[edge]], mesh);
      has_changed[edge[0]] = true;
      is_done = false;
    }
  }
  return length(attempts);
}

void add_core(const LumenSurface& lumen, const Stack& stack, VolumeMesh& mesh) {
  const int size = length(lumen.points);
  Core core =
      fill_core({{mesh.points.begin(), mesh.points.begin() + size}, lumen.triangles}, lumen.rims);
  mesh.points.insert(mesh.points.end(), core.points.begin() + size, core.points.end());
  const auto renumber = [&](auto& simplices) {
    for (auto& simplex : simplices) {
      for (int& point : simplex) point += point < size ? 0 : stack.point_count() - size;
    }
    return std::move(simplices);
  };
  mesh.blood = renumber(core.cells);
  for (std::vector<Triangle>& cap : core.caps) mesh.openings.push_back(renumber(cap));
}

void orient_cells(const VolumeMesh& mesh, std::vector<Tetrahedron>& cells) {
  for (Tetrahedron& cell : cells) {
    if (cell_geometry(3, mesh.corners(cell)).volume < 0) std::swap(cell[2], cell[3]);
  }
}

}  // namespace

Point VolumeMesh::middle(int a, int b) const {
  const auto bend = bends.find({std::min(a, b), std::max(a, b)});
  return 0.5 * (points[a] + points[b]) + (bend == bends.end() ? Point{} : bend->second);
}

Corners VolumeMesh::corners(const Tetrahedron& cell) const {
  return {points[cell[0]], points[cell[1]], points[cell[2]], points[cell[3]]};
}

NodePoints VolumeMesh::nodes(const Tetrahedron& cell) const {
  NodePoints places{};
  for (int a = 0; a < 4; ++a) places[a] = points[cell[a]];
  for (int e = 0; e < simplex::edges(3); ++e)
    places[4 + e] = middle(cell[simplex::edge_start(e)], cell[simplex::edge_end(e)]);
  return places;
}

VolumeMesh volume_mesh(const LumenSurface& lumen, const Prisms& fluid, const Prisms& wall,
                       Notes& notes) {
  const Stack stack(lumen, fluid, wall);
  VolumeMesh mesh;
  for (int copy = 0; copy <= stack.last_copy(); ++copy) {
    for (int point = 0; point < length(lumen.points); ++point)
      mesh.points.push_back(stack.place(copy, point));
  }
  add_core(lumen, stack, mesh);
  for (int copy = 0; copy < stack.last_copy(); ++copy) {
    const bool is_blood = copy < stack.lumen_copy();
    std::vector<Tetrahedron>& cells = is_blood ? mesh.blood : mesh.wall.emplace_back();
    for (const Tetrahedron& cell : stack.cells(copy)) cells.push_back(cell);
    for (int k = 0; k < length(lumen.rims); ++k)
      stack.add_sides(copy, lumen.rims[k], is_blood ? mesh.openings[k] : mesh.wall_ends);
  }
  orient_cells(mesh, mesh.blood);
  for (std::vector<Tetrahedron>& layer : mesh.wall) orient_cells(mesh, layer);
  mesh.lumen_wall = stack.faces(stack.lumen_copy());
  if (wall.count() > 0) mesh.tissue = stack.faces(stack.last_copy());
  if (const int straightened = curve_cells(lumen, stack, mesh); straightened > 0) {
    notes.push_back(fmt::format("curved {} of the surface's {} edges less, lest a cell fold",
                                straightened, lumen.bends.size()));
  }
  return mesh;
}

}  // namespace thetafsi
