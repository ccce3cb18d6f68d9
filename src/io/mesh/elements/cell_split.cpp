#include "io/mesh/elements/cell_split.hpp"

#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

using SkinTriangle = std::array<int, 3>;

/// Of the mean volume: a smaller tetrahedron is worth a new point that avoids it.
constexpr double sliver_share = 0.01;

/// One cell on its way into simplices. In 3D they are the cone from one point over those triangles
/// of its skin that do not touch the point: a corner if one will do, or else a new point inside.
class CellSplit {
 public:
  CellSplit(const ElementMesh& source, const ElementMesh::Element& cell, Mesh& mesh)
      : source_(source), cell_(cell), corners_(source.corners(cell)), mesh_(mesh) {}

  bool into_triangles() {
    const Quadrilateral all{corners_[0], corners_[1], corners_[2], corners_[3]};
    const int start = best_diagonal(mesh_.points, all);
    bend_diagonal({0, 1, 2, 3}, start);
    const std::vector<SkinTriangle> halves = halves_of(all, start);
    const auto normal = [this](const SkinTriangle& half) {
      return cross(at(half[1]) - at(half[0]), at(half[2]) - at(half[0]));
    };
    for (const SkinTriangle& half : halves) append(half);
    return !halves.empty() && dot(normal(halves.front()), normal(halves.back())) > 0;
  }

  bool into_tetrahedra(const Diagonals& diagonals, int part) {
    for (const std::vector<int>& face : cell_.shape().faces) add_face(face, diagonals, part);
    int apex = -1;
    double best = 0;
    for (int a = 0; a < cell_.shape().corners; ++a) {
      const double share = can_be_apex(corners_[a]) ? least_share(at(corners_[a]), corners_[a]) : 0;
      if (share <= best) continue;
      best = share;
      apex = a;
    }
    if (best < sliver_share) {
      const Point inside = best_point_inside();
      if (least_share(inside, -1) > 2 * best) {
        mesh_.points.push_back(inside);
        append_cone(length(mesh_.points) - 1);
        return true;
      }
    }
    if (apex < 0) return false;
    append_cone(corners_[apex]);
    if (cell_.shape().corners == 8) bend_long_diagonal(apex);
    return true;
  }

 private:
  [[nodiscard]] const Point& at(int point) const { return mesh_.points[point]; }

  static bool touches(const SkinTriangle& triangle, int point) {
    return std::find(triangle.begin(), triangle.end(), point) != triangle.end();
  }

  void append(const SkinTriangle& triangle) {
    mesh_.cells.insert(mesh_.cells.end(), triangle.begin(), triangle.end());
  }

  void add_face(const std::vector<int>& face, const Diagonals& diagonals, int part) {
    // A triangle is a quadrilateral with its last corner twice.
    const Quadrilateral around{corners_[face[0]], corners_[face[1]], corners_[face[2]],
                               corners_[face.back()]};
    const int start = face.size() == 4 ? diagonals.start(part, around) : 0;
    const std::vector<SkinTriangle> halves = halves_of(around, start);
    skin_.insert(skin_.end(), halves.begin(), halves.end());
    if (halves.size() < 2) return;
    bend_diagonal(face, start);
    diagonal_middles_.push_back(0.5 * (at(around[start]) + at(around[start + 2])));
    off_diagonal_.insert(off_diagonal_.end(), {around[1 - start], around[3 - start]});
  }

  /// The diagonals of all its faces must start at it.
  [[nodiscard]] bool can_be_apex(int point) const {
    return std::find(off_diagonal_.begin(), off_diagonal_.end(), point) == off_diagonal_.end();
  }

  /// The cone's smallest volume over its mean one. `point` is the apex's index, if it has one.
  [[nodiscard]] double least_share(const Point& apex, int point) const {
    double low = Box::huge;
    double high = -Box::huge;
    double total = 0;
    int count = 0;
    for (const SkinTriangle& base : skin_) {
      if (touches(base, point)) continue;
      const double volume = dot(cross(at(base[0]) - apex, at(base[1]) - apex), at(base[2]) - apex);
      low = std::min(low, volume);
      high = std::max(high, volume);
      total += volume;
      ++count;
    }
    return total == 0 ? 0 : (total > 0 ? low : high) * count / total;
  }

