#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// A note for each group in the list of a boundary or a probe that gives it no face.
std::vector<std::string> notes_on_idle_groups(const Problem& problem);

}  // namespace thetafsi
