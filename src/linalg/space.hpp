#pragma once

#include <optional>

#include "kernels/algebra/small_problems.hpp"
#include "linalg/projection.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The vectors of one problem: their blocks, their constraints and their inner products. On several
/// ranks the vectors are summed (see Sharing), and an inner product is that of the whole.
class Space {
 public:
  /// One block, without constraints.
  explicit Space(int size, Sharing sharing = {});
  /// The same, with these weights in both norms. They must outlive it.
  explicit Space(Input<float> weights, Sharing sharing = {})
      : Space(weights.size(), std::move(sharing)) {
    set_diagonal(weights, weights);
  }
  /// A P2 velocity under constraints, followed by a P1 pressure that may be empty.
  Space(int velocity_size, int pressure_size, const NodeProjectors& constraints,
        Sharing sharing = {});

  [[nodiscard]] const Sharing& sharing() const { return sharing_; }
  [[nodiscard]] const Ranks& ranks() const { return sharing_.ranks(); }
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

  /// Of two vectors, or of the first block of each.
  [[nodiscard]] Deferred dot(Input<double> x, Input<double> y) const;
  [[nodiscard]] Deferred dot(Input<float> x, Input<float> y) const;
  /// The same, for a product that stays on the device.
  void dot(Input<double> x, Input<double> y, Span<double> product) const;
  void dot(Input<float> x, Input<float> y, Span<double> product) const;

  /// This rank's share of the product of a summed x with forces in shares. It does not communicate.
  [[nodiscard]] static Deferred share_of_dot(Input<double> x, Input<double> forces);

  /// A positive stand-in for the Jacobian's diagonal, and its inverse; both must outlive their use.
  /// The first weights the norm of a solution and the second that of a residual. So both norms are
  /// roots of a power, whatever the units and the kinds of unknown. Call it anew if they change.
  void set_diagonal(Input<float> diagonal, Input<float> inverse);
  [[nodiscard]] Input<float> diagonal() const { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const { return inverse_diagonal_; }

  [[nodiscard]] Deferred solution_norm(Input<double> x) const;
  [[nodiscard]] Deferred solution_norm(Input<float> x) const;
  [[nodiscard]] Deferred residual_norm(Input<double> r) const;
  [[nodiscard]] Deferred residual_norm(Input<float> r) const;
  void residual_norm(Input<double> r, const StoredNorm& result) const;
  void residual_norm(Input<float> r, const StoredNorm& result) const;
  /// The norm of the residual b - y.
  [[nodiscard]] Deferred residual_norm(Input<double> b, Input<double> y) const;
  /// The inner products of that norm, between r and each of the columns. Without a diagonal,
  /// they have no weights.
  void residual_dots(Input<float> columns, Input<float> r, Span<double> products) const;
  /// A step of conjugate gradients in one pass: x += a p and r -= a ap, and the norm of r.
  void descend(Factor a, Input<float> p, Input<float> ap, Span<float> x, Span<float> r,
               const StoredNorm& result) const;

 private:
  [[nodiscard]] Input<float> owned(int size) const {
    return owned_.first(owned_.empty() ? 0 : size);
  }
  /// From the norm of this rank's own entries to that of all.
  [[nodiscard]] Deferred of_all(const Deferred& norm) const;
  void of_all(const StoredNorm& norm) const;

  Sharing sharing_;
  int velocity_size_;
  int size_;
  std::optional<Projection<double>> projection_;
  std::optional<Projection<float>> narrow_projection_;
  Input<float> diagonal_;
  Input<float> inverse_diagonal_;
  /// Those two, with zeros where another rank owns the entry.
  Input<float> solution_weights_;
  Input<float> residual_weights_;
  /// These are empty for one process. The first is 1 where this rank owns the entry.
  Array<float> owned_;
  Array<float> owned_weights_;
};

}  // namespace thetafsi
