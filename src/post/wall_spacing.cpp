#include "post/wall_spacing.hpp"

#include "mesh/vertex_edges.hpp"

namespace thetafsi {
namespace {

/// A viscous layer that a cell is too thick for has mostly faded at a depth of two thirds of that
/// cell.
constexpr double depth_discount = 1.5;

/// An edge that leaves the normal by more than 60 degrees ends the path.
constexpr double least_alignment = 0.5;
constexpr int longest_path = 50;

/// A face that tilts from the mean normal by more than this, in radians, is at a true corner. The
/// faces of a hexagon tilt by 0.52.
constexpr double corner_tilt = 0.6;

Point outward_at(const Region& fluid, const Region::Face& face, int corner) {
  return fluid.area_vector(face, coordinates_of_node(fluid.dim - 1, corner));
}

/// By the fluid's vertex; they have no unit length.
std::vector<Point> mean_normals(const Region& fluid, const WallSurface& wall) {
  std::vector<Point> normals(fluid.vertex_count());
  for (const int index : wall.faces()) {
    const Region::Face& face = fluid.faces[index];
    for (int a = 0; a < fluid.dim; ++a) {
      Point& normal = normals[fluid.vertex(face.nodes[a])];
      normal = normal + outward_at(fluid, face, a);
    }
  }
  return normals;
}

/// The edge that is nearest to the direction; of no height if none is near.
LimitingEdge::Edge nearest_edge(const Region& fluid, const std::vector<VertexEdges::Edge>& edges,
                                const Point& direction) {
  LimitingEdge::Edge best;
  double best_alignment = least_alignment;
  for (const VertexEdges::Edge& nodes : edges) {
    const Point along = fluid.points[nodes[2]] - fluid.points[nodes[0]];
    const double height = dot(along, direction);
    if (!(height > best_alignment * norm(along))) continue;
    best_alignment = height / norm(along);
    best = {nodes, height};
  }
  return best;
}

}  // namespace

std::vector<LimitingEdge> limiting_edges(const Region& fluid, const WallSurface& wall) {
  const std::vector<Point> normals = mean_normals(fluid, wall);
  const VertexEdges edges(fluid);
  std::vector<LimitingEdge> result;
  for (int vertex : wall.fluid_vertices()) {
    const Point inward = -1 * unit(normals[vertex]);
    LimitingEdge limit;
    LimitingEdge::Edge before;
    double depth = 0;
    for (int step = 0; step < longest_path; ++step) {
      const LimitingEdge::Edge edge = nearest_edge(fluid, edges.from(vertex), inward);
      if (edge.height == 0) break;
      const double spacing = edge.height - depth_discount * depth;
      if (spacing > limit.spacing) limit = {edge, before, spacing};
      depth += edge.height;
      vertex = fluid.vertex(edge.nodes[2]);
      before = edge;
    }
    result.push_back(limit);
  }
  return result;
}

double faceting_error(const Region& fluid, const WallSurface& wall) {
  const std::vector<Point> normals = mean_normals(fluid, wall);
  std::vector<double> squares(fluid.vertex_count());
  std::vector<double> areas(fluid.vertex_count());
  std::vector<bool> is_corner(fluid.vertex_count());
  for (const int index : wall.faces()) {
    const Region::Face& face = fluid.faces[index];
    for (int a = 0; a < fluid.dim; ++a) {
      const int vertex = fluid.vertex(face.nodes[a]);
      const Point own = outward_at(fluid, face, a);
      const double tilt = norm(unit(own) - unit(normals[vertex]));
      if (!(tilt < corner_tilt)) is_corner[vertex] = true;
      squares[vertex] += norm(own) * tilt * tilt;
      areas[vertex] += norm(own);
    }
  }
  // A vertex on the wall's rim sees only one side of a kink.
  for (const int index : wall.bordering_faces()) {
    for (int a = 0; a < fluid.dim; ++a) areas[fluid.vertex(fluid.faces[index].nodes[a])] = 0;
  }
  double sum = 0;
  double area = 0;
  for (const int vertex : wall.fluid_vertices()) {
    if (areas[vertex] > 0 && !is_corner[vertex]) sum += squares[vertex];
    area += areas[vertex];
  }
  return area > 0 ? sum / area : 0;
}

}  // namespace thetafsi
