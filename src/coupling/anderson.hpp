#pragma once

#include <deque>
#include <vector>

#include "kernels/array.hpp"

namespace thetafsi {

/// Anderson acceleration of a fixed-point iteration x = G(x) on the device.
///
/// The Jacobian of G is the same in every step of equal size, so the differences from earlier
/// steps stay in use. Inexact inner solves make them slightly inconsistent; a filter drops each
/// that the newer ones nearly span, which is where that noise would be amplified (the QR1 filter
/// of Haelterman et al., 2016).
class Anderson {
 public:
  /// Residuals are minimised in the norm that `weights` define.
  Anderson(Input<float> weights, int capacity);

  /// The next pair belongs to another fixed-point problem with the same Jacobian.
  void begin_step();
  /// The Jacobian has changed, or what was learnt of it misleads.
  void forget();
  void forget_earlier_steps();

  /// Learns from image = G(x).
  void observe(Input<double> x, Input<double> image);

  /// The best next iterate, given all that was observed.
  void propose(Span<double> x);

 private:
  struct Column {
    int slot;
    int step;
  };

  void add_column(Input<double> image);
  /// The triangular factor R of the columns, newest first, by rows of R'. Drops filtered columns.
  std::vector<std::vector<double>> filtered_factor();
  [[nodiscard]] int slots_in_use() const;

  Input<float> weights_;
  /// Differences of residuals, of norm 1, and the differences of images that go with them.
  Columns<float> residual_changes_;
  Columns<float> image_changes_;
  Array<double> residual_;
  Array<double> last_residual_;
  Array<double> last_image_;
  std::deque<Column> columns_;
  /// Inner products of the residual changes, by slot.
  std::vector<std::vector<double>> gram_;
  int step_ = 0;
  bool has_last_ = false;
};

}  // namespace thetafsi
