#pragma once

#include "kernels/laws/wall_law.hpp"

namespace thetafsi::cell {

/// Stands for a law, whatever its type of number.
template <template <class> class Law>
struct LawTag {
  template <class Number>
  using For = Law<Number>;
};

/// Turns a law's number, which is known at run time, into its type.
template <template <class> class... Laws>
struct LawList {
  static std::vector<std::string> names() { return {Laws<double>::name...}; }

  /// Calls `task` with the law's LawTag.
  template <class Task>
  static void with_tag(int law, const Task& task) {
    int index = 0;
    ((index++ == law ? task(LawTag<Laws>()) : void()), ...);
  }

  /// Calls `task` with the material's law for doubles.
  template <class Task>
  static void with_law(const Material& material, const Task& task) {
    int index = 0;
    ((index++ == material.law ? task(Laws<double>(material.moduli)) : void()), ...);
  }
};

}  // namespace thetafsi::cell
