#include "simulation/checked_case.hpp"

#include <fmt/ranges.h>

#include <chrono>

#include "core/errors.hpp"
#include "coupling/alpha.hpp"
#include "heartbeat/heartbeat_text.hpp"
#include "io/mesh/mesh_reader.hpp"
#include "mesh/listing.hpp"
#include "mesh/sizes.hpp"
#include "post/flow_scales.hpp"
#include "post/plausibility.hpp"
#include "schema/case_reader.hpp"
#include "simulation/memory.hpp"
#include "time/initial_balance.hpp"

namespace thetafsi {
namespace {

std::string describe_region(const Region& region, Side side) {
  double worst = 1;
  double mean = 0;
  int worst_cell = 0;
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const double quality = cell_quality(region.dim, region.corners(cell));
    mean += quality / region.cell_count();
    if (quality < worst) {
      worst = quality;
      worst_cell = cell;
    }
  }
  return fmt::format(
      "{:<11} {} cells ({} curved), {} nodes, {} {:.6g}\n"
      "            cell quality (1 is regular): mean {:.2f}, worst {:.2g} at {}\n",
      name_of(side), region.cell_count(), region.curved_cells.size(), region.node_count(),
      region.dim == 2 ? "area" : "volume", region.volume(), mean, worst,
      describe(centre_of(region, worst_cell), region.dim));
}

std::string describe_boundaries(const Problem& problem) {
  std::string text;
  const auto line = [&text](const std::string& where, const std::string& what, int faces,
                            Side side) {
    if (faces == 0) return;
    text += fmt::format("boundary    {}: {} on {} faces of the {}\n", where, what, faces,
                        name_of(side));
  };
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    for (const Side side : both_sides) {
      line(label_of(boundary.faces), boundary.type->name,
           length(problem.conditions[side].faces_of(index)), side);
    }
  }
  line("the rest", "traction-free",
       length(problem.conditions.solid.faces_of(-1)) - problem.domain.interface.face_count(),
       Side::solid);
  if (!problem.domain.is_coupled()) {
    line("the rest", "rigid wall", length(problem.conditions.fluid.faces_of(-1)), Side::fluid);
  }
  return text;
}

std::string describe_flow(const CaseSpec& spec, const FlowScales& scales) {
  std::string text = fmt::format("flow        {}: diameter {:.3g}",
                                 label_of(spec.boundaries[scales.boundary].faces), scales.diameter);
  if (scales.peak_reynolds > 0) {
    const int decimals = scales.peak_reynolds < 10 ? 2 : 0;
    text += fmt::format(", Reynolds number {:.{}f} at the peak and {:.{}f} in the mean",
                        scales.peak_reynolds, decimals, scales.mean_reynolds, decimals);
  }
  return text + fmt::format(", Womersley number {:.3g}\n", scales.womersley);
}

std::string describe_wall(const Problem& problem) {
  const std::vector<CellBlock>& blocks = problem.wall.blocks;
  std::string text;
  for (int k = 0; k < length(blocks) && !problem.spec.solid.materials.empty(); ++k) {
    const int index = problem.wall.materials[k];
    text += fmt::format(
        "material    {}: {} on {} cells\n",
        index < 0 ? "the rest" : label_of({problem.spec.solid.materials[index].region, {}, {}}),
        wall_law_names()[blocks[k].law], blocks[k].cells.size());
  }
  if (const auto& pressure = problem.spec.solid.imaged_pressure) {
    text += fmt::format("prestress   a pressure of {:g} on {} faces\n", *pressure,
                        problem.wall.lining.size());
  }
  return text;
}

std::string describe_models(const CaseSpec& spec) {
  std::vector<std::string> models;
  if (spec.fluid.present) {
    models.push_back(fluid_model_names[static_cast<int>(spec.fluid.model)] + " flow" +
                     (spec.fluid.thinning.thins() ? " that thins with shear" : "") +
                     (spec.fluid.moving_domain ? " on a moving domain" : ""));
  }
  if (spec.solid.present) {
    models.push_back(spec.solid.materials.empty()
                         ? wall_law_names()[spec.solid.material.law] + " wall"
                         : "a wall with materials by region");
  }
  return fmt::format("models      {}\n", fmt::join(models, ", "));
}

