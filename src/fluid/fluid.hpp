#pragma once

#include <optional>

#include "ale/mesh_motion.hpp"
#include "field/midstep_series.hpp"
#include "field/sub_problem.hpp"
#include "fluid/fluid_preconditioner.hpp"

namespace thetafsi {

class MeanPressureConstraint;
class Outlets;

/// The fluid, with P2 velocity and P1 pressure: a field with the terms that the case asks for, on a
/// fixed mesh or on one that follows the wall.
class Fluid final : public SubProblem {
 public:
  /// A moving domain needs the wall's displacement on the interface, at t = 0.
  Fluid(const Problem& problem, double robin, Input<double> wall_displacement = {});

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
  void serialize_preconditioner(Archive& archive) override { preconditioner_.serialize(archive); }

  /// Null unless the domain moves.
  [[nodiscard]] const MeshMotion* mesh() const { return mesh_ ? &*mesh_ : nullptr; }
  /// Moves such a domain to t^{n+theta}, for the wall's velocity on the interface.
  void follow_wall(Input<double> velocity);
  /// Sets only where it will end the step.
  void aim_mesh(Input<double> velocity) { mesh_->aim(velocity); }

  /// At the end of the last step. The pressure is given by vertex.
  [[nodiscard]] Input<double> velocity() const { return field_.velocity(); }
  [[nodiscard]] Input<double> pressure() const { return pressure_; }

  /// At t^{n+theta} of the last step, the fluid's force on its boundary, node by node: the residual
  /// of the momentum equation in the cells, in shares. Empty after a step too short to tell them.
  [[nodiscard]] Input<double> midstep_forces() const {
    return midstep_forces_.first(has_midstep_forces_ ? site_.space.velocity_size() : 0);
  }
  /// The same at the step's end, summed. Empty unless a probe needs them.
  [[nodiscard]] Input<double> boundary_forces() const { return boundary_forces_; }

  /// Null if there are none.
  [[nodiscard]] const Outlets* outlets() const { return outlets_; }
  [[nodiscard]] Outlets* outlets() { return outlets_; }

 private:
  /// Also sets up the mesh's motion, which shares the cells' batches.
  [[nodiscard]] std::unique_ptr<CellTerm> make_cells(Input<double> wall_displacement);
  void add_terms();
  void record_midstep();

  Discretization site_;
  std::optional<MeshMotion> mesh_;
  std::unique_ptr<CellTerm> cells_;
  Field field_;
  FluidPreconditioner preconditioner_;
  /// Those of the field's terms that have more to tell. Each may be null.
  const Term* body_force_ = nullptr;
  Outlets* outlets_ = nullptr;
  const MeanPressureConstraint* mean_pressures_ = nullptr;

  MidstepSeries pressures_;
  Array<double> pressure_;
  Array<double> midstep_forces_;
  bool has_midstep_forces_ = false;
  std::optional<MidstepSeries> force_series_;
  Array<double> boundary_forces_;
};

}  // namespace thetafsi
