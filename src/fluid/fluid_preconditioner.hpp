#pragma once

#include "field/field.hpp"
#include "fluid/convected_cells.hpp"
#include "precond/preconditioner_cache.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {

/// Chooses the fluid's preconditioner for each step, and lets it follow the convection.
class FluidPreconditioner {
 public:
  /// `space` is the field's, and so are `cells`, which are null if it is linear.
  FluidPreconditioner(const Field& field, Space& space, const ConvectedCells* cells);

  void begin_step(const Step& step);
  [[nodiscard]] const Preconditioner& current() const { return cache_.current(); }

  void serialize(Archive& archive);

 private:
  [[nodiscard]] Preconditioner make(double delta);
  [[nodiscard]] Input<double> convective_velocity() const;
  void measure_lag();
  void follow_convection();

  const Field& field_;
  Input<float> added_viscosities_;
  PreconditionerCache cache_;
  /// A nonlinear flow has one of these two.
  std::shared_ptr<RenewedFactors> factors_;
  std::unique_ptr<ConvectionBlock> convection_;
  bool follows_this_step_ = false;
  /// If it was measured since the last update.
  std::optional<Deferred> excess_lag_;
};

}  // namespace thetafsi
