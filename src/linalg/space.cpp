#include "linalg/space.hpp"

#include "kernels/algebra/inner_products.hpp"

namespace thetafsi {

Space::Space(int velocity_size, int pressure_size, const NodeProjectors& constraints)
    : velocity_size_(velocity_size),
      size_(velocity_size + pressure_size),
      projection_(constraints),
      narrow_projection_(constraints) {}

void Space::constrain(Span<double> x) const {
  if (projection_) projection_->apply(x);
}

void Space::constrain(Span<float> x) const {
  if (narrow_projection_) narrow_projection_->apply(x);
}

void Space::constrain_sliding_nodes(Span<double> x) const {
  if (projection_) projection_->apply_to_sliding(x);
}

void Space::set_diagonal(Input<float> diagonal, Input<float> inverse) {
  diagonal_ = diagonal;
  inverse_diagonal_ = inverse;
}

double Space::dot(Input<double> x, Input<double> y) const {
  return thetafsi::dot(x, y);
}

double Space::solution_norm(Input<double> x) const {
  return norm(diagonal_, x);
}

double Space::residual_norm(Input<double> r) const {
  return norm(inverse_diagonal_, r);
}

double Space::dot(Input<float> x, Input<float> y) const {
  return thetafsi::dot(x, y);
}

double Space::solution_norm(Input<float> x) const {
  return norm(diagonal_, x);
}

double Space::residual_norm(Input<float> r) const {
  return norm(inverse_diagonal_, r);
}

double Space::residual_norm(Input<double> b, Input<double> y) const {
  return distance(inverse_diagonal_, b, y);
}

void Space::residual_dots(Input<float> columns, Input<float> r, double* products) const {
  column_dots(columns, inverse_diagonal_, r, products);
}

double Space::descend(double a, Input<float> p, Input<float> ap, Span<float> x,
                      Span<float> r) const {
  return conjugate_gradient_update(a, p, ap, inverse_diagonal_, x, r);
}

}  // namespace thetafsi
