// Adaptive steps against fixed ones, on a heartbeat with a sharp systole.

#include <fmt/format.h>

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr double beat_length = 0.8;
constexpr int beat_samples = 20;

CaseSpec heartbeat() {
  CaseSpec spec = channel_case();
  spec.solid.material.moduli.lame_lambda /= 10;
  spec.boundaries[0] =
      boundary_on("x0", "flow_rate",
                  {Value::parse("t < 0.16 ? 20 * sin(pi * t / 0.16)^4 : 0", "beat")}, Side::fluid);
  spec.boundaries[1] = boundary_on("x1", "windkessel", {Value(0)}, Side::fluid);
  spec.boundaries[1].numbers = windkessel_numbers(1000, 5e-5, 1e4, 0);
  spec.time = {0.004, beat_length};
  spec.output.interval = beat_length / beat_samples;
  spec.coupling.tolerance = 1e-6;
  spec.probes = {flow_through("x1"), probe_at("p", ProbeField::pressure, {2.5, 0.4}),
                 probe_at("u", ProbeField::velocity, {2.5, 0.4}),
                 probe_at("eta", ProbeField::displacement, {2.5, 0.5})};
  return spec;
}

struct Beat {
  /// The outflow, the pressure, the axial velocity and the wall's lift, at the sampled times.
  std::array<std::vector<double>, 4> signals;
  int steps = 0;
  int rejected = 0;

  explicit Beat(const CaseSpec& spec) {
    const auto done = run_to_end(spec, channel_mesh(0.2), [&](const Run& run) {
      const double samples = run.method().last().step.end / spec.output.interval;
      if (std::abs(samples - std::round(samples)) > 1e-9) return;
      const std::vector<double> probes = run.probes();
      for (int k = 0; k < 4; ++k) signals[k].push_back(probes[k < 3 ? k : 5]);
    });
    steps = done->summary().steps;
    rejected = done->summary().rejected_steps;
  }

  /// The largest difference in any signal, relative to its peak.
  [[nodiscard]] double error(const Beat& reference) const {
    double largest = 0;
    for (int k = 0; k < 4; ++k) {
      double peak = 0;
      for (const double value : reference.signals[k]) peak = std::max(peak, std::abs(value));
      for (int sample = 0; sample < beat_samples; ++sample) {
        largest =
            worse(largest, std::abs(signals[k].at(sample) - reference.signals[k][sample]) / peak);
      }
    }
    return largest;
  }
};

Beat fixed_beat(int steps) {
  CaseSpec spec = heartbeat();
  spec.time.step = beat_length / steps;
  return Beat(spec);
}

Beat adaptive_beat(double tolerance) {
  CaseSpec spec = heartbeat();
  spec.time.adaptive = true;
  spec.time.tolerance = tolerance;
  spec.time.min_step = 1e-7;
  spec.time.max_step = spec.output.interval;
  return Beat(spec);
}

}  // namespace

void study_adaptive(Findings& findings) {
  findings.heading("Adaptive steps in a heartbeat with a sharp systole");
  const Beat reference = fixed_beat(3200);
  Plot plot{"Error against work", "steps, with the rejected ones", {}, Plot::Axes::log_log};
  plot.curves = {{"adaptive", {}, {}, Curve::Style::marked},
                 {"fixed", {}, {}, Curve::Style::marked}};
  TextRows rows;
  std::vector<double>& errors = plot.curves[0].y;
  for (const double tolerance : {1e-3, 3e-4, 1e-4, 3e-5, 1e-5}) {
    const Beat adaptive = adaptive_beat(tolerance);
    const int tries = adaptive.steps + adaptive.rejected;
    // Rounded up, so that the fixed steps land on the sampled times too.
    const Beat fixed = fixed_beat((2 * tries + beat_samples - 1) / beat_samples * beat_samples);
    plot.curves[0].x.push_back(tries);
    errors.push_back(adaptive.error(reference));
    plot.curves[1].x.push_back(fixed.steps);
    plot.curves[1].y.push_back(fixed.error(reference));
    rows.push_back({fmt::format("{:g}", tolerance), std::to_string(adaptive.steps),
                    std::to_string(adaptive.rejected), fmt::format("{:.2e}", errors.back()),
                    std::to_string(fixed.steps), fmt::format("{:.2e}", plot.curves[1].y.back())});
  }
  findings.table("adaptive",
                 {"tolerance", "steps", "rejected", "error", "fixed steps", "their error"}, rows);
  findings.plot("adaptive", plot);
  for (int k = 0; k < length(rows); ++k) {
    findings.check_at_most(
        "error at a tolerance of " + rows[k][0] + ", over that of twice as many fixed steps",
        errors[k] / plot.curves[1].y[k], 1);
    // Second order would give 0.46.
    if (k > 0)
      findings.check("that error over the one before", errors[k] / errors[k - 1], 0.2, 0.75);
  }
}

}  // namespace thetafsi
