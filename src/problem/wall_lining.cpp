#include "problem/wall_lining.hpp"

#include "core/errors.hpp"

namespace thetafsi {

bool is_plain_pressure(const BoundarySpec& boundary) {
  return boundary.type->name == "pressure";
}

double distance_from_imaged(const CaseSpec& spec, const BoundarySpec& boundary,
                            const Point& place) {
  const auto distance_at = [&](double t) {
    return std::abs(boundary.value.components.front().at(t, place) - *spec.solid.imaged_pressure);
  };
  const double first_end = std::min(spec.time.step, spec.time.end);
  return before_the_run([&] { return std::min(distance_at(0), distance_at(first_end)); });
}

std::vector<int> lining_of(const CaseSpec& spec, const Region& wall, const Conditions& conditions) {
  std::vector<int> lining;
  for (int k = 0; k < length(wall.faces); ++k) {
    if (wall.faces[k].on_interface) lining.push_back(k);
  }
  if (spec.fluid.present) return lining;
  const std::optional<double>& imaged = spec.solid.imaged_pressure;
  double best = Box::huge;
  for (int index = 0; index < length(spec.boundaries); ++index) {
    const std::vector<int> faces = conditions.faces_of(index);
    if (!is_plain_pressure(spec.boundaries[index]) || faces.empty()) continue;
    double misfit = 0;
    if (imaged) {
      misfit = distance_from_imaged(spec, spec.boundaries[index],
                                    wall.centre(wall.faces[faces.front()]));
    } else {
      for (const int face : faces) misfit -= wall.area(wall.faces[face]);
    }
    if (misfit < best) lining.clear();
    if (misfit <= best) lining.insert(lining.end(), faces.begin(), faces.end());
    best = std::min(best, misfit);
  }
  if (imaged && lining.empty()) {
    throw input_error(
        "{}: the wall has no interface for it to act on; add a [fluid], or a boundary of type "
        "\"pressure\" on the wall's inner faces",
        spec.solid.imaged_pressure_origin);
  }
  std::sort(lining.begin(), lining.end());
  return lining;
}

}  // namespace thetafsi
