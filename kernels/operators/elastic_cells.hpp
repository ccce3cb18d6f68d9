#pragma once

#include "kernels/laws/wall_law.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// The wall's laws on the cells of a region, which may be curved, by quadrature. The function is
/// y = mass M u + f(displacement), where f are the elastic forces.
class ElasticCells {
 public:
  /// Each cell of the table is in one block. `positions` are those of the undeformed nodes.
  ElasticCells(const CellTable& table, const std::vector<CellBlock>& blocks,
               Array<double> positions);

  /// Sets y = f, and returns the stored energy.
  double elastic_forces(Input<double> displacement, Span<double> y) const;

  void evaluate(double mass, Input<double> u, Input<double> displacement, Span<double> y) const;
  /// The same, and it stores at each point what the Jacobian needs.
  void linearize(double mass, Input<double> u, Input<double> displacement, Span<double> y);
  /// The change of y where u changes by v, and the displacement by `rate` times v.
  void apply_jacobian(double mass, double rate, Input<float> v, Span<float> y) const;

 private:
  struct Block {
    Block(const CellTable& table, const CellBlock& block);

    CellBatches cells;
    Material material;
    Array<float> states;
    Array<double> energies;
    Array<double> results;
    Array<float> narrow_results;
  };

  void integrate(double mass, Input<double> u, Input<double> displacement,
                 Linearization linearization, Span<double> y) const;
  /// Where blocks meet, they share nodes.
  template <class Real>
  [[nodiscard]] Output prepare(Span<Real> y) const;

  std::vector<Block> blocks_;
  Array<double> positions_;
};

}  // namespace thetafsi
