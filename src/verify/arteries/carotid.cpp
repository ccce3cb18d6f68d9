// The common carotid of Xiao, Alastruey and Figueroa (2014), in CGS units.

#include <fmt/format.h>

#include "mesh/integrals.hpp"
#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr double carotid_length = 12.6;
constexpr double carotid_radius = 0.3;
constexpr double carotid_thickness = 0.03;
constexpr double carotid_period = 1.1;
constexpr int steps_in_carotid_beat = 100;

/// Into a quarter of the tube.
Value carotid_inflow() {
  constexpr std::array<std::array<double, 2>, 10> harmonics{{{3.294, -0.0239},
                                                             {1.926, -1.1800},
                                                             {1.422, -2.2147},
                                                             {0.666, 2.9000},
                                                             {0.339, 2.8661},
                                                             {0.379, 2.0855},
                                                             {0.224, 1.2204},
                                                             {0.151, 1.0993},
                                                             {0.187, 0.0690},
                                                             {0.039, 0.2298}}};
  std::string sum = "6.5";
  for (int k = 0; k < length(harmonics); ++k) {
    sum += fmt::format(" + {} * sin({} * t + {})", harmonics[k][0],
                       2 * pi * (k + 1) / carotid_period, harmonics[k][1]);
  }
  return Value::parse("(" + sum + ") / 4", "inflow");
}

/// Their wall is a membrane with E = 700 kPa and nu = 1/2. These give a thick tube in plane strain
/// the same change of radius under a pressure.
Moduli carotid_moduli() {
  constexpr double give = 0.75 * carotid_radius * carotid_radius / (7e6 * carotid_thickness);
  constexpr double poisson = 0.45;
  constexpr double inner = carotid_radius * carotid_radius;
  constexpr double outer =
      (carotid_radius + carotid_thickness) * (carotid_radius + carotid_thickness);
  constexpr double shear =
      carotid_radius * ((1 - 2 * poisson) * inner + outer) / (2 * (outer - inner) * give);
  return {shear, 2 * shear * poisson / (1 - 2 * poisson)};
}

Mesh carotid_mesh() {
  constexpr double scale = carotid_radius / pipe_radius;
  Mesh mesh = layered_pipe(
      {3, 12, 2, 0.08, 1.4, /*is_curved=*/true, carotid_length / scale, carotid_thickness / scale});
  for (Point& point : mesh.points) point = scale * point;
  for (auto& bend : mesh.bends) bend.second = scale * bend.second;
  return mesh;
}

CaseSpec carotid_case() {
  CaseSpec spec = box_case();
  spec.fluid.model = FluidModel::navier_stokes;
  spec.fluid.density = 1.06;
  spec.fluid.viscosity = 0.04;
  spec.solid.material.moduli = carotid_moduli();
  spec.solid.imaged_pressure = 109'330;
  const std::string far_end = fmt::format("z > {} - 1e-6", carotid_length);
  spec.boundaries = {boundary_where("z < 1e-9", "flow_rate", {carotid_inflow()}),
                     boundary_where(far_end, "windkessel", {Value(0)}),
                     boundary_where("z < 1e-9 || " + far_end, "symmetry"),
                     boundary_where("x * y < 1e-9", "symmetry")};
  spec.boundaries[0].profile = Profile::womersley;
  spec.boundaries[0].period = carotid_period;
  spec.boundaries[1].numbers = windkessel_numbers(4 * 2487.5, 1.7529e-5 / 4, 4 * 18'697, 0);
  spec.boundaries[1].starts_periodic = true;
  spec.boundaries[0].faces.side = spec.boundaries[1].faces.side = Side::fluid;
  spec.boundaries[2].faces.side = Side::solid;
  spec.probes = {
      probe_at("pressure", ProbeField::pressure, {0, 0, carotid_length / 2}),
      probe_at("radius", ProbeField::displacement, {carotid_radius, 0, carotid_length / 2})};
  spec.heartbeat.emplace().period = carotid_period;
  spec.time = {carotid_period / steps_in_carotid_beat, spec.heartbeat->max_beats * carotid_period};
  return spec;
}

/// What passes the middle of the tube is what enters its first half through the other faces.
SparseRow outflow_of_first_half(const Region& fluid) {
  std::vector<int> faces;
  for (int index = 0; index < length(fluid.faces); ++index) {
    if (fluid.centre(fluid.faces[index])[2] < carotid_length / 2) faces.push_back(index);
  }
  return flux_row(fluid, faces);
}

}  // namespace

void study_carotid(Findings& findings) {
  findings.heading("The common carotid of Xiao, Alastruey and Figueroa");
  // Over the last beat, in kPa, mL/s and mm.
  Eigen::ArrayXd pressures(steps_in_carotid_beat);
  Eigen::ArrayXd flows(steps_in_carotid_beat);
  Eigen::ArrayXd radii(steps_in_carotid_beat);
  SparseRow outflow;
  const auto sample_middle = [&](const Run& run) {
    if (outflow.empty())
      outflow = outflow_of_first_half(run.checked().problem.domain.regions.fluid);
    const int phase = (run.method().last().number - 1) % steps_in_carotid_beat;
    const std::vector<double> probes = run.probes();
    pressures[phase] = probes[0] / 1e4;
    radii[phase] = 10 * probes[1];
    const std::vector<double> velocity = download(run.method().fluid()->velocity());
    flows[phase] = 0;
    for (const auto& [index, weight] : outflow) flows[phase] -= 4 * weight * velocity[index];
  };
  const auto run = run_to_end(carotid_case(), carotid_mesh(), sample_middle);

  TextRows rows;
  const auto compare = [&](const std::string& what, double found, double published, double peak,
                           double bound) {
    const double error = std::abs(found - published) / peak;
    rows.push_back({what, fmt::format("{:.4g}", found), fmt::format("{:.4g}", published),
                    fmt::format("{:.2g}%", 100 * error)});
    findings.check_at_most("error of the " + what, error, bound);
  };
  compare("least pressure (kPa)", pressures.minCoeff(), 10.91, 16.61, 0.02);
  compare("mean pressure (kPa)", pressures.mean(), 13.82, 16.61, 0.02);
  compare("greatest pressure (kPa)", pressures.maxCoeff(), 16.61, 16.61, 0.02);
  compare("least flow (mL/s)", flows.minCoeff(), 3.96, 12.26, 0.02);
  compare("greatest flow (mL/s)", flows.maxCoeff(), 12.26, 12.26, 0.02);
  compare("change of radius (mm)", radii.maxCoeff() - radii.minCoeff(), 0.184, 0.184, 0.05);
  findings.table("carotid", {"at the middle", "found", "published", "error"}, rows);
  findings.check_at_most("beats to the periodic state", length(run->heartbeat()->outcome().beats),
                         3);
}

}  // namespace thetafsi
