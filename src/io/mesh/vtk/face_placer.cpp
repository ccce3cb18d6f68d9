#include "io/mesh/vtk/face_placer.hpp"

#include <vtkIdList.h>

#include <set>

#include "io/mesh/vtk/vtk_data.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// Of the mesh's size: the two kinds of file may differ by single precision.
constexpr double match_share = 1e-6;

}  // namespace

FacePlacer::FacePlacer(vtkUnstructuredGrid& grid, ElementMesh& mesh)
    : grid_(grid), mesh_(mesh), roles_(mesh.points.size(), Role::unused) {
  double largest = grid.GetLength();
  for (const ElementMesh::Element& cell : mesh.elements) {
    for (int n = 0; cell.shape().dim == mesh.dim && n < cell.type->nodes(); ++n) {
      const int point = mesh.nodes[cell.first_node + n];
      roles_[point] =
          std::max(roles_[point], cell.type->between[n].size() == 1 ? Role::corner : Role::middle);
      if (const std::vector<int>& ends = cell.type->between[n]; ends.size() == 2) {
        ends_[point] = {mesh.corners(cell)[ends[0]], mesh.corners(cell)[ends[1]]};
      }
      // Far from the origin, as in a scanner's coordinates, rounding is coarser.
      largest = std::max(largest, 0.1 * norm(mesh.points[point]) / mesh.spec.scale);
    }
  }
  tolerance_ = match_share * largest;
  locator_->SetDataSet(&grid);
}

std::vector<int> FacePlacer::nodes_at(const Point& place) {
  if (!std::isfinite(norm(place))) return {};
  const vtkNew<vtkIdList> near;
  locator_->FindPointsWithinRadius(tolerance_, place.data(), near);
  const auto distance = [&](vtkIdType point) {
    return norm(mesh_.points[point] - mesh_.spec.scale * place);
  };
  double least = Box::huge;
  for (const vtkIdType point : *near) {
    if (roles_[point] != Role::unused) least = std::min(least, distance(point));
  }
  std::vector<int> nodes;
  for (const vtkIdType point : *near) {
    if (roles_[point] != Role::unused &&
        distance(point) <= least + 0.1 * tolerance_ * mesh_.spec.scale)
      nodes.push_back(static_cast<int>(point));
  }
  return nodes;
}

std::vector<std::vector<int>> FacePlacer::corners_of(
    const std::vector<std::vector<int>>& nodes) const {
  std::vector<std::vector<int>> corners;
  std::set<int> spanned;
  for (const std::vector<int>& at : nodes) {
    if (is_corner(at.front())) {
      corners.push_back(at);
      spanned.insert(at.front());
    } else if (const auto ends = ends_.find(at.front()); ends != ends_.end()) {
      spanned.insert(ends->second.begin(), ends->second.end());
    }
  }
  if (length(corners) >= mesh_.dim || static_cast<int>(spanned.size()) != mesh_.dim) return corners;
  corners.clear();
  for (const int corner : spanned) corners.push_back({corner});
  return corners;
}

std::vector<int> FacePlacer::add_face(std::vector<std::vector<int>> nodes) {
  nodes = corners_of(nodes);
  if (length(nodes) != mesh_.dim && length(nodes) != 2 * (mesh_.dim - 1)) return {};
  std::vector<int> first(nodes.size());
  for (int n = 0; n < length(nodes); ++n) first[n] = nodes[n].front();
  std::set<std::vector<int>> faces;
  const bool has_twins =
      std::any_of(nodes.begin(), nodes.end(), [](const auto& at) { return at.size() > 1; });
  for (int k = 0; has_twins && k < length(nodes.front()); ++k) {
    const vtkNew<vtkIdList> cells;
    grid_.GetPointCells(nodes.front()[k], cells);
    for (const vtkIdType cell : *cells) {
      const std::vector<int> own = points_of_cell(mesh_.spec, grid_, cell);
      std::vector<int> face;
      for (const std::vector<int>& at : nodes) {
        const auto node = std::find_first_of(at.begin(), at.end(), own.begin(), own.end());
        if (node != at.end()) face.push_back(*node);
      }
      if (face.size() == nodes.size()) faces.insert(face);
    }
  }
  if (faces.empty()) faces.insert(first);
  std::vector<int> elements;
  elements.reserve(faces.size());
  for (const std::vector<int>& face : faces) {
    std::vector<int> key = face;
    std::sort(key.begin(), key.end());
    const auto [place, is_new] = added_.try_emplace(std::move(key));
    if (is_new)
      place->second = mesh_.add(*element_type(NodeOrder::vtk, mesh_.dim - 1, length(face)), face);
    elements.push_back(place->second);
  }
  return elements;
}

}  // namespace thetafsi
