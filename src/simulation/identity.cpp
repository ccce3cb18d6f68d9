#include "simulation/identity.hpp"

#include <sstream>

#include "core/errors.hpp"
#include "post/probe_plan.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

void record_boundary(const Problem& problem, int index, double t, Identity& identity) {
  const BoundarySpec& boundary = problem.spec.boundaries[index];
  const std::string table = fmt::format("boundary[{}]", index);
  record_keys(table, common_boundary_keys(), boundary, t, identity);
  const std::vector<int> in_fluid = problem.conditions.fluid.faces_of(index);
  const std::vector<int> in_solid = problem.conditions.solid.faces_of(index);
  identity.emplace_back(table + ".on", fmt::format("{} faces with the checksums {} and {}",
                                                   in_fluid.size() + in_solid.size(),
                                                   digest(in_fluid), digest(in_solid)));
  record_keys(table, keys_of(*boundary.type), boundary, t, identity);
  // Format 1 has this line even for a type without a value.
  if (boundary.type->keys == nullptr) identity.emplace_back(table + ".value", "0");
}

void record_probe(const Problem& problem, int index, double t, Identity& identity) {
  const ProbeSpec& probe = problem.spec.probes[index];
  const std::string table = fmt::format("probe[{}]", index);
  std::vector<int> faces;
  if (probe.is_on_faces()) faces = faces_of(problem, probe);
  std::vector<double> place{1.0 * probe.points};
  for (const auto& point : probe.positions) place.insert(place.end(), point.begin(), point.end());
  identity.emplace_back(table, fmt::format("a {} probe with the checksums {:08x}, {} and {}",
                                           probe_field_names[static_cast<int>(probe.field)],
                                           checksum(probe.name), digest(place), digest(faces)));
  record_keys(table, probe_keys(), probe, t, identity);
}

/// In the order in which a difference is best explained.
Identity identity_of(const Problem& problem, double t) {
  const CaseSpec& spec = problem.spec;
  Identity identity;
  if (spec.units != Units::unknown)
    identity.emplace_back("units", units_names[static_cast<int>(spec.units)]);
  record_keys("mesh", mesh_keys(Need::optional), spec.mesh, t, identity);
  for (const Side side : both_sides) {
    if (!spec.body(side).present) continue;
    const Region& region = problem.domain.regions[side];
    identity.emplace_back(std::string("the mesh of the ") + name_of(side),
                          fmt::format("{} cells with the checksums {} and {}", region.cell_count(),
                                      digest(region.cell_nodes), digest(region.points)));
    record_keys(name_of(side), body_keys(), spec.body(side), t, identity);
  }
  // Format 1 has these even for a side that the case lacks.
  record_keys("fluid", fluid_keys(), spec.fluid, t, identity);
  record_keys("solid", solid_keys(), spec.solid, t, identity);
  record_materials(spec.solid, identity);
  for (int k = 0; k < length(problem.wall.blocks); ++k) {
    if (const int index = problem.wall.materials[k]; index >= 0) {
      identity.emplace_back(fmt::format("solid.material[{}].region", index),
                            "cells with the checksum " + digest(problem.wall.blocks[k].cells));
    }
  }
  if (spec.heartbeat) record_keys("heartbeat", heartbeat_keys(), *spec.heartbeat, t, identity);
  record_keys("time", time_keys(), spec.time, t, identity);
  record_keys("coupling", coupling_keys(), spec.coupling, t, identity);
  record_keys("solver", solver_keys(), spec.solver, t, identity);
  record_keys("output", output_keys(), spec.output, t, identity);
  for (int index = 0; index < length(spec.boundaries); ++index)
    record_boundary(problem, index, t, identity);
  for (int index = 0; index < length(spec.probes); ++index)
    record_probe(problem, index, t, identity);
  return identity;
}

}  // namespace

void write_identity(Archive& archive, const Problem& problem, double t) {
  std::string text;
  for (const auto& [key, value] : identity_of(problem, t))
    text += fmt::format("{}\t{}\n", key, value);
  archive.numbers("time", t);
  archive.serialize("case", text);
}

double require_same_identity(CheckpointReader& checkpoint, const Problem& problem) {
  double t = 0;
  std::string text;
  checkpoint.numbers("time", t);
  checkpoint.require(t >= 0, "time");
  checkpoint.serialize("case", text);
  std::map<std::string, std::string> stored;
  std::istringstream lines(text);
  for (std::string key; std::getline(lines, key, '\t');) std::getline(lines, stored[key]);

  const auto differs = [&](const std::string& key, const std::string& then,
                           const std::string& now) {
    return input_error(
        "the checkpoint {} is from another case: {} was {:.200}, and is now {:.200}; undo that, or "
        "start anew with another --out or with --overwrite",
        checkpoint.file(), key, then.empty() ? "not there" : then, now);
  };
  for (const auto& [key, value] : identity_of(problem, t)) {
    if (stored[key] != value) throw differs(key, stored[key], value);
    stored.erase(key);
  }
  if (!stored.empty()) throw differs(stored.begin()->first, stored.begin()->second, "gone");
  return t;
}

void require_same_on_all(const Ranks& ranks, const Problem& problem,
                         const std::filesystem::path& output) {
  if (!ranks.are_several()) return;
  // The case's text has what a restart may change, and the identity has what is in its files.
  std::string own = fmt::format("the output folder {}\n{}\n", output.string(), problem.spec.text);
  for (const auto& [key, value] : identity_of(problem, problem.spec.time.end))
    own += fmt::format("{}: {}\n", key, value);
  std::string first = own;
  ranks.broadcast(first);
  ranks.together([&] {
    if (own == first) return;
    const auto same = std::mismatch(own.begin(), own.end(), first.begin(), first.end()).first;
    const auto start =
        std::find(std::make_reverse_iterator(same), own.rend(), '\n').base() - own.begin();
    const auto line = [start](const std::string& text) {
      return text.substr(start, text.find('\n', start) - start);
    };
    throw input_error(
        "rank {} has `{:.200}` where the first has `{:.200}`; all ranks need the same case, files "
        "and options",
        ranks.rank(), line(own), line(first));
  });
}

}  // namespace thetafsi
