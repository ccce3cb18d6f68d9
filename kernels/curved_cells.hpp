#pragma once

#include "kernels/cell_table.hpp"
#include "kernels/form.hpp"

namespace thetafsi {

/// The part of CellOperators that comes from curved cells. Each cell leaves its results in a
/// buffer, and each node then sums its own in a fixed order, on a CPU and on a GPU alike.
template <class Real>
class CurvedCells {
 public:
  explicit CurvedCells(const CellTable& table);

  /// Adds the Stokes form of u and p to y, which has room for -B u or not. An empty u or p is zero.
  void add(const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const;

 private:
  template <int D>
  void integrate(const Form& form, Input<Real> u, Input<Real> p) const;

  int dim_;
  int cells_;
  int vector_size_;
  /// All by batch, then by number, then by lane. A cell's indices are its nodes and its vertices.
  Array<int> indices_;
  Array<Real> geometry_;
  Array<Real> results_;
  /// The entries of y that get anything, velocities first, and where their shares are.
  Array<int> entries_;
  Array<int> starts_;
  Array<int> places_;
  int velocity_entries_ = 0;
};

extern template class CurvedCells<float>;
extern template class CurvedCells<double>;

}  // namespace thetafsi
