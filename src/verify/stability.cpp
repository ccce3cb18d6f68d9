// The energy identity, and what the midpoint rule must not do: gain energy, or ring.

#include <fmt/format.h>

#include <limits>

#include "verify/boxes.hpp"
#include "verify/given_start.hpp"
#include "verify/manufactured.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr double tight_tolerance = 1e-11;
constexpr std::array thetas{0.5, 0.75, 1.0};

/// Each relative to the peak energy.
struct EnergyExtremes {
  double defect = 0;
  double gain = -std::numeric_limits<double>::infinity();
};

EnergyExtremes follow_energy(CaseSpec spec, const Mesh& mesh, const Preparation& prepare = {}) {
  spec.coupling.tolerance = tight_tolerance;
  EnergyExtremes extremes;
  double peak = 0;
  run_to_end(
      spec, mesh,
      [&](const Run& run) {
        const auto& [number, step, effort, balance, defect, estimated_error] = run.method().last();
        const double gain = defect - balance.dissipation + balance.work;
        peak = std::max<double>({peak, balance.energy, balance.energy - gain});
        extremes = {worse(extremes.defect, std::abs(defect)), worse(extremes.gain, gain)};
      },
      prepare);
  return {extremes.defect / peak, extremes.gain / peak};
}

void show_identity(Findings& findings) {
  struct Subject {
    const char* name;
    CaseSpec spec;
    Mesh mesh;
    double step;
    Preparation prepare = skip_damped_start;
  };
  const Manufactured first_example = Manufactured::example_one(box_case());
  const std::vector<Subject> subjects{
      {"Example 1: forces, tractions, divergence", first_example.spec(),
       structured_box({1, 8, 0.5, 4, 0.5, 4}), 0.01,
       [&](ThetaMethod& method) { first_example.start_as_in_paper(method); }},
      {"Example 2: pressure, spring", channel_case(), channel_mesh(0.5), 1e-4},
      {"3D: prescribed velocity and displacement", Manufactured::from_rest(3, 2).spec(),
       unstructured_box(3, 0.35), 0.01}};
  TextRows rows;
  double largest = 0;
  for (const Subject& subject : subjects) {
    rows.push_back({subject.name});
    for (const double theta : thetas) {
      CaseSpec spec = subject.spec;
      spec.time = {subject.step, 30 * subject.step, theta};
      const double defect = follow_energy(spec, subject.mesh, subject.prepare).defect;
      rows.back().push_back(fmt::format("{:.1e}", defect));
      largest = worse(largest, defect);
    }
  }
  findings.paragraph("The largest defect of the identity in any step, over the peak energy.");
  findings.table("energy_identity", {"case", "θ = 0.5", "θ = 0.75", "θ = 1"}, rows);
  findings.check_at_most("defect of the energy identity", largest, 1e-8);
}

void show_decay(Findings& findings) {
  const Mesh mesh = channel_mesh(0.3);
  TextRows rows;
  double largest = -1;
  for (const double density : {0.01, 1.0, 100.0}) {
    for (const double step : {1e-4, 1e-3, 1e-2}) {
      rows.push_back({fmt::format("{}", density), fmt::format("{}", step)});
      for (const double theta : thetas) {
        CaseSpec spec = channel_case();
        spec.boundaries.front().value.components = {Value(0)};
        spec.solid.density = density;
        spec.solid.initial_displacement.components = {
            Value(0), Value::parse("0.01 * sin(pi * x / 5)^2", "initial displacement")};
        spec.time = {step, 15 * step, theta};
        const double gain = follow_energy(spec, mesh).gain;
        rows.back().push_back(fmt::format("{:.1e}", gain));
        largest = worse(largest, gain);
      }
    }
  }
  findings.paragraph(
      "A displaced wall is let go, without loads. The largest change of energy in a step, over the "
      "initial energy.");
  findings.table("energy_decay", {"rho_S / rho_F", "step", "θ = 0.5", "θ = 0.75", "θ = 1"}, rows);
  findings.check_at_most("largest change of energy without loads", largest, 0);
}

/// The amplitude of the alternating part of the later values, over the mean size of those.
double alternation(const std::vector<double>& values) {
  const std::size_t first = values.size() / 2;
  double alternating = 0;
  double size = 0;
  for (std::size_t k = first; k < values.size(); ++k) {
    // A window that ends smoothly keeps the trend out of the alternating sum.
    const double place =
        static_cast<double>(k - first) / static_cast<double>(values.size() - first);
    const double weight = std::pow(place * (1 - place), 4);
    alternating += (k % 2 == 0 ? weight : -weight) * values[k];
    size += weight * std::abs(values[k]);
  }
  return std::abs(alternating) / size;
}

/// The largest alternation in the pressure, the inflow and the velocity on the interface.
double ringing(const char* initial_speed, const Preparation& prepare = {}) {
  CaseSpec spec = box_case();
  spec.fluid.viscosity = 0.05;
  spec.fluid.initial_velocity.components = {Value::parse(initial_speed, "start"), Value(0)};
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 100;
  spec.boundaries = {
      boundary_on("x0", "velocity", {Value::parse("1 - 4 * y^2", "inflow"), Value(0)}, Side::fluid),
      boundary_on("x1", "pressure", {Value(0)}, Side::fluid), boundary_on("y0", "symmetry"),
      boundary_on("y1", "fixed")};
  spec.probes = {probe_at("p", ProbeField::pressure, {0.25, 0.125}), flow_through("x0"),
                 probe_at("u", ProbeField::velocity, {0.5, 0.5})};
  spec.time = {0.005, 0.4};
  spec.coupling.tolerance = 1e-7;
  double largest = 0;
  for (const auto& history :
       probe_histories(spec, structured_box({1, 8, 0.5, 4, 0.25, 2}), prepare)) {
    largest = worse(largest, alternation(history));
  }
  return largest;
}

}  // namespace

void study_energy(Findings& findings) {
  findings.heading("Energy");
  show_identity(findings);
  show_decay(findings);
}

void study_start(Findings& findings) {
  findings.heading("Starts that break a constraint");
  findings.paragraph(
      "A constant inflow at θ = 0.5. The share of the probes that alternates from step to step, "
      "with and without two first steps at θ = 1.");
  const std::array from_rest{ringing("0"), ringing("0", skip_damped_start)};
  const std::array slipping{ringing("1"), ringing("1", skip_damped_start)};
  const auto row = [](const char* name, const std::array<double, 2>& shares) {
    return std::vector<std::string>{name, fmt::format("{:.1e}", shares[0]),
                                    fmt::format("{:.1e}", shares[1])};
  };
  findings.table("start", {"start", "damped", "undamped"},
                 {row("from rest", from_rest), row("fluid slipping along the wall", slipping)});
  findings.check_at_most("alternation after a start from rest", from_rest[0], 1e-3);
  findings.check_at_most("alternation after a slipping start", slipping[0], 1e-3);
  findings.check("the same without damping, which must ring", slipping[1], 0.5, 1.01);
}

}  // namespace thetafsi
