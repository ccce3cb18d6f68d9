#pragma once

#include "linalg/linear_map.hpp"

namespace thetafsi {

/// An approximate inverse of a Jacobian.
struct Preconditioner {
  LinearMap apply;
  /// Of the matrix that it stands for.
  std::vector<double> diagonal{};
  /// For the user.
  std::string description{};
  /// If there is one, it is called before each Krylov solve, to follow the last linearisation.
  std::function<void()> update{};
  /// A warm start would then gain little, and make each solve depend on those before it.
  bool is_nearly_exact = false;
  /// If there is one, it may be called before `update`, at the same point. It asks the device for
  /// what that will need, so that the answer comes with a wait of the solver's own.
  std::function<void()> look_ahead{};
};

}  // namespace thetafsi
