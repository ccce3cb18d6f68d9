#pragma once

#include "mesh/connected_parts.hpp"
#include "problem/inlet_profile.hpp"
#include "problem/split.hpp"
#include "problem/wall_model.hpp"

namespace thetafsi {

/// A case laid on its mesh and checked against it. All of it is on the host.
struct Problem {
  Problem(CaseSpec case_spec, Mesh case_mesh);
  /// This rank's part of a problem, without its mesh. All ranks must call it.
  Problem(const std::shared_ptr<const Problem>& whole_problem, const Ranks& ranks);

  /// The problem that this is a part of, or itself. After set-up, only the first rank has it.
  [[nodiscard]] const Problem& whole() const;
  /// Those of the whole.
  [[nodiscard]] int unknowns() const { return whole_unknowns_.value_or(domain.unknowns()); }

  /// What a boundary prescribes at time t, at its prescribed nodes on this side.
  [[nodiscard]] std::vector<double> prescribed(Side side, int boundary, double t) const;

  /// Null for a face of the interface, or a free face of the solid.
  [[nodiscard]] const BoundarySpec* boundary_at(Side side, int face) const;

  /// Whether a face of the fluid is open, or lies on a wall that can move.
  [[nodiscard]] bool gives_way(int fluid_face) const;

  [[nodiscard]] bool has_sealed_part() const;

  CaseSpec spec;
  Mesh mesh;
  Domain domain;
  BothSides<Conditions> conditions;
  /// Without blocks if there is no wall.
  WallModel wall;
  ConnectedParts fluid_parts;
  /// For each of those, whether nothing fixes the level of its pressure: no face gives way.
  std::vector<bool> is_sealed;
  /// By boundary.
  std::map<int, InletProfile> inlets;
  /// Those of the case and of the mesh, and what came up in laying the one on the other.
  std::vector<std::string> notes;
  Split split;

 private:
  std::weak_ptr<const Problem> whole_;
  std::optional<int> whole_unknowns_;
};

}  // namespace thetafsi
