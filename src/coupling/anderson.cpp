#include "coupling/anderson.hpp"

#include "kernels/algebra/vector.hpp"

namespace thetafsi {

Anderson::Anderson(Input<float> weights, int capacity)
    : weights_(weights),
      history_("Anderson", weights, capacity),
      residual_("Anderson::residual", weights.size()),
      last_residual_("Anderson::last_residual", weights.size()),
      last_image_("Anderson::last_image", weights.size()),
      narrow_residual_("Anderson::narrow_residual", weights.size()),
      correction_("Anderson::correction", weights.size()) {}

void Anderson::begin_step() {
  history_.age();
  has_last_ = false;
}

void Anderson::observe(Input<double> x, Input<double> image) {
  std::swap(residual_, last_residual_);
  combine(1, image, -1, x, residual_);
  if (has_last_) {
    combine(1, residual_, -1, last_residual_, last_residual_);
    combine(1, image, -1, last_image_, last_image_);
    history_.add<double>(last_residual_, last_image_);
  }
  copy(image, last_image_);
  has_last_ = true;
}

void Anderson::propose(Span<double> x) {
  copy(last_image_, x);
  const double size = norm(weights_, residual_);
  if (!(size > 0)) return;
  narrow(1 / size, residual_, narrow_residual_);
  if (history_.respond(narrow_residual_, correction_)) add_widened(-size, correction_, x);
}

}  // namespace thetafsi