  /// The centre, or in a cell that is not convex, a point between two diagonals.
  [[nodiscard]] Point best_point_inside() const {
    Point best{};
    const int count = cell_.shape().corners;
    for (int a = 0; a < count; ++a) best = best + (1.0 / count) * at(corners_[a]);
    for (int i = 0; i < length(diagonal_middles_); ++i) {
      for (int j = 0; j < i; ++j) {
        const Point between = 0.5 * (diagonal_middles_[i] + diagonal_middles_[j]);
        if (least_share(between, -1) > least_share(best, -1)) best = between;
      }
    }
    return best;
  }

  void append_cone(int apex) {
    for (const SkinTriangle& base : skin_) {
      if (touches(base, apex)) continue;
      append(base);
      mesh_.cells.push_back(apex);
    }
  }

  /// Of a second-order face: its own node, or else where its edges put it.
  [[nodiscard]] Point face_centre(const std::vector<int>& face) const {
    for (int n = 0; n < cell_.type->nodes(); ++n) {
      const std::vector<int>& between = cell_.type->between[n];
      if (std::is_permutation(between.begin(), between.end(), face.begin(), face.end())) {
        return at(source_.nodes[cell_.first_node + n]);
      }
    }
    Point centre{};
    for (int n = 0; n < 4; ++n) {
      const int corner = corners_[face[n]];
      centre = centre + 0.5 * mesh_.middle_of_edge(corner, corners_[face[(n + 1) % 4]]) -
               0.25 * at(corner);
    }
    return centre;
  }

  /// A curved face's diagonal passes through its centre.
  void bend_diagonal(const std::vector<int>& face, int start) {
    if (cell_.type->nodes() == cell_.shape().corners) return;
    const int a = corners_[face[start]];
    const int b = corners_[face[start + 2]];
    const Point centre = face_centre(face);
    Point straight{};
    bool has_bend = false;
    for (int n = 0; n < 4; ++n) {
      straight = straight + 0.25 * at(corners_[face[n]]);
      const int next = corners_[face[(n + 1) % 4]];
      if (next == corners_[face[n]]) return;
      has_bend = has_bend || mesh_.bends.count(std::minmax(corners_[face[n]], next)) > 0;
    }
    if (!has_bend && norm(centre - straight) <= 1e-6 * norm(at(a) - at(b))) return;
    mesh_.bend_edge(a, b, centre);
    is_curved_ = true;
  }

  /// That of a curved hexahedron passes through its centre, as blended from its faces and edges.
  void bend_long_diagonal(int apex) {
    constexpr std::array opposite{6, 7, 4, 5, 2, 3, 0, 1};
    if (!is_curved_ || diagonal_middles_.size() < 6) return;
    Point centre{};
    for (const int corner : corners_) centre = centre + 0.125 * at(corner);
    for (const std::vector<int>& face : cell_.shape().faces) {
      centre = centre + 0.5 * face_centre(face);
      for (int n = 0; n < 4; ++n) {
        centre =
            centre - 0.125 * mesh_.middle_of_edge(corners_[face[n]], corners_[face[(n + 1) % 4]]);
      }
    }
    mesh_.bend_edge(corners_[apex], corners_[opposite[apex]], centre);
  }

  const ElementMesh& source_;
  const ElementMesh::Element& cell_;
  std::array<int, 8> corners_;
  Mesh& mesh_;
  std::vector<SkinTriangle> skin_;
  std::vector<Point> diagonal_middles_;
  /// The corners that a diagonal of one of their faces misses.
  std::vector<int> off_diagonal_;
  bool is_curved_ = false;
};

}  // namespace

std::vector<std::array<int, 3>> halves_of(const Quadrilateral& corners, int start) {
  std::vector<std::array<int, 3>> halves;
  const int a = corners[start];
  for (const int n : {1, 2}) {
    const int b = corners[start + n];
    const int c = corners[(start + n + 1) % 4];
    if (a != b && b != c && c != a) halves.push_back({a, b, c});
  }
  return halves;
}

void bend_edges(const ElementMesh& source, const ElementMesh::Element& cell, Mesh& mesh) {
  const std::array<int, 8> corners = source.corners(cell);
  for (int n = 0; n < cell.type->nodes(); ++n) {
    const std::vector<int>& ends = cell.type->between[n];
    if (ends.size() != 2) continue;
    mesh.bend_edge(corners[ends[0]], corners[ends[1]],
                   mesh.points[source.nodes[cell.first_node + n]]);
  }
}

bool split_cell(const ElementMesh& source, const ElementMesh::Element& cell,
                const Diagonals& diagonals, int part, Mesh& mesh) {
  CellSplit split(source, cell, mesh);
  return mesh.dim == 2 ? split.into_triangles() : split.into_tetrahedra(diagonals, part);
}

}  // namespace thetafsi
