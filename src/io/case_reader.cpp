#include "io/case_reader.hpp"

#include "io/case_document.hpp"
#include "io/table_reader.hpp"

namespace thetafsi {
namespace {

constexpr int most_steps = 1'000'000'000;
constexpr int most_iterations = 1'000'000;
constexpr int most_line_points = 100'000;
constexpr int usual_field_files = 50;
/// Escaped, a name must still fit a file name.
constexpr std::size_t longest_name = 80;
/// Below 1e-13, a relative residual is rounding error.
constexpr Range tolerances{1e-13, 0.5, true};

MeshSpec read_mesh(TableReader table) {
  table.allow({"file", "scale", "parameters"});
  return {table.path("file"), table.number("scale", positive, 1.0),
          table.named_numbers("parameters"), table.origin("file")};
}

void read_body(TableReader& table, BodySpec& body) {
  body.region = table.groups("region");
  body.density = table.number("density", positive);
  body.body_force = table.vector("body_force", false);
  body.initial_velocity = table.vector("initial_velocity", false);
}

FluidSpec read_fluid(TableReader table) {
  table.allow({"region", "density", "viscosity", "model", "body_force", "initial_velocity"});
  FluidSpec fluid;
  read_body(table, fluid);
  fluid.viscosity = table.number("viscosity", positive);
  table.choice<int>("model", {"stokes"}, 0);
  return fluid;
}

void read_moduli(TableReader& table, SolidSpec& solid) {
  if (!table.has("shear_modulus") && !table.has("lame_lambda")) {
    const double young = table.number("young_modulus", positive);
    const double poisson = table.number("poisson_ratio", {-1, 0.5});
    solid.shear_modulus = young / (2 * (1 + poisson));
    solid.lame_lambda = 2 * solid.shear_modulus * poisson / (1 - 2 * poisson);
    return;
  }
  for (const char* key : {"young_modulus", "poisson_ratio"}) {
    if (table.has(key)) {
      throw table.error(key,
                        "give either young_modulus and poisson_ratio, or shear_modulus and "
                        "lame_lambda, not keys of both pairs");
    }
  }
  solid.shear_modulus = table.number("shear_modulus", positive);
  solid.lame_lambda = table.number("lame_lambda", {-2 * solid.shear_modulus / 3});
}

SolidSpec read_solid(TableReader table) {
  table.allow({"region", "density", "young_modulus", "poisson_ratio", "shear_modulus",
               "lame_lambda", "spring", "model", "body_force", "initial_displacement",
               "initial_velocity"});
  SolidSpec solid;
  read_body(table, solid);
  solid.initial_displacement = table.vector("initial_displacement", false);
  read_moduli(table, solid);
  solid.spring = table.number("spring", not_negative, 0.0);
  table.choice<int>("model", {"linear"}, 0);
  return solid;
}

/// `implied` is the only side that suits `what`, if there is one.
std::optional<Side> read_side(TableReader& table, std::optional<Side> implied,
                              const std::string& what) {
  if (!table.has("side")) return implied;
  const auto side = table.choice<Side>("side", {"fluid", "solid"});
  if (implied && side != *implied) {
    throw table.error("side", fmt::format("{} belongs to the {}", what, name_of(*implied)));
  }
  return side;
}

BoundarySpec read_boundary(TableReader table) {
  table.allow({"on", "side", "type", "value"});
  BoundarySpec boundary;
  boundary.faces.on = table.groups("on");
  boundary.type = table.choice<BoundaryType>("type", boundary_type_names);
  const std::string type = "type \"" + boundary_type_names[static_cast<int>(boundary.type)] + "\"";
  std::optional<Side> implied;
  switch (boundary.type) {
    case BoundaryType::pressure:
      boundary.value = {{table.value("value")}, table.origin("value")};
      break;
    case BoundaryType::velocity:
    case BoundaryType::displacement:
      implied = boundary.type == BoundaryType::velocity ? Side::fluid : Side::solid;
      [[fallthrough]];
    case BoundaryType::traction:
      boundary.value = table.vector("value", true);
      break;
    default:
      if (table.has("value")) throw table.error("value", type + " takes no value");
  }
  boundary.faces.side = read_side(table, implied, type);
  return boundary;
}

CouplingSpec read_coupling(TableReader table) {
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

TimeSpec read_time(TableReader table, Scheme scheme) {
  table.allow({"step", "end", "theta"});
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
  return time;
}

SolverSpec read_solver(TableReader table) {
  table.allow({"tolerance", "max_iterations", "preconditioner"});
  SolverSpec solver;
  solver.tolerance = table.number_or_auto("tolerance", {1e-15, tolerances.high, true});
  solver.max_iterations =
      table.integer("max_iterations", 1, most_iterations, solver.max_iterations);
  solver.preconditioner = table.choice<Preconditioner>("preconditioner", {"auto", "matrix-free"},
                                                       solver.preconditioner);
  return solver;
}

OutputSpec read_output(TableReader table, const TimeSpec& time) {
  table.allow({"every"});
  const int usual = std::max(1, (time.step_count() + usual_field_files / 2) / usual_field_files);
  return {table.integer("every", 0, most_steps, usual)};
}

ProbeSpec read_probe(TableReader table) {
  table.allow({"name", "field", "at", "from", "to", "points", "on", "side"});
  const std::vector<std::string> fields{"displacement", "velocity", "pressure", "flow_rate"};
  ProbeSpec probe;
  probe.name = table.text("name");
  if (probe.name.empty() || probe.name.size() > longest_name) {
    throw table.error("name", fmt::format("must have 1 to {} bytes", longest_name));
  }
  probe.field = table.choice<ProbeField>("field", fields);
  const std::string field = "field \"" + fields[static_cast<int>(probe.field)] + "\"";
  std::optional<Side> implied;
  if (probe.field != ProbeField::velocity) {
    implied = probe.field == ProbeField::displacement ? Side::solid : Side::fluid;
  }
  if (probe.field == ProbeField::flow_rate) {
    table.allow({"name", "field", "on", "side"}, " for " + field);
    probe.faces.on = table.groups("on");
    probe.origin = table.origin("on");
  } else if (table.has("at") || !(table.has("from") || table.has("to"))) {
    table.allow({"name", "field", "at", "side"}, " for " + field + " at a point");
    probe.positions = {table.coordinates("at")};
    probe.origin = table.origin("at");
  } else {
    table.allow({"name", "field", "from", "to", "points", "side"}, " for " + field + " on a line");
    probe.positions = {table.coordinates("from"), table.coordinates("to")};
    probe.points = table.integer("points", 2, most_line_points, 101);
    probe.origin = table.origin("from");
  }
  probe.faces.side = read_side(table, implied, field);
  return probe;
}

}  // namespace

CaseSpec read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const toml::table document = load_case_document(file, overrides);
  CaseSpec spec;
  spec.name = file.stem().string();
  spec.text = filled_case_header;
  TableReader root(document, "", file, spec.text);
  root.allow(
      {"mesh", "fluid", "solid", "boundary", "time", "coupling", "solver", "output", "probe"});
  spec.mesh = read_mesh(root.table("mesh", true));
  spec.fluid = read_fluid(root.table("fluid", true));
  spec.solid = read_solid(root.table("solid", true));
  for (int k = 0; k < root.count_tables("boundary"); ++k) {
    spec.boundaries.push_back(read_boundary(root.table_at("boundary", k)));
  }
  spec.coupling = read_coupling(root.table("coupling", false));
  spec.time = read_time(root.table("time", true), spec.coupling.scheme);
  spec.solver = read_solver(root.table("solver", false));
  spec.output = read_output(root.table("output", false), spec.time);
  for (int k = 0; k < root.count_tables("probe"); ++k) {
    spec.probes.push_back(read_probe(root.table_at("probe", k)));
  }
  return spec;
}

}  // namespace thetafsi
