#include "problem/idle_groups.hpp"

#include <fmt/format.h>

namespace thetafsi {
namespace {

/// Why a selection of one group gives no face. Empty if it gives some.
std::string why_idle(const Problem& problem, const FaceSelection& group, bool takes_interface) {
  bool on_interface = false;
  std::optional<Side> other_side;
  for (const Side side : both_sides) {
    const Region& region = problem.domain.regions[side];
    for (const int face : faces_in(problem.mesh, region, group, /*with_interface=*/true)) {
      if (region.faces[face].on_interface && !takes_interface) {
        on_interface = true;
      } else if (group.side.value_or(side) != side) {
        other_side = side;
      } else {
        return "";
      }
    }
  }
  if (other_side) return fmt::format("its outer faces are the {}'s", name_of(*other_side));
  return on_interface ? "its faces are on the interface, which takes no condition"
                      : "it has no face on the outside of the case's regions";
}

void note_idle_groups(const Problem& problem, const FaceSelection& faces, bool takes_interface,
                      std::vector<std::string>& notes) {
  // A single group without a face is refused elsewhere.
  if (faces.on.names.size() < 2) return;
  for (const auto& name : faces.on.names) {
    const std::string reason =
        why_idle(problem, {{{name}, faces.on.origin}, faces.side, {}}, takes_interface);
    if (reason.empty()) continue;
    const auto* text = std::get_if<std::string>(&name);
    notes.push_back(fmt::format(
        "{}: the group {} is left out, since {}", faces.on.origin,
        text != nullptr ? '"' + *text + '"' : std::to_string(std::get<int>(name)), reason));
  }
}

}  // namespace

std::vector<std::string> notes_on_idle_groups(const Problem& problem) {
  std::vector<std::string> notes;
  for (const BoundarySpec& boundary : problem.spec.boundaries) {
    note_idle_groups(problem, boundary.faces, !problem.domain.is_coupled(), notes);
  }
  for (const ProbeSpec& probe : problem.spec.probes) {
    note_idle_groups(problem, {probe.faces.on, Side::fluid, {}}, /*takes_interface=*/true, notes);
  }
  return notes;
}

}  // namespace thetafsi
