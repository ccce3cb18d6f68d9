#include "linalg/space.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {

Space::Space(int size, Sharing sharing)
    : sharing_(std::move(sharing)), velocity_size_(size), size_(size) {
  if (!sharing_.is_split()) return;
  owned_ = Array<float>("Space::owned", size);
  fill(owned_, 1);
  sharing_.share<float>(owned_);
}

Space::Space(int velocity_size, int pressure_size, const NodeProjectors& constraints,
             Sharing sharing)
    : Space(velocity_size + pressure_size, std::move(sharing)) {
  velocity_size_ = velocity_size;
  projection_.emplace(constraints);
  narrow_projection_.emplace(constraints);
}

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
  solution_weights_ = diagonal_ = diagonal;
  residual_weights_ = inverse_diagonal_ = inverse;
  if (!sharing_.is_split()) return;
  if (owned_weights_.count() != 2L * size_)
    owned_weights_ = Array<float>("Space::owned_weights", 2L * size_);
  solution_weights_ = owned_weights_.first(size_);
  residual_weights_ = owned_weights_.after(size_);
  multiply_add<float>(1, owned_, diagonal, 0, diagonal, owned_weights_.first(size_));
  multiply_add<float>(1, owned_, inverse, 0, inverse, owned_weights_.after(size_));
}

Deferred Space::of_all(const Deferred& norm) const {
  if (!sharing_.is_split()) return norm;
  return root_of(ranks().sum(norm * norm));
}

void Space::of_all(const StoredNorm& norm) const {
  if (!sharing_.is_split()) return;
  const double whole = of_all(fetch(norm.numbers()));
  assign({whole, whole > 0 ? 1 / whole : 0}, norm.numbers());
}

Deferred Space::share_of_dot(Input<double> x, Input<double> forces) {
  return thetafsi::dot(x, forces);
}

Deferred Space::dot(Input<double> x, Input<double> y) const {
  return ranks().sum(thetafsi::dot(x, y, owned(x.size())));
}

void Space::dot(Input<double> x, Input<double> y, Span<double> product) const {
  thetafsi::dot(x, y, owned(x.size()), product);
  ranks().sum_each(product.first(1));
}

Deferred Space::solution_norm(Input<double> x) const {
  return of_all(norm(solution_weights_, x));
}

Deferred Space::residual_norm(Input<double> r) const {
  return of_all(norm(residual_weights_, r));
}

void Space::residual_norm(Input<double> r, const StoredNorm& result) const {
  norm(residual_weights_, r, result.numbers());
  of_all(result);
}

Deferred Space::dot(Input<float> x, Input<float> y) const {
  return ranks().sum(thetafsi::dot(x, y, owned(x.size())));
}

void Space::dot(Input<float> x, Input<float> y, Span<double> product) const {
  thetafsi::dot(x, y, owned(x.size()), product);
  ranks().sum_each(product.first(1));
}

Deferred Space::solution_norm(Input<float> x) const {
  return of_all(norm(solution_weights_, x));
}

Deferred Space::residual_norm(Input<float> r) const {
  return of_all(norm(residual_weights_, r));
}

void Space::residual_norm(Input<float> r, const StoredNorm& result) const {
  norm(residual_weights_, r, result.numbers());
  of_all(result);
}

Deferred Space::residual_norm(Input<double> b, Input<double> y) const {
  return of_all(distance(residual_weights_, b, y));
}

void Space::residual_dots(Input<float> columns, Input<float> r, Span<double> products) const {
  column_dots(columns, residual_weights_.empty() ? Input<float>(owned_) : residual_weights_, r,
              products);
  ranks().sum_each(products);
}

void Space::descend(Factor a, Input<float> p, Input<float> ap, Span<float> x, Span<float> r,
                    const StoredNorm& result) const {
  conjugate_gradient_update(a, p, ap, residual_weights_, x, r, result.numbers());
  of_all(result);
}

}  // namespace thetafsi
