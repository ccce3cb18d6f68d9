#include "mesh/seam_search.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "core/host_threads.hpp"
#include "mesh/connected_parts.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/domain.hpp"
#include "mesh/face_matcher.hpp"
#include "mesh/locator.hpp"

namespace thetafsi {
namespace {

/// Of a cell's height, so that the two sides of a thin sheet never count as one place.
constexpr double widest_seam = 0.1;
constexpr double parallel_cosine = 1 - 1e-6;

constexpr int faces_per_task = 256;

double seam_tolerance(const Region& region, const Region::Face& face) {
  const double height =
      region.dim * region.geometry(face.cell).volume / norm(region.area_vector(face));
  return std::min(match_tolerance(region, face), widest_seam * height);
}

std::vector<bool> faces_with_a_condition(const Mesh& mesh, const Region& region, Side side,
                                         const std::vector<BoundarySpec>& boundaries) {
  std::vector<bool> has_condition(region.faces.size());
  for (const BoundarySpec& boundary : boundaries) {
    if (boundary.faces.side.value_or(side) != side) continue;
    for (const int face : faces_in(mesh, region, boundary.faces, /*with_interface=*/true))
      has_condition[face] = true;
  }
  return has_condition;
}

/// An outer face with a cell of the same region right in front of it.
struct Contact {
  int face;
  int cell;
  /// Whether a face of that cell lies in the same plane.
  bool is_flush;
};

std::optional<Contact> contact_of(const Region& region, const Locator& locator, int index) {
  const Region::Face& face = region.faces[index];
  const double distance = seam_tolerance(region, face);
  const auto found = locator.find(in_front_of(region, face, distance));
  if (!found || !found->is_inside() || found->cell == face.cell) return std::nullopt;
  const Point area = region.area_vector(face);
  const CellGeometry geometry = region.geometry(found->cell);
  Contact contact{index, found->cell, false};
  for (int a = 0; a <= region.dim; ++a) {
    const double slope = norm(geometry.gradients[a]);
    contact.is_flush |= found->coordinates[a] <= 2 * distance * slope &&
                        dot(geometry.gradients[a], area) > parallel_cosine * slope * norm(area);
  }
  return contact;
}

// An extruded wall often passes through itself in a fork. That is no seam, and does little harm.
void judge_contacts(const Region& region, const std::vector<Contact>& contacts,
                    const std::string& origin, std::vector<std::string>& notes) {
  if (contacts.empty()) return;
  const auto place = [&region](const Contact& contact) {
    return describe(region.centre(region.faces[contact.face]), region.dim);
  };
  const ConnectedParts parts(region, Link::face);
  for (const Contact& contact : contacts) {
    const int own = region.faces[contact.face].cell;
    if (!contact.is_flush && parts.of_cell[own] == parts.of_cell[contact.cell]) continue;
    throw input_error(
        "{}: cells of this region touch at {}, but their faces do not match; mesh them together "
        "(in Gmsh, with BooleanFragments), or give both sides a [[boundary]] if it is a slit",
        origin, place(contact));
  }
  notes.push_back(
      fmt::format("{}: the region passes through itself at {} face(s), the first at {}; its two "
                  "sides do not feel each other there",
                  origin, contacts.size(), place(contacts.front())));
}

}  // namespace

Seams find_seams(const Mesh& mesh, const Region& region, Side side,
                 const std::vector<BoundarySpec>& boundaries, const std::string& origin,
                 std::vector<std::string>& notes) {
  const FaceMatcher matcher(region);
  const Locator locator(region);
  const std::vector<bool> has_condition = faces_with_a_condition(mesh, region, side, boundaries);
  const auto mesh_point = [&](int node) {
    return region.mesh_point_of_vertex[region.vertex(node)];
  };
  std::vector<FaceMatcher::Match> matches(region.faces.size());
  std::vector<std::optional<Contact>> contact_at(region.faces.size());
  in_ranges(length(matches), faces_per_task, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) {
      matches[k] = matcher.find(region, region.faces[k], seam_tolerance(region, region.faces[k]));
      if (matches[k].face < 0 && !has_condition[k]) contact_at[k] = contact_of(region, locator, k);
    }
  });
  Seams seams;
  DisjointSets points(mesh.points.size());
  std::vector<Point> joined_at;
  std::vector<Point> slit_at;
  std::vector<Contact> contacts;
  for (int index = 0; index < length(region.faces); ++index) {
    const Region::Face& face = region.faces[index];
    const FaceMatcher::Match& match = matches[index];
    if (match.face < 0) {
      if (const auto& contact = contact_at[index]) contacts.push_back(*contact);
    } else if (dot(region.area_vector(face), region.area_vector(region.faces[match.face])) > 0) {
      throw overlapping_cells(region, face, origin);
    } else if (has_condition[index] || has_condition[match.face]) {
      slit_at.push_back(region.centre(face));
    } else {
      joined_at.push_back(region.centre(face));
      seams.faces.insert({face.key, region.faces[match.face].key});
      for (int a = 0; a < region.dim; ++a) {
        points.unite(mesh_point(face.nodes[a]), mesh_point(match.nodes[a]));
      }
    }
  }
  judge_contacts(region, contacts, origin, notes);
  if (!slit_at.empty()) {
    notes.push_back(fmt::format(
        "{}: {} faces lie on each other, the first at {}; a [[boundary]] selects them, so they "
        "stay apart as a slit",
        origin, slit_at.size(), describe(slit_at.front(), region.dim)));
  }
  if (joined_at.empty()) return seams;
  notes.push_back(fmt::format(
      "{}: cells touch on separate nodes at {} pair(s) of faces, the first at {}, and were joined; "
      "to keep a slit, give its faces a [[boundary]]",
      origin, seams.faces.size() / 2, describe(joined_at.front(), region.dim)));
  for (int point = 0; point < length(mesh.points); ++point) {
    seams.kept_points.push_back(points.root(point));
  }
  return seams;
}

}  // namespace thetafsi
