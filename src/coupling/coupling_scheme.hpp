#pragma once

#include "coupling/coupled_state.hpp"

namespace thetafsi {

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

struct StepResult {
  Effort effort;
  EnergyBalance balance;
};

/// Looks at the solution at t^{n+theta}, and says whether the step stands.
using Acceptance = std::function<bool()>;

/// A way to take a step of the theta method.
class CouplingScheme {
 public:
  CouplingScheme() = default;
  CouplingScheme(const CouplingScheme&) = delete;
  CouplingScheme& operator=(const CouplingScheme&) = delete;
  virtual ~CouplingScheme() = default;

  /// If the step does not stand, or a solve fails, the state stays as it was.
  virtual std::optional<StepResult> take(const Step& step, const Acceptance& stands) = 0;

  /// What it has learnt in earlier steps, which shapes the last bits of later ones.
  virtual void serialize(Archive& archive) = 0;
};

}  // namespace thetafsi
