#pragma once

#include "coupling/coupled_system.hpp"
#include "coupling/coupling_scheme.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// Solves the CoupledSystem by flexible GMRES. A mesh that moves is placed by the wall's velocity,
/// and the system is solved again, until placing it anew leaves the residual within the tolerance.
class Monolithic final : public CouplingScheme {
 public:
  explicit Monolithic(CoupledState& state);

  std::optional<StepResult> take(const Step& step, const Acceptance& stands) override;
  void serialize(Archive& archive) override { solver_->serialize(archive); }

 private:
  [[nodiscard]] std::unique_ptr<Solver> make_solver();
  Effort solve();
  void move_mesh();
  /// On the mesh as it is. Returns false if the unknowns were a solution already.
  bool improve(int& iterations);
  /// What the residual is measured against, and what it must reach.
  [[nodiscard]] double scale_of_solution() const;
  [[nodiscard]] double target() const;

  CoupledState& state_;
  const Field& solid_;
  const Field& fluid_;
  const Interface& interface_;
  CoupledSystem system_;
  Array<double> x_;
  Array<double> right_side_;
  Array<double> on_interface_;
  /// The wall's weights for residuals, on the interface.
  Array<float> wall_weights_;
  Space wall_forces_;
  std::unique_ptr<Solver> solver_;
  bool has_weights_ = false;
};

}  // namespace thetafsi
