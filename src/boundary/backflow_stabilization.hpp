#pragma once

#include "boundary/flow_on_faces.hpp"
#include "field/term.hpp"

namespace thetafsi {

/// Where the flow enters through an open boundary, a traction of backflow rho/2 (a . n) u takes its
/// kinetic energy out again (Bazilevs et al., 2009): nothing else would bound it. Here a is the
/// convective velocity.
class BackflowStabilization final : public Term {
 public:
  explicit BackflowStabilization(const Discretization& site);

  void follow_mesh() override { flow_.faces.move(site_.geometry.midstep); }
  [[nodiscard]] bool is_linear() const override { return false; }
  void evaluate(Input<double> x, Span<double> y) const override;
  void linearize(Input<double> x, Span<double> y) override;
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  void finish_step(Input<double> x, EnergyBalance& balance) override;

 private:
  void compute_forces(Input<double> x, Span<float> jacobians) const;

  const Discretization& site_;
  FlowOnFaces flow_;
  /// For each quadrature point.
  Array<double> weights_;
  NodeList points_;
  Array<double> forces_;
  Array<float> jacobians_;
  Array<float> unused_jacobians_;
  Array<float> changes_;
};

}  // namespace thetafsi
