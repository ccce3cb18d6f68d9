#pragma once

#include "physics/fluid.hpp"
#include "physics/solid.hpp"
#include "post/probe_plan.hpp"

namespace thetafsi {

/// Evaluates functionals on the device, so that only their values come back.
class ProbeReader {
 public:
  explicit ProbeReader(const Functionals& functionals);

  [[nodiscard]] std::vector<double> read(const Fluid& fluid, const Solid& solid) const;

 private:
  std::vector<SparseMatrix<double>> matrices_;
  std::vector<Functionals::Field> order_;
  Array<double> values_;
};

}  // namespace thetafsi
