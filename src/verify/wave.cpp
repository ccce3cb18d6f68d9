// Womersley's wave in a thick, linear tube that is free to move along its axis.

#include <fmt/format.h>

#include <Eigen/QR>
#include <complex>

#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr double wave_tube_length = 30;
constexpr double wave_period = 50;
constexpr int steps_in_wave = 80;

/// The probes lie evenly along the tube, away from its ends.
constexpr int wave_probes = 9;
constexpr double wave_probe_spacing = 2.5;

/// At each probe, over the last two of five periods. A Hann window keeps out what is left of the
/// start.
Eigen::VectorXcd pressure_amplitudes() {
  Mesh mesh = layered_pipe({4, 24, 2, 0.07, 1.4, /*is_curved=*/true, wave_tube_length / 2, 0.05});
  for (Point& point : mesh.points) point = 2 * point;
  for (auto& bend : mesh.bends) bend.second = 2 * bend.second;

  CaseSpec spec = box_case();
  spec.fluid.density = spec.solid.density = 1000;
  spec.fluid.viscosity = 5;
  constexpr double poisson = 0.3;
  constexpr double shear = 2e4 / (2 * (1 + poisson));
  spec.solid.material.moduli = {shear, 2 * shear * poisson / (1 - 2 * poisson)};
  const Value drive = Value::parse(
      fmt::format("sin(2 * pi * t / {0}) * (t < {0} ? sin(pi * t / {0} / 2)^2 : 1)", wave_period),
      "drive");
  const std::string far_end = fmt::format("z > {} - 1e-6", wave_tube_length);
  spec.boundaries = {boundary_where("z < 1e-9", "pressure", {drive}),
                     boundary_where(far_end, "resistance", {Value(0)}),
                     boundary_where("z < 1e-9 || " + far_end, "symmetry"),
                     boundary_where("x * y < 1e-9", "symmetry")};
  // About the impedance of the quarter, so that little is reflected.
  spec.boundaries[1].numbers["resistance"] = 1100;
  spec.boundaries[0].faces.side = spec.boundaries[1].faces.side = Side::fluid;
  spec.boundaries[2].faces.side = Side::solid;
  for (int k = 0; k < wave_probes; ++k) {
    spec.probes.push_back(
        probe_at(std::to_string(k), ProbeField::pressure, {0, 0, (k + 2) * wave_probe_spacing}));
  }
  spec.time = {wave_period / steps_in_wave, 5 * wave_period};
  const auto histories = probe_histories(spec, mesh);

  Eigen::VectorXcd amplitudes = Eigen::VectorXcd::Zero(wave_probes);
  for (int step = 3 * steps_in_wave; step < 5 * steps_in_wave; ++step) {
    const double phase = 2 * pi * (step + 1) / steps_in_wave;
    for (int k = 0; k < wave_probes; ++k)
      amplitudes[k] += (1 + std::cos(phase / 2)) * histories[k][step] * std::polar(1.0, -phase);
  }
  return amplitudes;
}

/// By Prony's method. A wave and its reflection have p(z - d) + p(z + d) = 2 cos(k d) p(z). The
/// tube has two such pairs, of which the pressure wave is the slower.
std::complex<double> slower_wave_number(const Eigen::VectorXcd& pressures) {
  const auto neighbours = [](const Eigen::VectorXcd& values) -> Eigen::VectorXcd {
    return (values.head(values.size() - 2) + values.tail(values.size() - 2)) / 2;
  };
  const Eigen::VectorXcd once = neighbours(pressures);
  const Eigen::VectorXcd twice = neighbours(once);
  Eigen::MatrixXcd lower(twice.size(), 2);
  lower << once.segment(1, twice.size()), -pressures.segment(2, twice.size());
  // The sum and the product of the two cosines.
  const Eigen::Vector2cd fit = lower.householderQr().solve(twice);
  const std::complex<double> cosine = (fit[0] - std::sqrt(fit[0] * fit[0] - 4.0 * fit[1])) / 2.0;
  return std::acos(cosine) / wave_probe_spacing;
}

}  // namespace

void study_wave(Findings& findings) {
  findings.heading("Womersley's wave in a thick tube");
  // The root of the dispersion relation for a wall of any thickness, as in solids4foam's tutorial.
  const std::complex<double> exact(0.14397837, -0.02072659);
  const std::complex<double> found = slower_wave_number(pressure_amplitudes());
  const double of_speed = std::abs(exact.real() / found.real() - 1);
  const double of_damping = std::abs(found.imag() / exact.imag() - 1);
  findings.table("wave", {"part of the wave number", "found", "exact", "error"},
                 {{"real", fmt::format("{:.6f}", found.real()), fmt::format("{:.6f}", exact.real()),
                   fmt::format("{:.2g}%", 100 * of_speed)},
                  {"imaginary", fmt::format("{:.6f}", found.imag()),
                   fmt::format("{:.6f}", exact.imag()), fmt::format("{:.2g}%", 100 * of_damping)}});
  findings.check_at_most("error of the wave's speed", of_speed, 0.005);
  findings.check_at_most("error of the wave's damping", of_damping, 0.02);
}

}  // namespace thetafsi
