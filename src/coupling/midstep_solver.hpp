#pragma once

#include "coupling/interface.hpp"
#include "coupling/phase_clock.hpp"
#include "fluid/fluid.hpp"
#include "solid/solid.hpp"

namespace thetafsi {

/// What every scheme is composed from.
struct Parts {
  const CaseSpec& spec;
  Fluid& fluid;
  Solid& solid;
  Interface& interface;
  PhaseClock& clock;
  /// Whether the sides' preconditioners are exact.
  bool factorized;
};

/// Krylov iterations over some solves.
struct IterationCount {
  long solves = 0;
  long total = 0;
  int most = 0;

  void add(int iterations) { add({1, iterations, iterations}); }
  void add(const IterationCount& other) {
    solves += other.solves;
    total += other.total;
    most = std::max(most, other.most);
  }
  [[nodiscard]] double mean() const {
    return solves > 0 ? static_cast<double>(total) / static_cast<double>(solves) : 0;
  }
};

struct Effort {
  int sub_iterations = 0;
  IterationCount fluid;
  IterationCount solid;
  /// What the stopping criterion compared with the tolerance at the end.
  double residual = 0;
};

/// Solves the coupled backward Euler problem for t^{n+theta}, from the guesses in the two sides'
/// unknowns and the interface's traction, and leaves the solution there.
class MidstepSolver {
 public:
  MidstepSolver() = default;
  MidstepSolver(const MidstepSolver&) = delete;
  MidstepSolver& operator=(const MidstepSolver&) = delete;
  virtual ~MidstepSolver() = default;

  /// `matrix_changed`: the step differs in size or theta from the one before.
  virtual Effort solve(const Step& step, bool matrix_changed) = 0;

  /// What it has learnt in earlier steps, which shapes the last bits of later ones.
  virtual void serialize(Archive& archive) = 0;
};

}  // namespace thetafsi
