#include "mesh/listing.hpp"

#include <fmt/format.h>

#include "kernels/element/simplex.hpp"
#include "kernels/runtime/array.hpp"
#include "mesh/geometry.hpp"

namespace thetafsi {
namespace {

std::string describe_group(const Mesh& mesh, const Mesh::Group& group) {
  const bool is_region = group.dim == mesh.dim;
  const std::vector<QuadraturePoint> rule = quadrature(group.dim, mesh.bends.empty() ? 1 : 3);
  Box box;
  double measure = 0;
  for (const long element : group.elements) {
    const int* points = &(is_region ? mesh.cells : mesh.facets)[element * (group.dim + 1)];
    NodePoints nodes{};
    for (int n = 0; n < simplex::nodes(group.dim); ++n) {
      const int edge = n - group.dim - 1;
      nodes[n] = edge < 0 ? mesh.points[points[n]]
                          : mesh.middle_of_edge(points[simplex::edge_start(edge)],
                                                points[simplex::edge_end(edge)]);
      box.add(nodes[n]);
    }
    for (const auto& [at, weight] : rule) {
      const Corners corners = tangent_simplex(group.dim, nodes, at);
      measure += weight * (is_region ? std::abs(cell_geometry(mesh.dim, corners).volume)
                                     : norm(area_vector(mesh.dim, corners)));
    }
  }
  constexpr std::array measures{"", "length", "area", "volume"};
  return fmt::format("{:<9} {}: {} {}, {} {:.6g}, from {} to {}\n",
                     is_region ? "region" : "boundary", describe(group), group.elements.size(),
                     is_region ? "cells" : "faces", measures[group.dim], measure,
                     describe(box.low, mesh.dim), describe(box.high, mesh.dim));
}

}  // namespace

std::string describe_space(const Mesh& mesh) {
  if (mesh.plane == "xy") return fmt::format("{}D", mesh.dim);
  return fmt::format("2D, with the file's {} and {} as x and y", mesh.plane[0], mesh.plane[1]);
}

std::string list_groups(const Mesh& mesh) {
  std::string text = fmt::format("{}; {} cells, {} curved edges\n", describe_space(mesh),
                                 mesh.cell_count(), mesh.bends.size());
  for (const Mesh::Group& group : mesh.groups) {
    if (group.is_listed) text += describe_group(mesh, group);
  }
  for (const std::string& note : mesh.notes) text += fmt::format("note: {}\n", note);
  return text;
}

}  // namespace thetafsi
