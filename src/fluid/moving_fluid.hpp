#pragma once

#include "ale/mesh_motion.hpp"
#include "fluid/nonlinear_fluid.hpp"

namespace thetafsi {

/// The fluid of the paper's Algorithm 2, on a mesh that follows the wall.
class MovingFluid final : public NonlinearFluid {
 public:
  /// `displacement` is the wall's on the interface, at t = 0.
  MovingFluid(const Problem& problem, double robin, Input<double> displacement);

  void begin_step(const Step& step) override;
  void follow_wall(Input<double> velocity) override;
  void check_end(const Step& step) const override { mesh_.check_end(step); }
  void serialize(Archive& archive) override;
  [[nodiscard]] const MeshMotion* mesh() const override { return &mesh_; }

 private:
  void compute_momentum(Span<double> momentum) const override;
  [[nodiscard]] Input<double> load_positions() const override { return mesh_.midstep_positions(); }
  void finish_own_fields(const Step& step, EnergyBalance& balance) override;

  /// The outward flux through a boundary at t^{n+theta}, as a row. It is valid until the next call.
  [[nodiscard]] Input<double> moved_flux_row(int boundary) const;
  void move_outlets();

  MeshMotion mesh_;
  /// Of the flow-rate inlets and the outlets, by boundary.
  std::map<int, MovingFaces> ends_;
  Array<float> narrow_row_;
};

}  // namespace thetafsi
