#pragma once

#include <optional>

#include "coupling/anderson.hpp"
#include "coupling/increments.hpp"
#include "coupling/robin_solver.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi {

/// The Robin coefficient in the wall's matrix.
inline double solid_robin(Scheme scheme, double alpha) {
  return scheme == Scheme::robin_neumann ? 0 : alpha;
}

/// The schemes that solve the wall and the fluid in turn: Algorithms 1 and 2, a single pass,
/// Robin-Neumann and Robin-Robin. They iterate on the fluid's velocity and traction on the
/// interface, and differ only in the data that each side is given.
class Partitioned final : public MidstepSolver {
 public:
  explicit Partitioned(const Parts& parts);

  Effort solve(const Step& step, bool matrix_changed) override;
  void serialize(Archive& archive) override;

 private:
  void begin_step(const Step& step, bool matrix_changed);
  /// One sub-iteration, from `iterate_` to `image_`.
  void sweep(const InnerAccuracy& accuracy, Effort& effort);
  void advance_iterate();
  [[nodiscard]] bool has_converged(double residual, const Interface::Scales& scales,
                                   const InnerAccuracy& accuracy) const;
  [[nodiscard]] Error failure(const char* how, const Effort& effort) const;
  /// The larger of a change's velocity and traction, each relative to its scale.
  [[nodiscard]] double relative_size(Span<double> change, const Interface::Scales& scales) const;
  /// The larger of the relative velocity jump and the relative traction imbalance.
  [[nodiscard]] double interface_residual(const Interface::Scales& scales) const;
  [[nodiscard]] Interface::Scales scales_of(Span<double> state) const;
  [[nodiscard]] InnerAccuracy accuracy_for(const Interface::Scales& scales,
                                           double coupling_residual) const;

  Parts parts_;
  const CouplingSpec& coupling_;
  int size_;
  RobinSolver solid_;
  RobinSolver fluid_;
  /// The velocity, then the traction.
  Array<double> iterate_;
  Array<double> image_;
  Array<double> solid_velocity_;
  /// -sigma_S n_S, from the wall's Robin condition.
  Array<double> solid_traction_;
  Array<double> work_;
  std::optional<Anderson> anderson_;
  std::optional<Increments> increments_;
  /// Falls below 1 when the iteration stalls, and tightens the inner solves by as much.
  double tightening_ = 1;
};

}  // namespace thetafsi
