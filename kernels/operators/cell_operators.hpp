#pragma once

#include <memory>

#include "kernels/element/cell_table.hpp"
#include "kernels/element/form.hpp"

namespace thetafsi {

/// The matrix-free operators of one region. Vector fields are stored node by node, with their
/// components together. No operator knows of constraints.
template <class Real>
class CellOperators {
 public:
  explicit CellOperators(const CellTable& table);

  /// y = A u, where A is the matrix of `form`.
  void apply(const Form& form, Input<Real> u, Span<Real> y) const;

  /// y = [A u - B'p; -B u] for x = [u; p], where B u = (div u, q). `form` has no lame_lambda.
  void apply_stokes(const Form& form, Input<Real> x, Span<Real> y) const;

  /// y = -B'p.
  void apply_gradient(Input<Real> p, Span<Real> y) const;

 private:
  class Loops;
  std::shared_ptr<const Loops> loops_;
};

extern template class CellOperators<float>;
extern template class CellOperators<double>;

}  // namespace thetafsi
