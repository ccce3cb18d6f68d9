#pragma once

#include "physics/conditions.hpp"

namespace thetafsi {

/// A case laid on its mesh and checked against it. All of it is on the host.
struct Problem {
  Problem(CaseSpec case_spec, Mesh case_mesh);

  [[nodiscard]] const BodySpec& body(Side side) const {
    return side == Side::fluid ? static_cast<const BodySpec&>(spec.fluid) : spec.solid;
  }

  CaseSpec spec;
  Mesh mesh;
  Domain domain;
  BothSides<Conditions> conditions;
};

}  // namespace thetafsi
