#include "time/initial_balance.hpp"

#include "boundary/circuit.hpp"
#include "core/errors.hpp"
#include "mesh/sizes.hpp"
#include "problem/wall_lining.hpp"

namespace thetafsi {
namespace {

/// Of the radius. A heartbeat widens an artery by a few times this.
constexpr double notable_widening = 0.02;

/// On a face of the boundary, at t = 0 and without flow. Empty if it sets none.
std::optional<double> starting_pressure(const Problem& problem, int index) {
  const BoundarySpec& boundary = problem.spec.boundaries[index];
  const std::vector<int> faces = problem.conditions.fluid.faces_of(index);
  if (faces.empty()) return std::nullopt;
  if (boundary.is_outlet()) {
    const auto circuit = boundary.type->make_circuit(boundary);
    const double instant = 1e-9 * problem.spec.time.step;
    return circuit->pressure_without_flow({-instant, 0, instant, 1}, circuit->initial_state());
  }
  if (!boundary.is_open()) return std::nullopt;
  const Region& fluid = problem.domain.regions.fluid;
  const Region::Face& face = fluid.faces[faces.front()];
  const VectorValue& value = boundary.value.components;
  if (is_plain_pressure(boundary)) return value.front().at(0, fluid.centre(face));
  const Point area = fluid.area_vector(face);
  double push = 0;
  for (int i = 0; i < length(value); ++i) push -= value[i].at(0, fluid.centre(face)) * area[i];
  return push / norm(area);
}

/// Without a fluid, it is a boundary that must go on pressing.
std::vector<std::string> notes_on_lining(const Problem& problem) {
  constexpr double notable_share = 0.1;
  const SolidSpec& solid = problem.spec.solid;
  const Region& wall = problem.domain.regions.solid;
  const auto is_pressed = [&](int face) {
    const BoundarySpec* boundary = problem.boundary_at(Side::solid, face);
    return boundary != nullptr && is_plain_pressure(*boundary) &&
           distance_from_imaged(problem.spec, *boundary, wall.centre(wall.faces[face])) <=
               notable_share * std::abs(*solid.imaged_pressure);
  };
  if (std::all_of(problem.wall.lining.begin(), problem.wall.lining.end(), is_pressed)) return {};
  return {
      solid.imaged_pressure_origin +
      ": the run starts far from equilibrium: no `pressure` boundary starts at this pressure on "
      "all of the wall's inner faces"};
}

}  // namespace

std::vector<std::string> notes_on_balance(const Problem& problem) {
  const SolidSpec& solid = problem.spec.solid;
  if (solid.imaged_pressure && !problem.domain.is_coupled()) return notes_on_lining(problem);
  if (!problem.domain.is_coupled() || !is_zero(solid.initial_displacement.components)) return {};
  double sum = 0;
  int count = 0;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    try {
      const std::optional<double> pressure = starting_pressure(problem, index);
      sum += pressure.value_or(0);
      count += pressure ? 1 : 0;
    } catch (const Error&) {
      // The steps do not need a value at t = 0.
      return {};
    }
  }
  if (count == 0) return {};
  const TypicalWall& wall = problem.wall.typical;
  const double radius = lumen_radius(problem.domain);
  const double stiffness =
      wall_thickness(problem.domain) * (wall.plane_modulus() / (radius * radius) + wall.spring);
  const double borne = solid.imaged_pressure.value_or(0);
  const double widening = std::abs(sum / count - borne) / (stiffness * radius);
  if (widening < notable_widening) return {};
  return {fmt::format(
      "the run starts far from equilibrium: the open boundaries are at a pressure of {:g}, and the "
      "wall bears {:g}, so it will jump by roughly {:.0f}% of the radius; {}",
      sum / count, borne, 100 * widening,
      solid.imaged_pressure
          ? "start the boundaries at solid.imaged_pressure"
          : "if the mesh shows the vessel under that pressure, give it as solid.imaged_pressure")};
}

}  // namespace thetafsi
