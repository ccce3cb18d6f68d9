#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// A note if the fluid starts at a pressure that the wall is far from bearing in the shape of its
/// mesh.
std::vector<std::string> notes_on_balance(const Problem& problem);

}  // namespace thetafsi
