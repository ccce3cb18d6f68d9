#include "mesh/mesh.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "core/errors.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// A bend below this share of its edge is the rounding of a file's coordinates.
constexpr double least_bend = 1e-6;

using GroupName = std::variant<std::string, int>;

bool matches(const Mesh::Group& group, int dim, const GroupName& name) {
  if (group.dim != dim) return false;
  if (const auto* tag = std::get_if<int>(&name)) return group.tag == *tag;
  return !group.name.empty() && group.name == std::get<std::string>(name);
}

Error missing_group(const Mesh& mesh, int dim, const GroupName& name, const std::string& origin) {
  std::vector<std::string> existing;
  for (const Mesh::Group& group : mesh.groups) {
    if (group.dim == dim && group.is_listed &&
        std::count(existing.begin(), existing.end(), describe(group)) == 0) {
      existing.push_back(describe(group));
    }
  }
  const auto* tag = std::get_if<int>(&name);
  // A note that names the group tells what became of it.
  std::string reasons;
  for (const std::string& note : mesh.notes) {
    const auto names_it = [&](const char* before, const char* after) {
      return note.find(before + std::get<std::string>(name) + after) != std::string::npos;
    };
    if (tag == nullptr && (names_it("\"", "\"") || names_it("/", ".vtp")))
      reasons += ". Note: " + note;
  }
  return input_error(
      "{}: the mesh has no {} {}; {}{}", origin, dim == mesh.dim ? "region" : "boundary",
      tag != nullptr ? std::to_string(*tag) : '"' + std::get<std::string>(name) + '"',
      existing.empty() ? "it has none at all, so save it with its groups of faces (Gmsh's physical "
                         "groups, SimVascular's .vtp files), or use `where`"
                       : fmt::format("it has {}", fmt::join(existing, ", ")),
      reasons);
}

}  // namespace

FaceKey face_key(int dim, const int* mesh_points) {
  FaceKey key{mesh_points[0], mesh_points[1], dim == 3 ? mesh_points[2] : -1};
  if (key[0] > key[1]) std::swap(key[0], key[1]);
  if (key[1] > key[2]) std::swap(key[1], key[2]);
  if (key[0] > key[1]) std::swap(key[0], key[1]);
  return key;
}

FaceKey Mesh::facet_key(int facet) const {
  return face_key(dim, &facets[static_cast<std::size_t>(facet) * dim]);
}

void Mesh::bend_edge(int a, int b, const Point& middle) {
  const Point bend = middle - 0.5 * (points[a] + points[b]);
  if (!(norm(bend) <= least_bend * norm(points[a] - points[b]))) bends[std::minmax(a, b)] = bend;
}

Point Mesh::middle_of_edge(int a, int b) const {
  const Point middle = 0.5 * (points[a] + points[b]);
  const auto bend = bends.find(std::minmax(a, b));
  return bend == bends.end() ? middle : middle + bend->second;
}

Mesh joined(Mesh fluid, const Mesh& solid, const std::string& origin) {
  if (solid.dim != fluid.dim || solid.plane != fluid.plane) {
    throw input_error("{}: the solid's mesh ({}D) is not in the space of the fluid's ({}D)", origin,
                      solid.dim, fluid.dim);
  }
  const int points = length(fluid.points);
  const int facets = length(fluid.facets) / fluid.dim;
  fluid.first_solid_cell = fluid.cell_count();
  for (Mesh::Group group : solid.groups) {
    const int offset = group.dim == fluid.dim ? *fluid.first_solid_cell : facets;
    for (int& element : group.elements) element += offset;
    fluid.groups.push_back(std::move(group));
  }
  fluid.points.insert(fluid.points.end(), solid.points.begin(), solid.points.end());
  for (const int point : solid.cells) fluid.cells.push_back(points + point);
  for (const int point : solid.facets) fluid.facets.push_back(points + point);
  for (const auto& [edge, bend] : solid.bends) {
    fluid.bends[{points + edge.first, points + edge.second}] = bend;
  }
  fluid.notes.insert(fluid.notes.end(), solid.notes.begin(), solid.notes.end());
  return fluid;
}

std::vector<int> cells_of(const Mesh& mesh, Side side, const Groups& region) {
  std::vector<int> cells(mesh.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  if (!region.names.empty()) cells = elements_in(mesh, mesh.dim, region);
  if (!mesh.first_solid_cell) return cells;
  const auto split = std::lower_bound(cells.begin(), cells.end(), *mesh.first_solid_cell);
  return side == Side::fluid ? std::vector(cells.begin(), split) : std::vector(split, cells.end());
}

std::string describe(const Mesh::Group& group) {
  if (group.name.empty()) return std::to_string(group.tag);
  if (group.tag == Mesh::no_tag) return fmt::format("\"{}\"", group.name);
  return fmt::format("\"{}\" ({})", group.name, group.tag);
}

bool has_group(const Mesh& mesh, int dim, const std::string& name) {
  return std::any_of(mesh.groups.begin(), mesh.groups.end(),
                     [&](const Mesh::Group& group) { return matches(group, dim, name); });
}

std::vector<int> elements_in(const Mesh& mesh, int dim, const Groups& groups) {
  std::vector<int> elements;
  for (const GroupName& name : groups.names) {
    bool found = false;
    for (const Mesh::Group& group : mesh.groups) {
      if (!matches(group, dim, name)) continue;
      found = true;
      elements.insert(elements.end(), group.elements.begin(), group.elements.end());
    }
    if (!found) throw missing_group(mesh, dim, name, groups.origin);
  }
  std::sort(elements.begin(), elements.end());
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return elements;
}

}  // namespace thetafsi
