#pragma once

#include "field/field.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// One side of the coupled problem, as a time step sees it: the fluid or the wall.
class SubProblem {
 public:
  SubProblem() = default;
  SubProblem(const SubProblem&) = delete;
  SubProblem& operator=(const SubProblem&) = delete;
  virtual ~SubProblem() = default;

  [[nodiscard]] virtual Field& field() = 0;
  [[nodiscard]] virtual const Field& field() const = 0;
  /// The reference stays valid, and is always to the one for the current step.
  [[nodiscard]] virtual const Preconditioner& preconditioner() const = 0;

  /// Sets the system and its preconditioner. Until it is finished, a step may be begun anew.
  virtual void begin_step(const Step& step) = 0;
  /// Sets the unknowns to a guess for the time `ahead` after the step's start.
  virtual void predict(double ahead) = 0;
  /// Throws a solve error if the step's end would invert a cell.
  virtual void check_end() const = 0;
  /// Takes the unknowns to the end of the step, which becomes the state.
  virtual EnergyBalance extrapolate() = 0;

  /// The state between steps; and what the preconditioner was made for.
  virtual void serialize(Archive& archive) = 0;
  virtual void serialize_preconditioner(Archive& archive) = 0;
};

}  // namespace thetafsi
