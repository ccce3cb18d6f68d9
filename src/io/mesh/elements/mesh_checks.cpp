#include "io/mesh/elements/mesh_checks.hpp"

#include <algorithm>

#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// MSH 2 lists a cell once for each of its groups.
void merge_repeated_cells(Mesh& mesh) {
  std::vector<std::pair<std::array<int, 4>, int>> sorted(mesh.cell_count());
  for (int cell = 0; cell < length(sorted); ++cell) {
    auto& [points, index] = sorted[cell];
    std::copy_n(&mesh.cells[cell * (mesh.dim + 1L)], mesh.dim + 1, points.begin());
    std::sort(points.begin(), points.end());
    index = cell;
  }
  std::sort(sorted.begin(), sorted.end());
  std::vector<int> original(sorted.size());
  for (int k = 0; k < length(sorted); ++k) {
    const bool repeats = k > 0 && sorted[k].first == sorted[k - 1].first;
    original[sorted[k].second] = repeats ? original[sorted[k - 1].second] : sorted[k].second;
  }
  std::vector<int> cells;
  std::vector<int> number(original.size());
  for (int cell = 0; cell < length(original); ++cell) {
    number[cell] = original[cell] == cell ? length(cells) / (mesh.dim + 1) : number[original[cell]];
    if (original[cell] != cell) continue;
    std::copy_n(&mesh.cells[cell * (mesh.dim + 1L)], mesh.dim + 1, std::back_inserter(cells));
  }
  mesh.cells = std::move(cells);
  for (Mesh::Group& group : mesh.groups) {
    if (group.dim != mesh.dim) continue;
    for (int& element : group.elements) element = number[element];
    std::sort(group.elements.begin(), group.elements.end());
    group.elements.erase(std::unique(group.elements.begin(), group.elements.end()),
                         group.elements.end());
  }
}

void flatten(const MeshSpec& spec, Mesh& mesh) {
  Box box;
  for (const int point : mesh.cells) box.add(mesh.points[point]);
  const Point extent = box.extent();
  int across = 2;
  while (across >= 0 && extent[across] > 1e-7 * norm(extent)) --across;
  if (across < 0) {
    throw mesh_error(
        spec,
        "it is a surface with no cells inside, and not in a coordinate plane as a 2D mesh is; for "
        "a 3D case, mesh the volumes (in Gmsh, give them physical groups too)");
  }
  const auto turn = [across](Point& point) {
    point = {{point[across == 0 ? 1 : 0], point[across == 2 ? 1 : 2], 0}};
  };
  for (Point& point : mesh.points) turn(point);
  for (auto& entry : mesh.bends) turn(entry.second);
  mesh.plane = std::string("xyz").erase(across, 1);
}

}  // namespace

Error mesh_error(const MeshSpec& spec, const std::string& problem) {
  return input_error("{}{}{}: {}", spec.origin, spec.origin.empty() ? "" : ": ", spec.file.string(),
                     problem);
}

Error unsupported_cells(const MeshSpec& spec, std::size_t count, const std::string& type,
                        const Point& first) {
  return mesh_error(
      spec,
      fmt::format("it has {} elements of type \"{}\", the first at {}; mesh it with triangles, "
                  "quadrilaterals, tetrahedra, pyramids, prisms or hexahedra of order 1 or 2",
                  count, type, describe(first, 3)));
}

Error damaged_mesh(const MeshSpec& spec, const std::string& problem) {
  return mesh_error(spec, "it is damaged: " + problem + "; copy or export it again");
}

void require_cell_count(const MeshSpec& spec, double cells) {
  if (cells <= most_cells) return;
  throw mesh_error(spec, fmt::format("{:.3g} elements are over the limit of {:.0f} million", cells,
                                     most_cells / 1e6));
}

void finish_mesh(const MeshSpec& spec, Mesh& mesh) {
  require_cell_count(spec, mesh.cell_count());
  merge_repeated_cells(mesh);
  if (mesh.dim == 2) flatten(spec, mesh);
}

}  // namespace thetafsi
