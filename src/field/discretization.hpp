#pragma once

#include "core/step.hpp"
#include "field/geometry.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "linalg/space.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// What the terms of one field share. Each keeps a reference to it.
struct Discretization {
  Discretization(const Problem& own_problem, Side own_side);
  Discretization(const Discretization&) = delete;
  Discretization& operator=(const Discretization&) = delete;

  /// The linear operators in single precision, for a Jacobian.
  [[nodiscard]] CellOperators<float> narrow_operators() const;

  /// The velocity that carries the flow x through the mesh: u - w, or -w in Stokes flow. It is
  /// valid until the next call.
  [[nodiscard]] Input<double> convective_velocity(Input<double> x) const;

  const Problem& problem;
  Side side;
  const Region& region;
  const Conditions& conditions;
  const RegionSplit& split;
  Space space;
  /// On the undeformed cells. The second takes them all as straight, for preconditioners.
  CellOperators<double> operators;
  CellOperators<float> straight_operators;
  Geometry geometry;
  /// The one that is being taken.
  Step step;
  /// A vector of the space, for use within one call.
  Array<double> scratch;

 private:
  Discretization(const Problem& own_problem, Side own_side, const CellTable& table);

  Array<double> convective_velocity_;
};

}  // namespace thetafsi
