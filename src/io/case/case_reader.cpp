#include "io/case/case_reader.hpp"

#include "io/case/boundary_reader.hpp"
#include "io/case/case_document.hpp"

namespace thetafsi {
namespace {

constexpr int most_steps = 1'000'000'000;
constexpr int most_iterations = 1'000'000;
constexpr int usual_field_files = 50;
constexpr double usual_step_range = 1e-4;
/// A shorter step would be lost in the rounding of the time.
constexpr double shortest_step_share = 1e-12;
/// The solves must leave much less error than the steps may, or the estimate would see their noise.
constexpr double coupling_share_of_step_error = 0.1;
/// Below 1e-13, a relative residual is rounding error.
constexpr Range tolerances{1e-13, 0.5, true};

/// `needs_file` unless each side has its own.
MeshSpec read_mesh(KeyReader table, bool needs_file) {
  table.allow({"file", "scale", "parameters"});
  if (!needs_file && table.has("file")) {
    table.note(table.origin("file") + ": this is not used, since each side has its own `mesh`");
  }
  return {needs_file ? table.path("file") : "", table.number("scale", positive, 1.0),
          table.named_numbers("parameters"), table.origin("file")};
}

void read_body(KeyReader& table, const MeshSpec& shared, BodySpec& body) {
  if (table.has("mesh")) {
    body.mesh = {table.path("mesh"), shared.scale, shared.parameters, table.origin("mesh")};
    body.region.origin = body.mesh.origin;
  }
  if (table.has("region") || !table.has("mesh")) body.region = table.groups("region");
  body.density = table.number("density", positive);
  body.body_force = table.vector("body_force", false);
  body.initial_velocity = table.vector("initial_velocity", false);
}

FluidSpec read_fluid(KeyReader table, const CaseSpec& spec) {
  table.allow({"mesh", "region", "density", "viscosity", "model", "moving_domain", "body_force",
               "initial_velocity"});
  FluidSpec fluid;
  read_body(table, spec.mesh, fluid);
  fluid.viscosity = table.number("viscosity", positive);
  fluid.model = table.choice<FluidModel>("model", fluid_model_names, fluid.model);
  fluid.moving_domain = table.flag("moving_domain");
  if (fluid.moving_domain && !spec.solid.present) {
    throw table.error("moving_domain", "the domain moves with a [solid], and the case has none");
  }
  if (fluid.moving_domain && spec.coupling.scheme == Scheme::monolithic) {
    throw table.error(
        "moving_domain",
        "the monolithic scheme cannot move the domain; use coupling.scheme = \"robin\"");
  }
  return fluid;
}

void read_moduli(KeyReader& table, SolidSpec& solid) {
  if (!table.has("shear_modulus") && !table.has("lame_lambda")) {
    const double young = table.number("young_modulus", positive);
    const double poisson = table.number("poisson_ratio", {-1, 0.5});
    solid.material.moduli.shear = young / (2 * (1 + poisson));
    solid.material.moduli.lame_lambda =
        2 * solid.material.moduli.shear * poisson / (1 - 2 * poisson);
    return;
  }
  for (const char* key : {"young_modulus", "poisson_ratio"}) {
    if (table.has(key)) {
      throw table.error(key,
                        "give either young_modulus and poisson_ratio, or shear_modulus and "
                        "lame_lambda, not keys of both pairs");
    }
  }
  solid.material.moduli.shear = table.number("shear_modulus", positive);
  solid.material.moduli.lame_lambda =
      table.number("lame_lambda", {-2 * solid.material.moduli.shear / 3});
}

SolidSpec read_solid(KeyReader table, const MeshSpec& mesh) {
  table.allow({"mesh", "region", "density", "young_modulus", "poisson_ratio", "shear_modulus",
               "lame_lambda", "spring", "model", "body_force", "initial_displacement",
               "initial_velocity"});
  SolidSpec solid;
  read_body(table, mesh, solid);
  solid.initial_displacement = table.vector("initial_displacement", false);
  read_moduli(table, solid);
  solid.spring = table.number("spring", not_negative, 0.0);
  solid.material.law = table.choice<int>("model", wall_law_names(), 0);
  return solid;
}

CouplingSpec read_coupling(KeyReader table) {
  table.allow({"scheme", "alpha", "tolerance", "criterion", "acceleration", "max_iterations"});
  CouplingSpec coupling;
  coupling.scheme = table.choice<Scheme>("scheme", scheme_names, coupling.scheme);
  coupling.alpha = table.number_or_auto("alpha", positive);
  coupling.tolerance = table.number("tolerance", tolerances, coupling.tolerance);
  coupling.criterion =
      table.choice<Criterion>("criterion", {"residual", "increment"}, coupling.criterion);
  coupling.acceleration =
      table.choice<Acceleration>("acceleration", {"anderson", "none"}, coupling.acceleration);
  coupling.max_iterations =
      table.integer("max_iterations", 1, most_iterations, coupling.max_iterations);
  return coupling;
}

void read_step_control(KeyReader& table, Scheme scheme, TimeSpec& time) {
  time.adaptive = table.flag("adaptive");
  if (time.adaptive && scheme == Scheme::loose) {
    throw table.error("adaptive",
                      "the loose scheme's error comes from its splitting, which the estimate does "
                      "not see; use coupling.scheme = \"robin\"");
  }
  const auto read = [&](const char* key, Range range, double fallback) {
    return time.adaptive || table.has(key) ? table.number(key, range, fallback) : fallback;
  };
  time.tolerance = read("tolerance", {1e-10, tolerances.high, true}, time.tolerance);
  time.max_step = read("max_step", positive, std::max(time.step, time.end / usual_field_files));
  const double shortest = time.adaptive ? shortest_step_share * time.end : 0;
  time.min_step =
      read("min_step", {shortest},
           std::max(2 * shortest, usual_step_range * std::min(time.step, time.max_step)));
  if (time.min_step > time.max_step) {
    throw table.error("min_step",
                      fmt::format("must not exceed time.max_step, {:g}", time.max_step));
  }
}

TimeSpec read_time(KeyReader table, Scheme scheme) {
  table.allow({"step", "end", "theta", "adaptive", "tolerance", "min_step", "max_step"});
  TimeSpec time;
  time.step = table.number("step", positive);
  time.end = table.number("end", positive);
  time.theta = table.number("theta", {0.5, 1, true}, scheme == Scheme::loose ? 1 : time.theta);
  if (scheme == Scheme::loose && time.theta != 1) {
    throw table.error("theta", "the loose scheme is defined for theta = 1; remove this key");
  }
  if (time.end / time.step > most_steps) {
    throw table.error("step", fmt::format("the run would take more than {} steps", most_steps));
  }
  read_step_control(table, scheme, time);
  return time;
}

SolverSpec read_solver(KeyReader table) {
  table.allow({"tolerance", "max_iterations", "preconditioner"});
  SolverSpec solver;
  solver.tolerance = table.number_or_auto("tolerance", {1e-15, tolerances.high, true});
  solver.max_iterations =
      table.integer("max_iterations", 1, most_iterations, solver.max_iterations);
  solver.preconditioner = table.choice<Preconditioning>("preconditioner", {"auto", "matrix-free"},
                                                        solver.preconditioner);
  return solver;
}

OutputSpec read_output(KeyReader table, const TimeSpec& time) {
  table.allow({"every", "interval", "checkpoint_every", "average_from"});
  OutputSpec output;
  const bool by_interval = table.has("interval") || (time.adaptive && !table.has("every"));
  if (table.has("every") || !by_interval) {
    const int usual = std::max(1, (time.step_count() + usual_field_files / 2) / usual_field_files);
    output.every = table.integer("every", 0, most_steps, usual);
  }
  if (table.has("interval") && output.every > 0) {
    throw table.error("interval", "give either `every` or `interval`, not both");
  }
  if (by_interval)
    output.interval = table.number("interval", positive, time.end / usual_field_files);
  if (time.adaptive && by_interval && time.end / output.interval > most_steps) {
    throw table.error("interval",
                      fmt::format("landing on it would take more than {} steps", most_steps));
  }
  if (const auto steps = table.number_or_auto("checkpoint_every", {0, most_steps, true})) {
    if (*steps != std::floor(*steps))
      throw table.error("checkpoint_every", "must be a whole number");
    output.checkpoint_every = static_cast<int>(*steps);
  }
  output.average_from = table.number("average_from", not_negative, 0.0);
  return output;
}

}  // namespace

CaseSpec read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const toml::table document = load_case_document(file, overrides);
  CaseSpec spec;
  spec.name = file.stem().string();
  spec.text = filled_case_header;
  KeyReader root(document, "", file, spec);
  root.allow(
      {"mesh", "fluid", "solid", "boundary", "time", "coupling", "solver", "output", "probe"});
  spec.fluid.present = root.has("fluid");
  spec.solid.present = root.has("solid");
  if (!spec.fluid.present && !spec.solid.present) {
    throw root.error("fluid", "the case needs a table [fluid], a table [solid], or both");
  }
  const auto is_in_shared_mesh = [&](const char* side) {
    return root.has(side) && !document[side]["mesh"];
  };
  const bool needs_file = is_in_shared_mesh("fluid") || is_in_shared_mesh("solid");
  spec.mesh = read_mesh(root.table("mesh", needs_file), needs_file);
  spec.coupling = read_coupling(root.table("coupling", false));
  spec.time = read_time(root.table("time", true), spec.coupling.scheme);
  if (spec.time.adaptive) {
    spec.coupling.tolerance =
        std::min(spec.coupling.tolerance, coupling_share_of_step_error * spec.time.tolerance);
  }
  root.set_end_of_run(spec.time.end);
  if (spec.fluid.present) spec.fluid = read_fluid(root.table("fluid", true), spec);
  if (spec.solid.present) spec.solid = read_solid(root.table("solid", true), spec.mesh);
  for (int k = 0; k < root.count_tables("boundary"); ++k) {
    spec.boundaries.push_back(read_boundary(root.table_at("boundary", k), spec));
  }
  spec.solver = read_solver(root.table("solver", false));
  spec.output = read_output(root.table("output", false), spec.time);
  for (int k = 0; k < root.count_tables("probe"); ++k) {
    spec.probes.push_back(read_probe(root.table_at("probe", k), spec));
  }
  return spec;
}

}  // namespace thetafsi
