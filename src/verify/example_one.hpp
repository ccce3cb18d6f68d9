#pragma once

// Runs of the paper's Example 1. The "reference" figures that its studies are checked against come
// from an independent code, and `reference/run` prints them.

#include "verify/manufactured.hpp"

namespace thetafsi::example_one {

constexpr int levels = 4;
using Rates = std::array<double, levels - 1>;

/// From one level of refinement to the next.
enum class Tolerance { fixed, halved };

struct Setting {
  /// Without it, alpha_opt.
  std::optional<double> alpha = 100;
  double tolerance = 1e-4;
  Tolerance on_refinement = Tolerance::fixed;
  double theta = 0.5;
  Scheme scheme = Scheme::robin;
  Criterion criterion = Criterion::increment;
  double fluid_density = 1;
  double solid_density = 1;
};

struct Result {
  Manufactured::Errors errors;
  double sub_iterations;
  /// The fluid's, at the end.
  std::vector<double> velocity;
  /// Of that velocity from the one that `solve` was given, relative and in L2.
  double distance;
};

/// `other_velocity` is that of another run on the same mesh, or empty.
Result solve(const Setting& setting, double step, int cells,
             const std::vector<double>& other_velocity = {});

/// The paper's refinement in step and mesh together.
struct Series {
  /// With `other`, each level is compared with the same level of that series.
  explicit Series(Setting setting, const Series* other = nullptr);

  [[nodiscard]] Rates rates(int field) const;

  std::vector<double> steps;
  /// Of eta, xi and u.
  std::array<std::vector<double>, 3> errors;
  std::vector<double> sub_iterations;
  std::vector<std::vector<double>> velocities;
  std::vector<double> distances;
};

inline const std::array<std::string, 3> field_names{"eta", "xi", "u"};

}  // namespace thetafsi::example_one
