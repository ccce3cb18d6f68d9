#pragma once

#include "fluid/fluid.hpp"
#include "post/probe_plan.hpp"
#include "post/wall_shear.hpp"
#include "solid/solid.hpp"

namespace thetafsi {

/// Evaluates functionals on the device, so that only their values come back.
class ProbeReader {
 public:
  /// `shear` outlives it. It may be null unless a probe reads the shear stress.
  /// The functionals are those of the whole problem, of which this may be a rank's part.
  ProbeReader(const Problem& problem, const Functionals& functionals,
              const WallShear* shear = nullptr);

  /// A side that the case does not have is null.
  [[nodiscard]] std::vector<double> read(const Fluid* fluid, const Solid* solid) const;

 private:
  struct Surface {
    int number;
    ProbeField field;
    MovingFaces faces;
  };

  [[nodiscard]] Deferred integrate(const Surface& surface, const Fluid& fluid) const;

  Ranks ranks_;

  std::vector<Surface> surfaces_;
  const WallShear* shear_;
  /// The wall's nodes in the fluid, and the shear stress as a field on the fluid.
  Array<int> wall_nodes_;
  Array<double> shear_field_;
  /// For the fields that any number reads.
  std::map<int, SparseMatrix<double>> matrices_;
  Array<double> values_;
};

}  // namespace thetafsi
