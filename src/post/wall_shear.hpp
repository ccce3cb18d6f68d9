#pragma once

#include "kernels/wall_shear.hpp"
#include "physics/fluid.hpp"

namespace thetafsi {

/// The shear stress of the fluid on its walls, which are the interface and the no-slip faces, and
/// its averages over time.
class WallShear {
 public:
  explicit WallShear(const Problem& problem);

  /// The wall as a surface of P2 faces with a numbering of its own for these nodes of the fluid.
  [[nodiscard]] const std::vector<int>& fluid_nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<int>& face_nodes() const { return face_nodes_; }

  /// Adds the step that the fluid has just taken to the averages.
  void accumulate(const Fluid& fluid, const Step& step);

  /// At the end of the last step.
  [[nodiscard]] std::vector<double> stress(const Fluid& fluid) const;

  /// The mean magnitude, and the oscillatory shear index. Zero until the averaging begins.
  struct Averages {
    std::vector<double> tawss;
    std::vector<double> osi;
  };
  [[nodiscard]] Averages averages() const;

  /// At time t.
  void exchange(Archive& archive, double t);

 private:
  const CaseSpec& spec_;
  std::vector<int> nodes_;
  std::vector<int> face_nodes_;
  ShearFaces faces_;
  Array<double> undeformed_;
  Array<double> stress_;
  Array<double> sum_;
  Array<double> sum_of_magnitudes_;
  double duration_ = 0;
};

}  // namespace thetafsi
