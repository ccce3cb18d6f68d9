#include "solvers/anderson.hpp"

#include "kernels/algebra/vector.hpp"

namespace thetafsi {

Anderson::Anderson(const Space& space, int capacity)
    : space_(space),
      history_("Anderson", space, capacity),
      residual_("Anderson::residual", space.size()),
      last_residual_("Anderson::last_residual", space.size()),
      last_image_("Anderson::last_image", space.size()),
      narrow_residual_("Anderson::narrow_residual", space.size()),
      correction_("Anderson::correction", space.size()),
      size_("Anderson::size") {}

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
  space_.residual_norm(residual_, size_);
  narrow(size_.inverse(), residual_, narrow_residual_);
  if (history_.respond(narrow_residual_, correction_)) add_widened(-size_.value(), correction_, x);
}

}  // namespace thetafsi
