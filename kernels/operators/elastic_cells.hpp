#pragma once

#include <optional>

#include "kernels/operators/mean_dilatation.hpp"

namespace thetafsi {

/// A mass matrix, with a sum of the wall's density and spring as its weight.
struct MassTerms {
  double of_density = 0;
  double of_spring = 0;
};

/// The wall's laws on the cells of a region, which may be curved, by quadrature. The function is
/// y = M u + f(displacement), where f are the elastic forces.
class ElasticCells {
 public:
  /// Each cell of the table is in one block. `positions` are those of the mesh's nodes.
  ElasticCells(const CellTable& table, const std::vector<CellBlock>& blocks,
               const Array<double>& positions);

  /// Strains the wall in the shape of its mesh. For the symmetric gradient e of `displacement`, its
  /// stretch there is (I - e)^-1, or I + e for a linear law. The forces are NaN unless I - e is
  /// positive.
  void set_prestrain(Input<double> displacement);

  /// Sets y = f, and returns the stored energy.
  Deferred elastic_forces(Input<double> displacement, Span<double> y) const;
  /// y = M u.
  void apply_mass(const MassTerms& mass, Input<double> u, Span<double> y) const;

  void evaluate(const MassTerms& mass, Input<double> u, Input<double> displacement,
                Span<double> y) const;
  /// The same, and it stores at each point what the Jacobian needs. Until `restart`, each call is
  /// taken to follow a Newton step from the last; see MeanDilatation::foresight.
  void linearize(const MassTerms& mass, Input<double> u, Input<double> displacement,
                 Span<double> y);
  void restart() { has_history_ = false; }
  /// The change of y where u changes by v, and the displacement by `rate` times v.
  void apply_jacobian(double rate, Input<float> v, Span<float> y) const;

  /// Adds the forces of MeanDilatation::foresight, at the last linearisation.
  void add_foresight(Span<double> y) const;
  /// MeanDilatation::foresight on the host, by the region's cell and then by point.
  [[nodiscard]] std::vector<double> foresight(const std::vector<CellBlock>& blocks) const;

 private:
  struct Part {
    Part(const CellTable& table, const CellBlock& cells, const Array<double>& positions);

    WallBlock block;
    Array<float> states;
    Array<double> energies;
    /// Only if it is nearly incompressible.
    std::optional<MeanDilatation> dilatation;
  };

  void integrate(const MassTerms& mass, Input<double> u, Input<double> displacement,
                 Linearization linearization, Span<double> y) const;
  /// Where blocks meet, they share nodes.
  template <class Real>
  [[nodiscard]] Output prepare(Span<Real> y) const;

  std::vector<Part> parts_;
  /// The displacement of the last linearisation. Empty if no part needs it.
  Array<double> linearized_at_;
  bool has_history_ = false;
};

}  // namespace thetafsi
