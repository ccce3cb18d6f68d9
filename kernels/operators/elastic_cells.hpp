#pragma once

#include "kernels/element/form.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// The St Venant-Kirchhoff law on the cells of a region, which may be curved. A form gives the mass
/// and the two moduli; its Robin term is left out.
class ElasticCells {
 public:
  /// `positions` are those of the undeformed nodes.
  ElasticCells(const CellBatches& cells, Array<double> positions);

  /// y = the mass term of u, plus the elastic forces of the displacement.
  void evaluate(const Form& form, Input<double> u, Input<double> displacement,
                Span<double> y) const;

  /// At the last displacement that was evaluated: the derivative of y where u changes by v and the
  /// displacement by `rate` times v, and the stored energy.
  void differentiate(const Form& form, double rate, Input<float> v, Span<float> y) const;
  [[nodiscard]] double energy() const;

 private:
  CellBatches cells_;
  Array<double> positions_;
  Array<float> states_;
  Array<double> energies_;
  Array<double> results_;
  Array<float> narrow_results_;
};

}  // namespace thetafsi
