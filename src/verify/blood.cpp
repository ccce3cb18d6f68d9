// Closed forms for blood that thins with shear, and for the coronary outlet.

#include <fmt/format.h>

#include <complex>

#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr double blood_pipe_radius = 3e-3;

/// In SI units. The shear stress at the radius r is G r / 2 for any fluid, so the ends can be given
/// their exact tractions. Returns the whole pipe's flow rate, and the mean wall shear stress.
std::pair<double, double> thinning_pipe_flow(FluidModel model, double gradient) {
  Mesh mesh = layered_pipe({6, 2, 3, 0.05, 1.3, /*is_curved=*/true});
  constexpr double width = blood_pipe_radius / pipe_radius;
  constexpr double length = 0.1;
  for (Point& point : mesh.points)
    point = {{width * point[0], width * point[1], length * point[2]}};
  for (auto& bend : mesh.bends) bend.second = width * bend.second;

  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.fluid.model = model;
  spec.fluid.density = 1060;
  spec.fluid.viscosity = 3.5e-3;
  spec.fluid.thinning = {0.16 - 3.5e-3, 8.2, 0.2128, 0.64};
  const auto end = [&](const std::string& where, double sign, double push) {
    const auto pull = [&](const char* axis) {
      return Value::parse(fmt::format("{} * {}", sign * gradient / 2, axis), axis);
    };
    BoundarySpec boundary = boundary_where(where, "traction", {pull("x"), pull("y"), Value(push)});
    boundary.backflow = 0;
    return boundary;
  };
  spec.boundaries = {end("z < 1e-9", 1, gradient * length), end("z > 0.0999", -1, 0),
                     boundary_where("x * y < 1e-14", "symmetry"),
                     boundary_where("x * y > 1e-14 && z > 1e-9 && z < 0.0999", "no_slip")};
  for (const int boundary : {1, 3}) {
    spec.probes.push_back(
        probe_on("", boundary == 1 ? ProbeField::flow_rate : ProbeField::wall_shear_stress));
    spec.probes.back().faces = spec.boundaries[boundary].faces;
  }
  spec.time = {0.2, 8, 1};
  const std::vector<double> found = run_to_end(spec, mesh)->probes();
  return {4 * found[0], found[1]};
}

/// A plug slides through a channel into the outlet, with the flow rate sin(2 pi t). The error is
/// that of the pressure in the fourth beat, over its amplitude.
double coronary_error(int steps) {
  using Complex = std::complex<double>;
  constexpr double arterial = 3;
  constexpr double microvascular = 5;
  constexpr double venous = 2;
  constexpr double arterial_capacitance = 0.01;
  constexpr double myocardial_capacitance = 0.06;
  constexpr double squeeze = 9;
  constexpr double distal = 4;
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.boundaries = {boundary_on("x0", "flow_rate", {Value::parse("sin(2 * pi * t)", "inflow")}),
                     boundary_on("x1", "coronary", {Value(distal)}), boundary_on("y0", "symmetry"),
                     boundary_on("interface", "symmetry")};
  spec.boundaries[1].numbers = {{"arterial_resistance", arterial},
                                {"microvascular_resistance", microvascular},
                                {"venous_resistance", venous},
                                {"arterial_capacitance", arterial_capacitance},
                                {"myocardial_capacitance", myocardial_capacitance}};
  spec.boundaries[1].signals["myocardial_pressure"] =
      Value::parse(fmt::format("{} * cos(2 * pi * t)", squeeze), "squeeze");
  spec.probes = {probe_on("x1", ProbeField::mean_pressure)};
  spec.time = {1.0 / steps, 4};
  spec.coupling.tolerance = 1e-10;
  const std::vector<double> pressures =
      probe_histories(spec, structured_box({1, 4, 0.5, 2, 0.5, 1}))[0];

  const Complex rate(0, 2 * pi);
  const Complex flow(0, -1);
  const Complex veins = venous / (1.0 + rate * venous * myocardial_capacitance);
  const Complex amplitude =
      arterial * flow +
      ((microvascular + veins) * flow + rate * myocardial_capacitance * veins * squeeze) /
          (1.0 + rate * arterial_capacitance * (microvascular + veins));
  double error = 0;
  for (int k = 3 * steps; k < 4 * steps; ++k) {
    const double exact = distal + (amplitude * std::exp(rate * ((k + 1.0) / steps))).real();
    error = worse(error, std::abs(pressures[k] - exact) / std::abs(amplitude));
  }
  return error;
}

}  // namespace

void study_blood(Findings& findings) {
  findings.heading("Shear thinning and the coronary outlet");
  TextRows rows;
  // The flow rates are integrals of the law over the radius.
  for (const auto& [model, gradient, exact] : {std::tuple(FluidModel::stokes, 100.0, 0.496015e-6),
                                               {FluidModel::navier_stokes, 100.0, 0.496015e-6},
                                               {FluidModel::stokes, 1000.0, 8.29391e-6}}) {
    const auto [flow, shear] = thinning_pipe_flow(model, gradient);
    const double of_flow = std::abs(flow / exact - 1);
    const double of_shear = std::abs(shear / (gradient * blood_pipe_radius / 2) - 1);
    const std::string what =
        fmt::format("{} at {:g} Pa/m", fluid_model_names[static_cast<int>(model)], gradient);
    rows.push_back(
        {what, fmt::format("{:.2g}%", 100 * of_flow), fmt::format("{:.2g}%", 100 * of_shear)});
    findings.check_at_most("error of the Carreau-Yasuda flow rate, " + what, of_flow, 0.005);
    findings.check_at_most("error of its wall shear stress, " + what, of_shear, 0.005);
  }
  findings.table("carreau_yasuda", {"flow", "error of the flow rate", "of the wall shear stress"},
                 rows);
  check_outlet_order(findings, "coronary", "a coronary outlet", coronary_error, 50);
}

}  // namespace thetafsi
