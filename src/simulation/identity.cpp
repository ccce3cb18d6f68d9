#include "simulation/identity.hpp"

#include <fmt/ranges.h>

#include <sstream>

#include "core/errors.hpp"
#include "post/probe_plan.hpp"

namespace thetafsi {
namespace {

/// Keys and texts, in the order in which a difference is best explained. These texts are part of
/// the checkpoint format. A key that a later release adds must be left out at its default.
using Identity = std::vector<std::pair<std::string, std::string>>;

template <class T>
std::string digest(const std::vector<T>& values) {
  return fmt::format("{:08x}", checksum(bytes_of(values)));
}

/// A table that does not repeat may grow after t.
std::string text_of(const Value& value, double t) {
  if (const Waveform* table = value.table()) {
    std::vector<double> rows{table->period};
    for (int k = 0; k < length(table->times) && (table->period > 0 || table->times[k] <= t); ++k) {
      rows.insert(rows.end(), {table->times[k], table->values[k]});
    }
    return "a table with the checksum " + digest(rows);
  }
  std::string text =
      value.expression().empty() ? fmt::format("{}", value.at(0)) : value.expression();
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return c <= ' '; }), text.end());
  return text;
}

std::string text_of(const VectorSpec& vector, double t) {
  std::vector<std::string> parts;
  for (const Value& value : vector.components) parts.push_back(text_of(value, t));
  if (std::count(parts.begin(), parts.end(), "0") == length(parts)) return "0";
  return fmt::format("{}", fmt::join(parts, ", "));
}

void add_boundary(const Problem& problem, int index, double t, Identity& identity) {
  const BoundarySpec& boundary = problem.spec.boundaries[index];
  const auto add = [&](const char* key, const auto& value) {
    identity.emplace_back(fmt::format("boundary[{}].{}", index, key), fmt::format("{}", value));
  };
  const BoundaryType type = boundary.holds_still() ? BoundaryType::fixed : boundary.type;
  add("type", boundary_type_names[static_cast<int>(type)]);
  const BothSides<std::vector<int>> faces{problem.conditions.fluid.faces_of(index),
                                          problem.conditions.solid.faces_of(index)};
  add("on",
      fmt::format("{} faces with the checksums {} and {}", faces.fluid.size() + faces.solid.size(),
                  digest(faces.fluid), digest(faces.solid)));
  const bool is_support = type == BoundaryType::support;
  add(boundary.is_outlet() ? "distal_pressure" : (is_support ? "pressure" : "value"),
      text_of(boundary.value, t));
  if (boundary.backflow != 1) add("backflow", boundary.backflow);
  if (type == BoundaryType::flow_rate) {
    add("profile", profile_names[static_cast<int>(boundary.profile)]);
    add("period", boundary.period);
  } else if (type == BoundaryType::resistance) {
    add("resistance", boundary.outlet.proximal_resistance);
  } else if (type == BoundaryType::windkessel) {
    add("proximal_resistance", boundary.outlet.proximal_resistance);
    add("capacitance", boundary.outlet.capacitance);
    add("distal_resistance", boundary.outlet.distal_resistance);
    add("initial_pressure", boundary.outlet.initial_pressure);
  } else if (is_support) {
    add("stiffness", boundary.stiffness);
    add("damping", boundary.damping);
  }
}

Identity identity_of(const Problem& problem, double t) {
  const CaseSpec& spec = problem.spec;
  Identity identity;
  const auto add = [&identity](const std::string& key, const auto& value) {
    identity.emplace_back(key, fmt::format("{}", value));
  };
  for (const Side side : both_sides) {
    const BodySpec& body = spec.body(side);
    if (!body.present) continue;
    const Region& region = problem.domain.regions[side];
    const std::string name = name_of(side);
    add("the mesh of the " + name,
        fmt::format("{} cells with the checksums {} and {}", region.cell_count(),
                    digest(region.cell_nodes), digest(region.points)));
    add(name + ".density", body.density);
    add(name + ".body_force", text_of(body.body_force, t));
    add(name + ".initial_velocity", text_of(body.initial_velocity, t));
  }
  if (spec.fluid.convects()) add("fluid.model", fluid_model_names.back());
  if (spec.fluid.moving_domain) add("fluid.moving_domain", true);
  if (!spec.solid.is_linear()) add("solid.model", wall_law_names()[spec.solid.material.law]);
  if (spec.time.adaptive) add("time.adaptive", true);
  add("fluid.viscosity", spec.fluid.viscosity);
  add("the solid's shear modulus (solid.young_modulus, poisson_ratio or shear_modulus)",
      spec.solid.material.moduli.shear);
  add("solid.lame_lambda", spec.solid.material.moduli.lame_lambda);
  add("solid.spring", spec.solid.spring);
  add("solid.initial_displacement", text_of(spec.solid.initial_displacement, t));
  for (int index = 0; index < length(spec.boundaries); ++index)
    add_boundary(problem, index, t, identity);

  for (int index = 0; index < length(spec.probes); ++index) {
    const ProbeSpec& probe = spec.probes[index];
    std::vector<int> faces;
    if (probe.is_on_faces()) faces = faces_of(problem, probe);
    std::vector<double> place{1.0 * probe.points};
    for (const auto& point : probe.positions) place.insert(place.end(), point.begin(), point.end());
    add(fmt::format("probe[{}]", index),
        fmt::format("a {} probe with the checksums {:08x}, {} and {}",
                    probe_field_names[static_cast<int>(probe.field)], checksum(probe.name),
                    digest(place), digest(faces)));
  }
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

}  // namespace thetafsi
