#pragma once

#include "fem/wall_tangent.hpp"
#include "field/field.hpp"
#include "precond/wall_factors.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// A wall's matrix: its cells' M + rate K, what its faces add, and perhaps an AddedMass' border.
struct WallSystem {
  MassTerms mass;
  double rate = 0;
  StressStiffness stress_stiffness = StressStiffness::exact;
  HostMatrix on_faces;
  WallBorder border;
};

/// Preconditioners that are made from the wall's own tangent, with its materials, its fibres and
/// its stress. As the wall stiffens they age. They are renewed once that has cost about as many
/// iterations as a renewal does.
class TangentPreconditioner {
 public:
  /// `current` gives the state of the last linearisation.
  TangentPreconditioner(const Field& wall, std::function<WallState()> current)
      : wall_(wall), problem_(wall.site().problem), current_(std::move(current)) {}

  /// It refers to this object. Its diagonal is that in the state `first`, however it is renewed.
  [[nodiscard]] Preconditioner make(WallSystem system, const WallState& first);

  /// After a failed solve, whose iterates it may have followed.
  void forget() {
    renewals_ = applied_ = 0;
    wasted_ = 0;
  }

  void serialize(Archive& archive);

 private:
  struct Instance;

  [[nodiscard]] Preconditioner invert(const WallSystem& system, const WallState& state) const;
  void follow(Instance& instance);

  const Field& wall_;
  const Problem& problem_;
  std::function<WallState()> current_;
  /// The state of the last renewal, and how many there have been.
  WallState renewed_at_;
  int renewals_ = 0;
  /// Applications in the last Krylov solve, and whether a renewal preceded it.
  int applied_ = 0;
  bool is_fresh_ = false;
  /// Those since the renewal, beyond what a fresh preconditioner would need.
  double wasted_ = 0;
};

}  // namespace thetafsi
