#pragma once

#include <variant>

#include "field/folding.hpp"
#include "field/sub_problem.hpp"
#include "linalg/renewed_factors.hpp"
#include "precond/added_mass.hpp"
#include "precond/preconditioner_cache.hpp"
#include "precond/tangent_preconditioner.hpp"
#include "solid/hyperelastic_cells.hpp"
#include "solid/linear_elastic_cells.hpp"
#include "solid/prestress.hpp"

namespace thetafsi {

/// The wall, with P2 velocity and displacement: a field for the velocity, with the terms that the
/// case asks for.
class Solid final : public SubProblem {
 public:
  Solid(const Problem& problem, double robin);

  [[nodiscard]] Field& field() override { return field_; }
  [[nodiscard]] const Field& field() const override { return field_; }
  [[nodiscard]] const Preconditioner& preconditioner() const override {
    return preconditioner_.current();
  }
  void begin_step(const Step& step) override;
  void predict(double ahead) override;
  void check_end() const override;
  EnergyBalance extrapolate() override;
  void serialize(Archive& archive) override;
  void serialize_preconditioner(Archive& archive) override;

  /// Before the first step of a case with an imaged pressure.
  void prestress(const PrestressProgress& progress);

  /// If there is one, the preconditioner is for the wall with this in place of the Robin term.
  [[nodiscard]] const AddedMass* added_mass() const {
    return added_mass_ ? &*added_mass_ : nullptr;
  }

  /// At the end of the last step.
  [[nodiscard]] Input<double> velocity() const { return field_.velocity(); }
  [[nodiscard]] Input<double> displacement() const { return displacement_; }
  /// On the host.
  [[nodiscard]] WallState state() const { return {download(displacement_), download(prestrain_)}; }

  /// The displacement at t^{n+theta}: from the current unknowns, or as the paper first guesses it.
  void midstep_displacement(Span<double> result) const;
  void guessed_displacement(Span<double> result) const;

 private:
  class ElasticForces;
  using Cells = std::variant<LinearElasticCells, HyperelasticCells>;

  [[nodiscard]] Cells make_cells() const;
  [[nodiscard]] Preconditioner make_preconditioner(double delta);
  [[nodiscard]] ElasticCells& laws() { return std::get<HyperelasticCells>(cells_).laws(); }
  void update_elastic_forces();

  Discretization site_;
  Cells cells_;
  Field field_;
  Array<double> displacement_;
  /// Over the last step.
  Array<double> displacement_change_;
  /// These two are there only with an imaged pressure; see find_prestrain and Geometry.
  Array<double> prestrain_;
  Array<double> extension_;
  /// One of the field's terms.
  ElasticForces& elastic_;
  std::optional<AddedMass> added_mass_;
  /// Unless the wall at rest makes a good preconditioner.
  std::optional<TangentPreconditioner> tangents_;
  PreconditionerCache preconditioner_;
  /// These are there only for large displacements, and the second only where it suits.
  std::optional<FoldGuard> guard_;
  std::shared_ptr<RenewedFactors> factors_;
};

}  // namespace thetafsi
