#pragma once

#include "coupling/burdened_wall.hpp"
#include "coupling/mesh_follower.hpp"
#include "coupling/sub_iterations.hpp"

namespace thetafsi {

/// The schemes that solve the wall and the fluid in turn: Algorithms 1 and 2, a single pass,
/// Robin-Neumann and Robin-Robin. They iterate on the fluid's velocity and traction on the
/// interface, and differ only in the data that each side is given.
class Partitioned final : public CouplingScheme {
 public:
  explicit Partitioned(CoupledState& state);

  std::optional<StepResult> take(const Step& step, const Acceptance& stands) override;
  void serialize(Archive& archive) override;

 private:
  void predict(const Step& step);

  CoupledState& state_;
  Scheme scheme_;
  BurdenedWall wall_;
  RobinSolver solid_;
  RobinSolver fluid_;
  MeshFollower mesh_;
  InterfaceValues values_;
  Array<double> robin_data_;
  SubIterations iterations_;
};

}  // namespace thetafsi
