#pragma once

#include "kernels/laws/wall_law.hpp"

namespace thetafsi::cell {

/// Turns a law's number, which is known at run time, into its type.
template <template <class> class... Laws>
struct LawList {
  static std::vector<std::string> names() { return {Laws<double>::name...}; }

  /// Calls `task` with the material's law, in the precision Real.
  template <class Real, class Task>
  static void with_law(const Material& material, const Task& task) {
    int index = 0;
    ((index++ == material.law ? task(Laws<Real>(material.moduli)) : void()), ...);
  }
};

}  // namespace thetafsi::cell
