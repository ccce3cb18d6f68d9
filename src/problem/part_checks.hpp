#pragma once

// What must hold, or deserves a note, for each connected part of a region by itself.

#include "problem/problem.hpp"

namespace thetafsi {

/// For each of these parts of the fluid, whether it has neither an open boundary nor a wall that
/// gives.
std::vector<bool> find_sealed_parts(const Problem& problem, const ConnectedParts& parts);

/// Throws an input error if more flows into a sealed part than out of it, or less.
void require_balanced_flows(const Problem& problem);

/// Names the sealed parts among several, and parts of the wall that nothing reaches.
std::vector<std::string> notes_on_parts(const Problem& problem);

}  // namespace thetafsi
