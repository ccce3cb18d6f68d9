#pragma once

#include "linalg/linear_system.hpp"

namespace thetafsi {

/// An approximate inverse with the diagonal that goes with it, and what it is, for the user.
struct Approximation {
  LinearMap inverse;
  std::vector<double> diagonal;
  std::string description;
};

}  // namespace thetafsi
