#pragma once

// Runs of the paper's Example 1. The "reference" figures that its studies are checked against come
// from an independent code, and `reference/run` prints them.

#include "verify/manufactured.hpp"

namespace thetafsi::example_one {

constexpr int levels = 4;
using Rates = std::array<double, levels - 1>;

struct Setting {
  /// Without it, alpha_opt.
  std::optional<double> alpha = 100;
  double tolerance = 1e-4;
  bool halve_tolerance = false;
  double theta = 0.5;
  Scheme scheme = Scheme::robin;
  Criterion criterion = Criterion::increment;
  double fluid_density = 1;
  double solid_density = 1;
};

struct Result {
  Manufactured::Errors errors;
  double sub_iterations;
};

Result solve(const Setting& setting, double step, int cells);

/// The paper's refinement in step and mesh together.
struct Series {
  explicit Series(Setting setting);

  [[nodiscard]] Rates rates(int field) const;

  std::vector<double> steps;
  /// Of eta, xi and u.
  std::array<std::vector<double>, 3> errors;
  std::vector<double> sub_iterations;
};

inline const std::array<std::string, 3> field_names{"eta", "xi", "u"};

}  // namespace thetafsi::example_one
