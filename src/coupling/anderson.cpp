#include "coupling/anderson.hpp"

#include "kernels/vector.hpp"

namespace thetafsi {

Anderson::Anderson(Input<float> weights, int capacity)
    : history_("Anderson", weights, capacity),
      residual_("Anderson::residual", weights.size()),
      last_residual_("Anderson::last_residual", weights.size()),
      last_image_("Anderson::last_image", weights.size()) {}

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
    history_.add(last_residual_, last_image_);
  }
  copy(image, last_image_);
  has_last_ = true;
}

void Anderson::propose(Span<double> x) {
  copy(last_image_, x);
  history_.add_solution_changes(-1, history_.fit(residual_), x);
}

}  // namespace thetafsi
