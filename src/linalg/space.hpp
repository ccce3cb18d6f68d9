#pragma once

#include <optional>

#include "linalg/projection.hpp"

namespace thetafsi {

/// The vectors of one problem: their blocks, their constraints and their inner products.
class Space {
 public:
  /// One block, without constraints.
  explicit Space(int size) : velocity_size_(size), size_(size) {}
  /// The same, with these weights in both norms. They must outlive it.
  explicit Space(Input<float> weights) : Space(weights.size()) { set_diagonal(weights, weights); }
  /// A P2 velocity under constraints, followed by a P1 pressure that may be empty.
  Space(int velocity_size, int pressure_size, const NodeProjectors& constraints);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int velocity_size() const { return velocity_size_; }
  template <class T>
  [[nodiscard]] Span<T> velocity(Span<T> x) const {
    return x.first(velocity_size_);
  }
  template <class T>
  [[nodiscard]] Span<T> pressure(Span<T> x) const {
    return x.after(velocity_size_);
  }

  /// Removes from a vector what the constraints do not leave free.
  void constrain(Span<double> x) const;
  void constrain(Span<float> x) const;
  /// The same, but it leaves alone the nodes that have no free direction.
  void constrain_sliding_nodes(Span<double> x) const;

  /// Of two vectors, or of the same block of each.
  [[nodiscard]] double dot(Input<double> x, Input<double> y) const;
  [[nodiscard]] double dot(Input<float> x, Input<float> y) const;

  /// A positive stand-in for the Jacobian's diagonal, and its inverse; both must outlive their use.
  /// The first weights the norm of a solution and the second that of a residual. So both norms are
  /// roots of a power, whatever the units and the kinds of unknown.
  void set_diagonal(Input<float> diagonal, Input<float> inverse);
  [[nodiscard]] Input<float> diagonal() const { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const { return inverse_diagonal_; }

  [[nodiscard]] double solution_norm(Input<double> x) const;
  [[nodiscard]] double solution_norm(Input<float> x) const;
  [[nodiscard]] double residual_norm(Input<double> r) const;
  [[nodiscard]] double residual_norm(Input<float> r) const;
  /// The norm of the residual b - y.
  [[nodiscard]] double residual_norm(Input<double> b, Input<double> y) const;
  /// The inner products of that norm, between r and each of the columns.
  void residual_dots(Input<float> columns, Input<float> r, double* products) const;
  /// A step of conjugate gradients in one pass: x += a p and r -= a ap. Returns the norm of r.
  [[nodiscard]] double descend(double a, Input<float> p, Input<float> ap, Span<float> x,
                               Span<float> r) const;

 private:
  int velocity_size_;
  int size_;
  std::optional<Projection<double>> projection_;
  std::optional<Projection<float>> narrow_projection_;
  Input<float> diagonal_;
  Input<float> inverse_diagonal_;
};

}  // namespace thetafsi
