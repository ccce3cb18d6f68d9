#pragma once

#include "kernels/element/form.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// The part of CellOperators that comes from curved cells.
template <class Real>
class CurvedCells {
 public:
  explicit CurvedCells(const CellTable& table);

  /// Adds the Stokes form of u and p to y, which has room for -B u or not. An empty u or p is zero.
  void add(const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const;

 private:
  CellBatches cells_;
  Array<Real> geometry_;
  Array<Real> results_;
};

extern template class CurvedCells<float>;
extern template class CurvedCells<double>;

}  // namespace thetafsi
