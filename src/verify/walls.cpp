// Layered, fibrous, nearly incompressible and prestressed walls, against closed forms.

#include <fmt/ranges.h>

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

/// Of the unloaded tube after Holzapfel, Gasser and Ogden (2000). Units are mm and kPa.
constexpr std::array<double, 3> layer_radii{0.71, 0.97, 1.10};

/// The inner radius of the incompressible tube at its unloaded length, from the integral of
/// (sigma_theta - sigma_r) / r over the wall.
struct TubeState {
  double pressure;
  double radius;
};
constexpr std::array<TubeState, 4> tube_states{
    {{5, 1.13490}, {10, 1.22943}, {13.33, 1.26212}, {21.33, 1.30948}}};

/// A quarter, whose layers keep their volumes at this inner radius.
Mesh two_layer_tube(double inner) {
  std::vector<double> radii;
  radii.reserve(layer_radii.size());
  for (const double radius : layer_radii)
    radii.push_back(std::sqrt(inner * inner + radius * radius - layer_radii[0] * layer_radii[0]));
  return mesh_from_script(fmt::format(
      R"(r[] = {{{}}};
      Point(1) = {{0, 0, 0}};
      For k In {{0 : 2}}
        Point(2 + k) = {{r[k], 0, 0}}; Point(5 + k) = {{0, r[k], 0}};
        Circle(1 + k) = {{2 + k, 1, 5 + k}}; Transfinite Curve{{1 + k}} = 9;
      EndFor
      For k In {{0 : 1}}
        Line(4 + k) = {{2 + k, 3 + k}}; Line(6 + k) = {{5 + k, 6 + k}};
        Transfinite Curve{{4 + k, 6 + k}} = 4 - k;
        Curve Loop(1 + k) = {{4 + k, 2 + k, -6 - k, -1 - k}};
        Plane Surface(1 + k) = {{1 + k}}; Transfinite Surface{{1 + k}};
      EndFor
      Extrude {{0, 0, 0.4}} {{ Surface{{1, 2}}; Layers{{2}}; }}
      Physical Volume("media") = {{1}}; Physical Volume("adventitia") = {{2}};
      Mesh.ElementOrder = 2;
      )",
      fmt::join(radii, ", ")));
}

MaterialSpec fibrous_layer(const std::string& region, double shear, double k1, double k2,
                           double angle) {
  MaterialSpec layer;
  layer.law = wall_law("hgo");
  layer.region = {{region}, region};
  for (const auto& [key, value] : {std::pair("density", 1e-6),
                                   {"shear_modulus", shear},
                                   {"bulk_modulus", 1e5},
                                   {"k1", k1},
                                   {"k2", k2},
                                   {"fiber_angle", angle}})
    layer.numbers[key] = {Value(value), key};
  return layer;
}

/// The inner radius after each step of length 1, under these pressures. The first is at t = 0.
std::vector<double> tube_radii(double inner, const std::vector<double>& pressures) {
  CaseSpec spec;
  spec.fluid.present = false;
  spec.solid.region.names = {"media", "adventitia"};
  spec.solid.materials = {fibrous_layer("media", 3, 2.3632, 0.8393, 29),
                          fibrous_layer("adventitia", 0.3, 0.5620, 0.7112, 62)};
  if (pressures.front() > 0) spec.solid.imaged_pressure = pressures.front();
  std::string pressure;
  for (int k = 0; k < length(pressures); ++k)
    pressure += fmt::format("t < {}.5 ? {} : ", k, pressures[k]);
  const std::string planes = "x * y * z * (0.4 - z)";
  spec.boundaries = {boundary_where(planes + " < 1e-9", "symmetry"),
                     boundary_where(fmt::format("{} > 1e-9 && x^2 + y^2 < {}^2", planes, inner),
                                    "pressure", {Value::parse(pressure + "0", "pressure")})};
  spec.probes = {probe_at("inner", ProbeField::displacement, {inner, 0, 0.2})};
  spec.time = {1, length(pressures) - 1.0, 1};
  std::vector<double> radii = probe_histories(spec, two_layer_tube(inner)).front();
  for (double& radius : radii) radius += inner;
  return radii;
}

/// The rise of its upper corner, in plane strain.
double cooks_membrane(int cells) {
  Mesh mesh = structured_box({1, cells, 0.5, cells / 2, 0.5, cells / 2});
  for (Point& point : mesh.points)
    point = {{48 * point[0], 44 * point[0] + (44 - 28 * point[0]) * point[1], 0}};
  CaseSpec spec = box_case();
  spec.solid.region.names = {"fluid", "solid"};
  spec.fluid.present = false;
  constexpr double poisson = 0.4999;
  constexpr double shear = 250 / (2 * (1 + poisson));
  spec.solid.material.moduli = {shear, 2 * shear * poisson / (1 - 2 * poisson)};
  spec.solid.density = 1e-9;
  spec.boundaries = {boundary_on("x0", "fixed"),
                     boundary_on("x1", "traction", {Value(0), Value(6.25)})};
  spec.probes = {probe_at("corner", ProbeField::displacement, {48, 60})};
  spec.time = {1, 2, 1};
  return run_to_end(spec, mesh)->probes()[1];
}

}  // namespace

void study_walls(Findings& findings) {
  findings.heading("Layers, fibres, incompressibility and prestress");
  TextRows rows;
  const auto check = [&](const std::string& what, double found, double exact, double scale,
                         double bound) {
    const double error = std::abs(found - exact) / scale;
    rows.push_back({what, fmt::format("{:.6g}", found), fmt::format("{:.6g}", exact),
                    fmt::format("{:.2g}%", 100 * error)});
    findings.check_at_most("error of " + what, error, bound);
  };
  constexpr int first_steps = 3;
  std::vector<double> pressures{0, 1, 2, 3};
  for (const TubeState& state : tube_states) pressures.push_back(state.pressure);
  const std::vector<double> radii = tube_radii(layer_radii[0], pressures);
  for (int k = 0; k < length(tube_states); ++k) {
    const auto [pressure, radius] = tube_states[k];
    check(fmt::format("the two-layer tube's radius at {:g} kPa", pressure), radii[first_steps + k],
          radius, radius - layer_radii[0], 0.01);
  }

  const TubeState imaged = tube_states[1];
  const TubeState last = tube_states.back();
  const std::vector<double> prestressed =
      tube_radii(imaged.radius, {imaged.pressure, imaged.pressure, last.pressure});
  check("the imaged tube's radius at rest", prestressed[0], imaged.radius, imaged.radius, 1e-4);
  check("the imaged tube's radius at 21.33 kPa", prestressed[1], last.radius,
        last.radius - imaged.radius, 0.02);

  constexpr double rise = 7.77;
  check("the rise of Cook's membrane", cooks_membrane(32), rise, rise, 0.01);
  findings.table("walls", {"quantity", "found", "reference", "error"}, rows);
}

}  // namespace thetafsi
