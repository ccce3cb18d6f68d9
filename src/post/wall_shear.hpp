#pragma once

#include "fluid/fluid.hpp"
#include "post/shear_resolution.hpp"

namespace thetafsi {

/// The shear stress of the fluid on its wall, and its averages over time. It is the consistent one:
/// that which balances the discrete momentum equation. Fields are given at the wall's nodes.
class WallShear {
 public:
  /// The wall must have a face. Keeps references to both arguments.
  WallShear(const Problem& problem, const Fluid& fluid);

  [[nodiscard]] const WallSurface& wall() const { return wall_; }

  /// Takes up the step that the fluid has just taken. Each heartbeat starts the averages anew.
  void follow(const Step& step);

  /// At the end of the last step.
  [[nodiscard]] Input<double> stress() const { return stress_; }
  /// The same from the velocity's gradient alone, which needs no step.
  [[nodiscard]] std::vector<double> gradient_stress() const;

  /// Where the fluid's nodes are at the end of the last step.
  [[nodiscard]] Input<double> positions() const;

  /// The mean magnitude, the oscillatory shear index, the relative residence time and the
  /// endothelial cell activation potential. All are zero where there has been no shear.
  struct Averages {
    std::vector<double> tawss;
    std::vector<double> osi;
    std::vector<double> rrt;
    std::vector<double> ecap;
  };
  [[nodiscard]] Averages averages() const;

  /// Over the averaged time, or over the whole run until that begins.
  [[nodiscard]] ShearQuality quality() const { return resolution_.quality(); }

  /// At time t, after the fluid's own state.
  void serialize(Archive& archive, double t);

 private:
  void measure(const ShearSource& source, Span<double> stress) const;
  void measure_gradient(Span<double> stress) const;

  const CaseSpec& spec_;
  const Fluid& fluid_;
  int dim_;
  WallSurface wall_;
  /// Of vectors at the wall's nodes, and at its vertices.
  Sharing at_nodes_;
  Sharing at_vertices_;
  ShearFaces faces_;
  SparseMatrix<double> hats_;
  SparseMatrix<double> interpolation_;
  Array<double> undeformed_;
  /// At the wall's vertices.
  Array<double> tested_forces_;
  Array<double> means_;
  Array<double> correction_;
  /// Like the pressure, the stress is known at the times t^{n+theta}.
  MidstepSeries series_;
  Array<double> stress_;
  Array<double> sum_;
  Array<double> sum_of_magnitudes_;
  double duration_ = 0;
  ShearResolution resolution_;
};

}  // namespace thetafsi
