#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// Whether a case's wall allows for the fluid's added mass. It does in 3D if steps are so long that
/// the wall is factorised. Other settings of the iteration than the default ask for the paper's
/// sweeps, and get them as they are.
bool uses_added_mass(const Problem& problem);

/// A model of the forces with which the fluid resists a motion v of the interface within a step:
///
///     C' L^-1 C v + Z M v
///
/// The first term is the pressure of a potential flow. C v is the flux of v by vertex, and L is the
/// PressureBlock's Laplacian for a closed interface. The second is the drag of the layer of fluid
/// that sticks to the wall. Forces and matrices are in shares.
class AddedMass {
 public:
  /// `impedance` is the wall's.
  AddedMass(const Problem& problem, double impedance);

  /// Z, and the first term, for a backward Euler step of length delta.
  [[nodiscard]] double drag(double delta) const { return layer_mass_ / delta + layer_friction_; }
  void pressure_forces(double delta, Input<float> velocity, Span<float> forces) const;

  /// [0 C'; C -L] for the wall's free velocities, followed by the pressure.
  [[nodiscard]] HostMatrix border(double delta) const;
  /// Of the pressure.
  [[nodiscard]] const Sharing& sharing() const { return sharing_; }

 private:
  const Problem& problem_;
  /// That of time.step, which L is made for.
  double delta_;
  double layer_mass_ = 0;
  double layer_friction_ = 0;
  HostMatrix laplacian_;
  Sharing sharing_;
  HostMatrix flux_;
  LinearMap inverse_;
  SparseMatrix<float> fluxes_of_;
  SparseMatrix<float> forces_of_;
  Array<float> fluxes_;
  Array<float> pressure_;
};

}  // namespace thetafsi
