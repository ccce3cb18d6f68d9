// Closed forms for the conditions and outputs of a vessel.

#include <fmt/format.h>

#include <complex>

#include "post/wall_stresses.hpp"
#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"
#include "verify/womersley.hpp"

namespace thetafsi {
namespace {

using Complex = std::complex<double>;

/// The largest relative error at any node of the wall.
double poiseuille_shear_error(const Mesh& pipe) {
  CaseSpec spec = pipe_case("2", Profile::parabolic);
  spec.time = {1e3, 3e3, 1};
  const auto run = run_to_end(spec, pipe);
  const std::vector<double> stress = download(run->wall_shear()->stress());
  const double exact = 4 * spec.fluid.viscosity * 2 / (pi * std::pow(pipe_radius, 3));
  double error = 0;
  for (std::size_t k = 0; k < stress.size(); k += 3) {
    error = worse(error, norm({{stress[k], stress[k + 1], stress[k + 2] - exact}}) / exact);
  }
  return error;
}

/// Of the velocity along a radius and of the pressure drop, over the second period.
std::pair<double, double> womersley_errors(const Mesh& pipe) {
  CaseSpec spec = pipe_case("sin(2 * pi * t)", Profile::womersley);
  spec.time = {0.01, 2};
  constexpr int radii = 10;
  for (int k = 0; k < radii; ++k) {
    const double r = pipe_radius * k / radii;
    spec.probes.push_back(
        probe_at(std::to_string(k), ProbeField::velocity, {0.6 * r, 0.8 * r, 0.5}));
  }
  for (const double z : {0.2, 0.8}) {
    spec.probes.push_back(probe_at(std::to_string(z), ProbeField::pressure, {0.2, 0.2, z}));
  }
  const auto histories = probe_histories(spec, pipe);

  const Complex i(0, 1);
  const WomersleyFlow flow(pipe_radius, spec.fluid.viscosity);
  const Complex core = flow.core_velocity();
  double of_velocity = 0;
  double of_pressure = 0;
  for (int step = 100; step < 200; ++step) {
    const Complex now = -i * std::polar(1.0, 2 * pi * (step + 1) * spec.time.step);
    for (int k = 0; k < radii; ++k) {
      const Complex exact = now * flow.velocity(pipe_radius * k / radii);
      of_velocity = worse(of_velocity, std::abs(histories[3 * k + 2][step] - exact.real()));
    }
    const double gradient = (histories[3 * radii][step] - histories[3 * radii + 1][step]) / 0.6;
    of_pressure =
        worse(of_pressure, std::abs(gradient - (2 * pi * i * now * core).real()) / (2 * pi));
  }
  return {of_velocity / std::abs(core), of_pressure / std::abs(core)};
}

/// A plug slides through a channel into a Windkessel, with the flow rate 1 - cos(2 pi t).
double windkessel_error(int steps) {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.boundaries = {
      boundary_on("x0", "flow_rate", {Value::parse("1 - cos(2 * pi * t)", "inflow")}),
      boundary_on("x1", "windkessel", {Value(5)}), boundary_on("y0", "symmetry"),
      boundary_on("interface", "symmetry")};
  constexpr double proximal = 30;
  constexpr double capacitance = 2e-3;
  constexpr double distal = 200;
  constexpr double initial = 40;
  spec.boundaries[1].numbers = windkessel_numbers(proximal, capacitance, distal, initial);
  spec.probes = {probe_on("x1", ProbeField::mean_pressure)};
  spec.time = {1.0 / steps, 1};
  spec.coupling.tolerance = 1e-10;
  const std::vector<double> pressures =
      probe_histories(spec, structured_box({1, 4, 0.5, 2, 0.5, 1}))[0];

  const double decay = distal * capacitance;
  const auto periodic = [&](double t) {
    const Complex ripple = std::polar(1.0, 2 * pi * t) / Complex(1, 2 * pi * decay);
    return 5 + distal * (1 - ripple.real());
  };
  double error = 0;
  // The pressure of the first step is not extrapolated.
  for (int k = 1; k < steps; ++k) {
    const double t = (k + 1.0) / steps;
    const double exact = proximal * (1 - std::cos(2 * pi * t)) + periodic(t) +
                         (initial - periodic(0)) * std::exp(-t / decay);
    error = worse(error, std::abs(pressures[k] - exact) / distal);
  }
  return error;
}

/// Of the displacement and the von Mises stress at any node, under an inner pressure of 1.
std::pair<double, double> lame_errors() {
  constexpr double outer = 0.8;
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  const double mu = spec.solid.material.moduli.shear = 40;
  const double lambda = spec.solid.material.moduli.lame_lambda = 60;
  const std::string planes = "x * y * z * (1 - z) < 1e-9";
  spec.boundaries = {
      boundary_where(planes, "symmetry"),
      boundary_where("x * y * z * (1 - z) > 1e-9 && x^2 + y^2 < 0.25", "pressure", {Value(1)})};
  spec.time = {1e3, 3e3, 1};
  const auto run = run_to_end(spec, quarter_pipe(pipe_radius, outer, 0.1));
  const Region& wall = run->checked().problem.domain.regions.solid;
  const std::vector<double> eta = download(run->method().solid()->displacement());
  const std::vector<double> stress =
      wall_stresses(wall, run->checked().problem.wall.blocks, {eta}).von_mises;

  const double mean = pipe_radius * pipe_radius / (outer * outer - pipe_radius * pipe_radius);
  double of_displacement = 0;
  double of_stress = 0;
  for (int node = 0; node < wall.node_count(); ++node) {
    const Point arm{{wall.points[node][0], wall.points[node][1], 0}};
    const double hoop = mean * outer * outer / dot(arm, arm);
    const Point exact = (mean / (lambda + mu) + hoop / mu) / 2 * arm;
    const Point found{{eta[3 * node], eta[3 * node + 1], eta[3 * node + 2]}};
    of_displacement = worse(of_displacement, norm(found - exact) / norm(exact));
    const double mises = std::sqrt(3 * hoop * hoop + std::pow(mean * mu / (lambda + mu), 2));
    of_stress = worse(of_stress, std::abs(stress[node] / mises - 1));
  }
  return {of_displacement, of_stress};
}

}  // namespace

void study_vessels(Findings& findings) {
  findings.heading("Closed forms for vessels");
  TextRows rows;
  const auto check = [&](const std::string& what, double error, double bound) {
    rows.push_back({what, fmt::format("{:.2g}%", 100 * error), fmt::format("{:g}%", 100 * bound)});
    findings.check_at_most("error of " + what, error, bound);
  };
  const Mesh pipe = quarter_pipe(0, pipe_radius, 0.08);
  check("Poiseuille's wall shear stress", poiseuille_shear_error(pipe), 0.01);
  const auto [velocity, gradient] = womersley_errors(pipe);
  check("Womersley's velocity", velocity, 0.01);
  check("Womersley's pressure gradient", gradient, 0.01);
  const auto [displacement, stress] = lame_errors();
  check("Lamé's displacement", displacement, 0.005);
  check("Lamé's von Mises stress", stress, 0.05);
  findings.table("vessels", {"quantity", "largest error", "bound"}, rows);
  check_outlet_order(findings, "windkessel", "a Windkessel", windkessel_error, 25);
}

void check_outlet_order(Findings& findings, const std::string& table, const std::string& outlet,
                        double (*error_for)(int steps), int fewest_steps) {
  TextRows rows;
  double before = 0;
  for (int steps = fewest_steps; steps <= 8 * fewest_steps; steps *= 2) {
    const double error = error_for(steps);
    const double order = std::log2(before / error);
    rows.push_back({std::to_string(steps), fmt::format("{:.2e}", error),
                    before > 0 ? fmt::format("{:.2f}", order) : ""});
    if (before > 0)
      findings.check(fmt::format("order of {} at {} steps", outlet, steps), order, 1.9, 2.1);
    before = error;
  }
  findings.table(table, {"steps in a beat", "error of the pressure", "order"}, rows);
}

}  // namespace thetafsi