std::string describe_steps(const CaseSpec& spec) {
  const TimeSpec& time = spec.time;
  const std::string steps =
      time.adaptive ? fmt::format("adaptive steps from {:g} to {:g} at a tolerance of {:g}, up",
                                  time.min_step, time.max_step, time.tolerance)
                    : fmt::format("{} steps of {:g}", time.step_count(), time.step);
  return fmt::format("time        {} to {:g}{}, theta {:g}\n", steps, time.end,
                     spec.heartbeat ? " at most" : "", time.theta);
}

}  // namespace

CheckedCase::CheckedCase(CaseSpec spec, Mesh mesh)
    : problem(std::move(spec), std::move(mesh)), probes(problem), openings(openings_of(problem)) {
  if (!problem.spec.heartbeat) return;
  before_the_run([this] { heartbeat.emplace(problem, openings); });
  heartbeat->complete(problem);
}

CheckedCase::CheckedCase(const std::shared_ptr<const CheckedCase>& whole, const Ranks& ranks)
    : problem({whole, &whole->problem}, ranks),
      probes(whole->probes),
      openings(whole->openings),
      heartbeat(whole->heartbeat),
      seconds(whole->seconds) {}

std::shared_ptr<const CheckedCase> load_case(const std::filesystem::path& file,
                                             const std::vector<std::string>& overrides) {
  const auto start = std::chrono::steady_clock::now();
  CaseSpec spec = read_case(file, overrides);
  Mesh mesh = read_mesh_of(spec);
  auto checked = std::make_shared<CheckedCase>(std::move(spec), std::move(mesh));
  checked->seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return checked;
}

std::vector<std::string> notes_on_case(const Problem& problem) {
  std::vector<std::string> notes = problem.notes;
  for (const auto& more : {notes_on_plausibility(problem), notes_on_balance(problem)})
    notes.insert(notes.end(), more.begin(), more.end());
  return notes;
}

std::string describe(const CheckedCase& checked) {
  const Problem& problem = checked.problem;
  const CaseSpec& spec = problem.spec;
  const Domain& domain = problem.domain;
  std::string text = fmt::format("mesh        {}\n", describe_space(problem.mesh));
  for (const Side side : both_sides) {
    if (spec.body(side).present) text += describe_region(domain.regions[side], side);
  }
  if (domain.is_coupled())
    text += fmt::format("interface   {} faces\n", domain.interface.face_count());
  text += describe_boundaries(problem);
  const std::vector<FlowScales> scales = flow_scales(problem);
  for (const FlowScales& each : scales) text += describe_flow(spec, each);
  text += fmt::format("probes      {}\n", spec.probes.size());
  text += fmt::format("unknowns    {}\n", domain.unknowns());
  text += describe_models(spec) + describe_wall(problem) + describe_steps(spec);
  if (checked.heartbeat) text += describe_heartbeat(spec, *checked.heartbeat);
  if (domain.is_coupled()) {
    text += fmt::format("coupling    {}, alpha {:.5g}{}, tolerance {:g}\n",
                        scheme_names[static_cast<int>(spec.coupling.scheme)], alpha_for(problem),
                        spec.coupling.alpha ? "" : " (auto)", spec.coupling.tolerance);
  }
  text += fmt::format("memory      {}\n", describe_memory(problem));
  const auto doubts = checked.heartbeat ? checked.heartbeat->doubts : std::vector<std::string>();
  for (const auto& notes : {notes_on_case(problem), doubts, wall_mesh_warnings(problem, scales)}) {
    for (const std::string& note : notes) text += fmt::format("note: {}\n", note);
  }
  return text;
}

}  // namespace thetafsi
