#include "io/mesh/elements/lost_cells.hpp"

#include <set>

#include "io/mesh/elements/diagonals.hpp"
#include "io/mesh/elements/mesh_checks.hpp"

namespace thetafsi {
namespace {

std::vector<Quadrilateral> all_quadrilaterals(const ElementMesh& mesh) {
  std::vector<Quadrilateral> all;
  for (const ElementMesh::Element& element : mesh.elements) {
    const std::array<int, 8> c = mesh.corners(element);
    if (element.shape().dim == 2 && c[3] >= 0) all.push_back({c[0], c[1], c[2], c[3]});
    for (const std::vector<int>& f : element.shape().faces) {
      if (f.size() == 4) all.push_back({c[f[0]], c[f[1]], c[f[2]], c[f[3]]});
    }
  }
  return all;
}

/// The triangles that only one cell has.
std::set<FaceKey> outer_triangles(const ElementMesh& mesh) {
  std::set<FaceKey> outer;
  for (const ElementMesh::Element& cell : mesh.elements) {
    const std::array<int, 8> c = mesh.corners(cell);
    for (const std::vector<int>& f : cell.shape().faces) {
      if (f.size() != 3) continue;
      const auto [place, is_new] =
          outer.insert(face_key(3, std::array{c[f[0]], c[f[1]], c[f[2]]}.data()));
      if (!is_new) outer.erase(place);
    }
  }
  return outer;
}

Error lost_cells(const ElementMesh& mesh, const char* shapes, int point) {
  return mesh_error(
      mesh.spec,
      fmt::format(
          "cells are missing at {}, as when Gmsh saves {} in this format; save the mesh as .msh",
          describe(mesh.points[point], 3), shapes));
}

}  // namespace

void require_no_lost_pyramids(const ElementMesh& mesh) {
  const auto is_pyramid = [](const auto& element) { return element.shape().corners == 5; };
  if (mesh.dim < 3 || std::any_of(mesh.elements.begin(), mesh.elements.end(), is_pyramid)) return;
  const std::vector<Quadrilateral> bases = all_quadrilaterals(mesh);
  if (bases.empty()) return;
  const std::set<FaceKey> outer = outer_triangles(mesh);
  std::map<std::pair<int, int>, std::vector<int>> tips;
  for (const FaceKey& triangle : outer) {
    for (int n = 0; n < 3; ++n)
      tips[std::minmax(triangle[n], triangle[(n + 1) % 3])].push_back(triangle[(n + 2) % 3]);
  }
  // The gap has a quadrilateral, and triangles from two opposite edges of it to one tip.
  for (const Quadrilateral& base : bases) {
    if (std::set(base.begin(), base.end()).size() < 4) continue;
    for (const int n : {0, 1}) {
      const auto edge = tips.find(std::minmax(base[n], base[n + 1]));
      if (edge == tips.end()) continue;
      for (const int tip : edge->second) {
        if (outer.count(face_key(3, std::array{base[n + 2], base[(n + 3) % 4], tip}.data())) > 0)
          throw lost_cells(mesh, "pyramids", tip);
      }
    }
  }
}

void require_no_lost_prisms(const ElementMesh& mesh) {
  if (mesh.dim == 2) {
    // A mesh of prisms alone has left only its outside, with quadrilaterals along its sides.
    const std::vector<Quadrilateral> sides = all_quadrilaterals(mesh);
    Box bounds;
    for (const Point& point : mesh.points) bounds.add(point);
    const Point extent = bounds.extent();
    const bool is_flat = *std::min_element(extent.begin(), extent.end()) <= 1e-3 * norm(extent);
    if (!sides.empty() && !is_flat) throw lost_cells(mesh, "prisms", sides[0][0]);
  }
  std::vector<bool> is_in_cell(mesh.points.size());
  for (const ElementMesh::Element& cell : mesh.elements) {
    for (const int corner : mesh.corners(cell)) {
      if (corner >= 0 && cell.shape().dim == mesh.dim) is_in_cell[corner] = true;
    }
  }
  for (const ElementMesh::Element& face : mesh.elements) {
    const int corner = mesh.corners(face)[0];
    if (face.shape().dim == 2 && !is_in_cell[corner]) throw lost_cells(mesh, "prisms", corner);
  }
}

}  // namespace thetafsi
