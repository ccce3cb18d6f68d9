#pragma once

#include "solvers/response_history.hpp"

namespace thetafsi {

/// Anderson acceleration of a fixed-point iteration x = G(x) on the device. The Jacobian of G is
/// the same in every step of equal size, so the differences from earlier steps stay in use.
class Anderson {
 public:
  /// Residuals are minimised in the space's norm. Keeps a reference to it.
  Anderson(const Space& space, int capacity);

  /// The next pair belongs to another fixed-point problem with the same Jacobian.
  void begin_step();
  /// The Jacobian has changed, or what was learnt of it misleads.
  void forget() { history_.forget(); }
  void forget_earlier_steps() { history_.forget_earlier(); }

  /// Learns from image = G(x).
  void observe(Input<double> x, Input<double> image);

  /// The best next iterate, given all that was observed.
  void propose(Span<double> x);

  /// Between steps.
  void serialize(Archive& archive) { history_.serialize(archive, "memory.anderson"); }

 private:
  const Space& space_;
  ResponseHistory history_;
  Array<double> residual_;
  Array<double> last_residual_;
  Array<double> last_image_;
  Array<float> narrow_residual_;
  Array<float> correction_;
  StoredNorm size_;
  bool has_last_ = false;
};

}  // namespace thetafsi
