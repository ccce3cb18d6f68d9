// The wall shear stress of Womersley's flow, and whether a run knows when it is wrong.

#include <fmt/format.h>

#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"
#include "verify/womersley.hpp"

namespace thetafsi {
namespace {

constexpr int steps_per_period = 48;

/// The flow rate is `mean` + cos(2 pi t).
struct Pulsation {
  double womersley;
  double mean;
};

/// The errors are root mean squares over the wall's nodes and a period, relative to the stress's.
struct ShearErrors {
  double of_gradient = 0;
  double of_consistent = 0;
  double estimated = 0;
  bool has_note = false;
};

double mean_square_error(const std::vector<double>& stress, double exact) {
  double sum = 0;
  for (std::size_t k = 0; k < stress.size(); ++k) {
    sum += std::pow(stress[k] - (k % 3 == 2 ? exact : 0), 2);
  }
  return 3 * sum / length(stress);
}

// The run starts from the exact flow, and the mesh has half a period to find its own.
ShearErrors shear_errors(const Mesh& pipe, const Pulsation& pulsation) {
  CaseSpec spec =
      pipe_case(fmt::format("{} + cos(2 * pi * t)", pulsation.mean), Profile::womersley);
  spec.fluid.viscosity = 2 * pi * std::pow(pipe_radius / pulsation.womersley, 2);
  const WomersleyFlow flow(pipe_radius, spec.fluid.viscosity);
  const double mean_peak = 2 * pulsation.mean / (pi * pipe_radius * pipe_radius);
  spec.fluid.initial_velocity.components = {
      Value(0), Value(0),
      Value::parse(fmt::format("{} + {} * (1 - (x * x + y * y) / {}^2)", flow.velocity_expression(),
                               mean_peak, pipe_radius),
                   "initial velocity")};
  spec.time = {1.0 / steps_per_period, 1.5};
  spec.output.average_from = 0.5;
  spec.coupling.tolerance = 1e-3;

  ShearErrors errors;
  double size = 0;
  const auto run = run_to_end(spec, pipe, [&](const Run& each) {
    const Step& step = each.method().last().step;
    if (step.middle() < spec.output.average_from) return;
    const double exact = (flow.wall_shear_stress() * std::polar(1.0, 2 * pi * step.end)).real() +
                         2 * spec.fluid.viscosity * mean_peak / pipe_radius;
    size += exact * exact;
    errors.of_gradient += mean_square_error(each.wall_shear()->gradient_stress(), exact);
    errors.of_consistent += mean_square_error(download(each.wall_shear()->stress()), exact);
  });
  const std::vector<std::string> notes = run->notes();
  return {std::sqrt(errors.of_gradient / size), std::sqrt(errors.of_consistent / size),
          run->summary().shear_error,
          std::any_of(notes.begin(), notes.end(), [](const std::string& note) {
            return note.find("shear stress is not resolved") != std::string::npos;
          })};
}

struct NamedPipe {
  const char* name;
  Mesh mesh;
  bool has_good_layers;
};

std::vector<NamedPipe> shear_pipes() {
  return {{"h = R/2, curved", quarter_pipe(0, pipe_radius, 0.25), false},
          {"h = R/4, straight", quarter_pipe(0, pipe_radius, 0.125, 1), false},
          {"layers, straight", layered_pipe({6, 4, 4, 0.015, 1.5}), true},
          {"layers, curved", layered_pipe({3, 4, 4, 0.015, 1.5, true}), true},
          {"shallow layers", layered_pipe({3, 4, 2, 0.002, 1.5, true}), false},
          {"layers in an octagon", layered_pipe({2, 4, 4, 0.015, 1.5}), false}};
}

}  // namespace

void study_shear(Findings& findings) {
  findings.heading("The wall shear stress of Womersley's flow");
  const auto percent = [](double share) { return fmt::format("{:.1f}%", 100 * share); };
  TextRows rows;
  double worst_with_layers = 0;
  double worst_without_note = 0;
  double best_with_note = 1;
  double mean_gain = 0;
  for (const auto& [name, mesh, has_good_layers] : shear_pipes()) {
    for (const Pulsation pulsation : {Pulsation{2, 0}, {5, 0}, {10, 0}, {20, 0}, {20, 3}}) {
      const auto [gradient, consistent, estimated, has_note] = shear_errors(mesh, pulsation);
      rows.push_back({name, fmt::format("{}", pulsation.womersley),
                      fmt::format("{}", pulsation.mean), percent(gradient), percent(consistent),
                      percent(estimated), has_note ? "yes" : "no"});
      if (has_good_layers) worst_with_layers = worse(worst_with_layers, consistent);
      if (has_note) best_with_note = std::min(best_with_note, consistent);
      if (!has_note) worst_without_note = worse(worst_without_note, consistent);
      mean_gain += std::log(consistent / gradient);
    }
  }
  findings.table("shear",
                 {"mesh", "Womersley number", "mean flow", "gradient's error", "consistent error",
                  "estimate", "note"},
                 rows);
  findings.check_at_most("error of the shear stress with boundary layers", worst_with_layers, 0.03);
  findings.check_at_most("largest error of a run without the note", worst_without_note, 0.15);
  findings.check("smallest error of a run with the note", best_with_note, 0.03, 0.5);
  findings.check_at_most("consistent error over the gradient's, in the geometric mean",
                         std::exp(mean_gain / length(rows)), 1);
}

}  // namespace thetafsi
