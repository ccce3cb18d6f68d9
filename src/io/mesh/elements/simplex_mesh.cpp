#include "io/mesh/elements/simplex_mesh.hpp"

#include <fmt/ranges.h>

#include "io/mesh/elements/cell_split.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// For each element, the first and the end of its cells or facets.
using SimplexRanges = std::vector<std::pair<int, int>>;

/// For each cell to be split that repeats an earlier one, as MSH 2 has it for each further group,
/// that one.
std::map<int, int> repeated_cells(const ElementMesh& source) {
  std::vector<std::pair<std::array<int, 8>, int>> sorted;
  for (int k = 0; k < length(source.elements); ++k) {
    const ElementShape& shape = source.elements[k].shape();
    if (shape.dim != source.dim || shape.is_simplex()) continue;
    std::array<int, 8> corners = source.corners(source.elements[k]);
    std::sort(corners.begin(), corners.end());
    sorted.emplace_back(corners, k);
  }
  std::sort(sorted.begin(), sorted.end());
  std::map<int, int> earlier;
  for (int k = 1; k < length(sorted); ++k) {
    if (sorted[k].first == sorted[k - 1].first) earlier[sorted[k].second] = sorted[k - 1].second;
  }
  return earlier;
}

void note_splits(const std::map<int, std::pair<const ElementShape*, int>>& counts, int simplices,
                 ElementMesh& source) {
  if (counts.empty()) return;
  std::vector<std::string> kinds;
  for (const auto& entry : counts) {
    const auto [shape, count] = entry.second;
    kinds.push_back(fmt::format("{} {}", count, count == 1 ? shape->singular : shape->plural));
  }
  source.note(fmt::format("split {} into {} {}", fmt::join(kinds, ", "), simplices,
                          source.dim == 2 ? "triangles" : "tetrahedra"));
}

void add_cells(ElementMesh& source, const Diagonals& diagonals, int part, SimplexRanges& ranges,
               Mesh& mesh) {
  const std::map<int, int> earlier = repeated_cells(source);
  std::map<int, std::pair<const ElementShape*, int>> counts;
  int simplices = 0;
  std::vector<int> tangled;
  for (int k = 0; k < length(source.elements); ++k) {
    const ElementMesh::Element& cell = source.elements[k];
    const ElementShape& shape = cell.shape();
    if (shape.dim != mesh.dim) continue;
    if (const auto original = earlier.find(k); original != earlier.end()) {
      ranges[k] = ranges[original->second];
      continue;
    }
    const std::array<int, 8> corners = source.corners(cell);
    const int first = mesh.cell_count();
    bend_edges(source, cell, mesh);
    if (shape.is_simplex()) {
      mesh.cells.insert(mesh.cells.end(), corners.begin(), corners.begin() + shape.corners);
    } else {
      if (!split_cell(source, cell, diagonals, part, mesh)) tangled.push_back(corners[0]);
      ++counts.try_emplace(shape.corners, &shape, 0).first->second.second;
      simplices += mesh.cell_count() - first;
    }
    ranges[k] = {first, mesh.cell_count()};
  }
  if (!tangled.empty()) {
    throw mesh_error(source.spec,
                     fmt::format("{} cell(s) are too flat or tangled to be split into {}, the "
                                 "first at {}; mesh that place again",
                                 tangled.size(), mesh.dim == 2 ? "triangles" : "tetrahedra",
                                 describe(mesh.points[tangled.front()], 3)));
  }
  note_splits(counts, simplices, source);
}

void add_facets(const ElementMesh& source, const Diagonals& diagonals, int part,
                SimplexRanges& ranges, Mesh& mesh) {
  for (int k = 0; k < length(source.elements); ++k) {
    const ElementShape& shape = source.elements[k].shape();
    if (shape.dim != mesh.dim - 1) continue;
    const std::array<int, 8> corners = source.corners(source.elements[k]);
    const int first = length(mesh.facets) / mesh.dim;
    if (shape.is_simplex()) {
      mesh.facets.insert(mesh.facets.end(), corners.begin(), corners.begin() + shape.corners);
    } else {
      const Quadrilateral face{corners[0], corners[1], corners[2], corners[3]};
      for (const auto& half : halves_of(face, diagonals.start(part, face))) {
        mesh.facets.insert(mesh.facets.end(), half.begin(), half.end());
      }
    }
    ranges[k] = {first, length(mesh.facets) / mesh.dim};
  }
}

void add_simplex_groups(const ElementMesh& source, const SimplexRanges& ranges, int dim,
                        Mesh& mesh) {
  for (const ElementMesh::Group& group : source.groups) {
    std::vector<int> simplices;
    for (const int element : group.elements) {
      if (source.elements[element].shape().dim != dim) continue;
      for (int k = ranges[element].first; k < ranges[element].second; ++k) simplices.push_back(k);
    }
    if (simplices.empty()) continue;
    std::sort(simplices.begin(), simplices.end());
    simplices.erase(std::unique(simplices.begin(), simplices.end()), simplices.end());
    mesh.groups.push_back({dim, group.tag, group.name, std::move(simplices), group.is_listed});
  }
}

Mesh split_part(ElementMesh source, const Diagonals& diagonals, int part) {
  Mesh mesh;
  mesh.dim = source.dim;
  mesh.points = std::move(source.points);
  SimplexRanges ranges(source.elements.size());
  add_cells(source, diagonals, part, ranges, mesh);
  add_facets(source, diagonals, part, ranges, mesh);
  for (const int dim : {mesh.dim, mesh.dim - 1}) add_simplex_groups(source, ranges, dim, mesh);
  mesh.notes = std::move(source.notes);
  finish_mesh(source.spec, mesh);
  return mesh;
}

}  // namespace

std::vector<Mesh> simplex_meshes(std::vector<ElementMesh> parts) {
  for (const ElementMesh& part : parts) part.require_usable();
  const Diagonals diagonals(parts);
  std::vector<Mesh> meshes;
  meshes.reserve(parts.size());
  for (int k = 0; k < length(parts); ++k)
    meshes.push_back(split_part(std::move(parts[k]), diagonals, k));
  return meshes;
}

Mesh simplex_mesh(ElementMesh elements) {
  std::vector<ElementMesh> parts;
  parts.push_back(std::move(elements));
  return std::move(simplex_meshes(std::move(parts)).front());
}

}  // namespace thetafsi
