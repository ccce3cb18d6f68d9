#pragma once

#include "problem/conditions.hpp"

namespace thetafsi {

/// The wall's faces on which the blood presses: the interface. A wall without a fluid takes those
/// of a `pressure` boundary, if it has one: that which starts nearest to the imaged pressure, or
/// else that with the largest area. Throws an input error if the imaged pressure has no faces.
std::vector<int> lining_of(const CaseSpec& spec, const Region& wall, const Conditions& conditions);

/// How far a boundary's pressure at this point is from the imaged one, at t = 0 or in the first
/// step.
double distance_from_imaged(const CaseSpec& spec, const BoundarySpec& boundary, const Point& place);

/// Whether a boundary is a pressure and nothing else.
bool is_plain_pressure(const BoundarySpec& boundary);

}  // namespace thetafsi
