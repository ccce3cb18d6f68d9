#pragma once

#include "physics/fluid.hpp"
#include "physics/solid.hpp"
#include "post/probe_plan.hpp"

namespace thetafsi {

/// Evaluates functionals on the device, so that only their values come back.
class ProbeReader {
 public:
  explicit ProbeReader(const Functionals& functionals);

  /// A side that the case does not have is null.
  [[nodiscard]] std::vector<double> read(const Fluid* fluid, const Solid* solid) const;

 private:
  struct Surface {
    int number;
    ProbeField field;
    MovingFaces faces;
  };

  std::vector<Surface> surfaces_;
  /// For the fields that any number reads.
  std::map<int, SparseMatrix<double>> matrices_;
  Array<double> values_;
};

}  // namespace thetafsi
