#include "schema/case_reader.hpp"

#include "schema/case_document.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

/// The solves must leave much less error than the steps may, or the estimate would see their noise.
constexpr double coupling_share_of_step_error = 0.1;

template <class Spec>
void read_table(KeyReader table, const Keys<Spec>& keys, Spec& spec) {
  table.allow(names_of(keys));
  read_keys(table, keys, spec);
}

template <class Spec>
void read_body(KeyReader table, const Keys<Spec>& own_keys, Spec& body) {
  table.allow(names_of(own_keys, names_of(body_keys())));
  read_keys(table, body_keys(), body);
  read_keys(table, own_keys, body);
}

BoundarySpec read_boundary(KeyReader table) {
  table.allow(all_boundary_key_names());
  BoundarySpec boundary;
  read_keys(table, common_boundary_keys(), boundary);
  read_keys(table, keys_of(*boundary.type), boundary);
  return boundary;
}

}  // namespace

CaseSpec read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const toml::table document = load_case_document(file, overrides);
  CaseSpec spec;
  spec.name = file.stem().string();
  spec.text = filled_case_header;
  KeyReader root(document, "", file, spec);
  root.allow({"units", "mesh", "fluid", "solid", "boundary", "heartbeat", "time", "coupling",
              "solver", "output", "probe"});
  if (root.has("units")) spec.units = root.choice<Units>("units", units_names);
  spec.fluid.present = root.has("fluid");
  spec.solid.present = root.has("solid");
  if (!spec.fluid.present && !spec.solid.present) {
    throw root.error("fluid", "the case needs a table [fluid], a table [solid], or both");
  }
  const auto is_in_shared_mesh = [&](const char* side) {
    return root.has(side) && !document[side]["mesh"];
  };
  const Need mesh =
      is_in_shared_mesh("fluid") || is_in_shared_mesh("solid") ? Need::required : Need::optional;
  read_table(root.table("mesh", mesh), mesh_keys(mesh), spec.mesh);
  read_table(root.table("coupling", Need::optional), coupling_keys(), spec.coupling);
  if (root.has("heartbeat")) {
    if (!spec.fluid.present) throw root.error("heartbeat", "needs a table [fluid]");
    // The end of the run depends on the period, and the boundaries' tables on that end.
    CaseSpec preview = spec;
    HeartbeatSpec& heartbeat = spec.heartbeat.emplace();
    heartbeat.period = inflow_period({document, "", file, preview});
    heartbeat.origin = root.origin("heartbeat");
    read_table(root.table("heartbeat", Need::required), heartbeat_keys(), heartbeat);
  }
  read_table(root.table("time", Need::required), time_keys(), spec.time);
  if (spec.time.adaptive) {
    spec.coupling.tolerance =
        std::min(spec.coupling.tolerance, coupling_share_of_step_error * spec.time.tolerance);
  }
  if (spec.fluid.present) read_body(root.table("fluid", Need::required), fluid_keys(), spec.fluid);
  if (spec.solid.present) read_body(root.table("solid", Need::required), solid_keys(), spec.solid);
  for (int k = 0; k < root.count_tables("boundary"); ++k)
    spec.boundaries.push_back(read_boundary(root.table_at("boundary", k)));
  if (spec.heartbeat) check_heartbeat(spec);
  read_table(root.table("solver", Need::optional), solver_keys(), spec.solver);
  read_table(root.table("output", Need::optional), output_keys(), spec.output);
  for (int k = 0; k < root.count_tables("probe"); ++k)
    read_table(root.table_at("probe", k), probe_keys(), spec.probes.emplace_back());
  return spec;
}

}  // namespace thetafsi
