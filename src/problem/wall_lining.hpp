#pragma once

#include "problem/conditions.hpp"

namespace thetafsi {

/// The wall's faces on which the blood presses: the interface. A wall without one takes those of a
/// `pressure` boundary: the one that starts nearest to the imaged pressure, or else the largest.
/// Throws an input error if the imaged pressure has no faces.
std::vector<int> lining_of(const CaseSpec& spec, const Region& wall, const Conditions& conditions);

/// Whether a boundary is a pressure and nothing else.
bool is_plain_pressure(const BoundarySpec& boundary);

}  // namespace thetafsi
