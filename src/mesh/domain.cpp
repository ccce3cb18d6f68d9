#include "mesh/domain.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "mesh/interface_search.hpp"
#include "mesh/seam_search.hpp"

namespace thetafsi {
namespace {

bool meets(const Value& condition, const Point& point) {
  try {
    return condition.at(0, point) != 0;
  } catch (const Error& error) {
    throw Error(Error::Kind::input, error.what());
  }
}

}  // namespace

Domain::Domain(const Mesh& mesh, const std::optional<Groups>& fluid,
               const std::optional<Groups>& solid, const std::vector<BoundarySpec>& boundaries) {
  interface.dim = regions.fluid.dim = regions.solid.dim = mesh.dim;
  BothSides<std::vector<int>> cells;
  if (fluid) cells.fluid = cells_of(mesh, Side::fluid, *fluid);
  if (solid) cells.solid = cells_of(mesh, Side::solid, *solid);
  std::vector<int> shared;
  std::set_intersection(cells.fluid.begin(), cells.fluid.end(), cells.solid.begin(),
                        cells.solid.end(), std::back_inserter(shared));
  if (!shared.empty()) {
    throw input_error("{}: {} cells are also in the fluid's region; name two separate regions",
                      solid->origin, shared.size());
  }
  const auto make_region = [&](Side side, const std::string& origin) {
    regions[side] = {mesh, cells[side], origin};
    const Seams seams = find_seams(mesh, regions[side], side, boundaries, origin, notes);
    if (!seams.faces.empty()) regions[side] = {mesh, cells[side], origin, seams};
  };
  if (fluid) make_region(Side::fluid, fluid->origin);
  if (solid) make_region(Side::solid, solid->origin);
  has_both_sides = fluid && solid;
  if (is_coupled()) {
    find_interface(*this, solid->origin);
  } else {
    mark_faces_against_unused_cells(mesh, fluid ? regions.fluid : regions.solid);
  }
  for (const Side side : both_sides) regions[side].known_volume = regions[side].volume();
}

std::vector<int> faces_in(const Mesh& mesh, const Region& region, const FaceSelection& selection,
                          bool with_interface) {
  if (selection.where) selection.where->require_dimension(mesh.dim);
  Groups groups{{}, selection.on.origin};
  bool names_interface = false;
  for (const auto& name : selection.on.names) {
    const auto* text = std::get_if<std::string>(&name);
    if (text != nullptr && *text == "interface" && !has_group(mesh, mesh.dim - 1, *text)) {
      names_interface = true;
    } else {
      groups.names.push_back(name);
    }
  }
  std::vector<FaceKey> keys;
  for (const int facet : elements_in(mesh, mesh.dim - 1, groups)) {
    keys.push_back(mesh.facet_key(facet));
  }
  std::sort(keys.begin(), keys.end());

  const auto is_selected = [&](const Region::Face& face) {
    if (selection.where) {
      return (with_interface || !face.on_interface) && meets(*selection.where, region.centre(face));
    }
    return (names_interface && face.on_interface) ||
           std::binary_search(keys.begin(), keys.end(), face.key);
  };
  std::vector<int> faces;
  for (int k = 0; k < length(region.faces); ++k) {
    if (is_selected(region.faces[k])) faces.push_back(k);
  }
  return faces;
}

std::string groups_of(const Mesh& mesh, const Region::Face& face) {
  std::string names;
  for (const Mesh::Group& group : mesh.groups) {
    if (group.dim == mesh.dim - 1 &&
        std::any_of(group.elements.begin(), group.elements.end(),
                    [&](int facet) { return mesh.facet_key(facet) == face.key; })) {
      names += (names.empty() ? "" : ", ") + describe(group);
    }
  }
  return names;
}

}  // namespace thetafsi
