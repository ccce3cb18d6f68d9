#pragma once

#include <optional>

#include "coupling/increments.hpp"
#include "coupling/robin_solver.hpp"
#include "solvers/anderson.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi {

/// A velocity and a traction on the interface, end to end in one vector.
struct InterfacePair {
  InterfacePair(const std::string& label, int size)
      : both(label, 2L * size), velocity(both.first(size)), traction(both.after(size)) {}

  Array<double> both;
  Span<double> velocity;
  Span<double> traction;
};

/// What a sub-iteration reads and writes.
struct InterfaceValues {
  explicit InterfaceValues(int size)
      : guess("InterfaceValues::guess", size),
        wall("InterfaceValues::wall", size),
        fluid("InterfaceValues::fluid", size) {}

  /// Of the fluid's values. The sub-iteration starts from it.
  InterfacePair guess;
  /// What the two solves found. The wall's traction is -sigma_S n_S, so at convergence all agree.
  InterfacePair wall;
  InterfacePair fluid;
};

/// Controls the sub-iterations of a step: when they have converged, how accurate their solves must
/// be, and from which guess the next one starts.
class SubIterations {
 public:
  /// Keeps references to all arguments.
  SubIterations(const CoupledState& state, const InterfaceValues& values, RobinSolver& solid,
                RobinSolver& fluid);

  /// After the prediction, which is the first guess.
  void begin_step();
  /// After each sub-iteration. Sets the next guess, and throws a solve error if there is no hope.
  [[nodiscard]] bool have_converged();

  [[nodiscard]] const InnerAccuracy& accuracy() const { return accuracy_; }
  [[nodiscard]] Effort effort() const {
    return {count_, fluid_.iterations(), solid_.iterations(), residual_};
  }

  /// Between steps.
  void serialize(Archive& archive);

 private:
  /// The norms of the difference between two pairs.
  struct Gap {
    /// The larger of the two, each relative to its scale.
    [[nodiscard]] double relative_to(const Interface::Scales& scales) const;

    Deferred velocity;
    Deferred traction;
  };

  void tighten_if_stalled(double change);
  void advance_guess();
  [[nodiscard]] bool meets_tolerance(const Interface::Scales& scales);
  [[nodiscard]] Error failure(const char* how) const;
  [[nodiscard]] Gap gap_between(const InterfacePair& a, const InterfacePair& b) const;
  [[nodiscard]] Interface::Scales scales_of(const InterfacePair& pair) const;
  void set_accuracy(const Interface::Scales& scales, double change);

  const CoupledState& state_;
  const Interface& interface_;
  const CouplingSpec& coupling_;
  bool is_burdened_;
  const InterfaceValues& values_;
  RobinSolver& solid_;
  RobinSolver& fluid_;
  std::optional<Anderson> anderson_;
  std::optional<Increments> increments_;
  InnerAccuracy accuracy_;
  /// Falls below 1 when the iteration stalls, and tightens the inner solves by as much.
  double tightening_ = 1;

  int count_ = 0;
  double residual_ = 0;
  /// The last change of the guess that was at most half of the milestone before it.
  double milestone_ = 0;
  int since_milestone_ = 0;
};

}  // namespace thetafsi
