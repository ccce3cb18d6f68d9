#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// For a case that states its units: a note on each size that no human's vessel has.
std::vector<std::string> notes_on_plausibility(const Problem& problem);

}  // namespace thetafsi
