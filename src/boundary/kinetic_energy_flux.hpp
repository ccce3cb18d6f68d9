#pragma once

#include "boundary/flow_on_faces.hpp"
#include "field/term.hpp"

namespace thetafsi {

/// The kinetic energy that the flow carries across its boundary. It is a term of the energy balance
/// alone, in which it counts as work.
class KineticEnergyFlux final : public Term {
 public:
  explicit KineticEnergyFlux(const Discretization& site);

  void finish_step(Input<double> x, EnergyBalance& balance) override;

 private:
  const Discretization& site_;
  FlowOnFaces flow_;
};

}  // namespace thetafsi
