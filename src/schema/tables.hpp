#pragma once

// The keys of each table of a case file.

#include "io/case/key.hpp"

namespace thetafsi {

/// The file is not needed if each side has its own.
Keys<MeshSpec> mesh_keys(Need file);

/// Those that [fluid] and [solid] share, and the others of each.
Keys<BodySpec> body_keys();
Keys<FluidSpec> fluid_keys();
Keys<SolidSpec> solid_keys();

/// The last of the solid's keys, which reads its materials, and their lines in an identity.
Key<SolidSpec> materials_key();
void record_materials(const SolidSpec& solid, Identity& identity);
/// The keys of a material, and those that a law takes.
std::vector<std::string> material_key_names();
std::vector<std::string> key_names_of_law(int law);

/// The period's default is the one that the spec already holds, if any.
Keys<HeartbeatSpec> heartbeat_keys();
/// The longest period that the case's inflows state; zero if none does.
double inflow_period(KeyReader root);
/// After the boundaries are read: throws an input error if they do not suit the heartbeat.
void check_heartbeat(const CaseSpec& spec);

Keys<CouplingSpec> coupling_keys();
Keys<TimeSpec> time_keys();
Keys<SolverSpec> solver_keys();
Keys<OutputSpec> output_keys();

/// Those of every boundary, and those of one type.
Keys<BoundarySpec> common_boundary_keys();
Keys<BoundarySpec> keys_of(const BoundaryType& type);
/// The common ones, and then those of all types, each once.
std::vector<std::string> all_boundary_key_names();

Keys<ProbeSpec> probe_keys();

}  // namespace thetafsi
