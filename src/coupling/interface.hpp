#pragma once

#include "kernels/algebra/node_matrix.hpp"
#include "linalg/space.hpp"
#include "mesh/domain.hpp"

namespace thetafsi {

/// The P2 vector fields on the interface: their mass matrix, their norms, and the traction.
class Interface {
 public:
  /// `impedance` is the wall's, whatever `alpha` the user chose.
  Interface(const Domain& domain, const Sharing& sharing, double alpha, double impedance);

  [[nodiscard]] int dim() const { return dim_; }
  [[nodiscard]] int size() const { return traction_.size(); }
  [[nodiscard]] double alpha() const { return alpha_; }

  [[nodiscard]] const Sharing& sharing() const { return velocities_.sharing(); }
  /// lambda: the fluid's traction at t^{n+theta}.
  [[nodiscard]] Span<double> traction() const { return traction_; }

  /// The nodal forces of a traction, in shares.
  void integrate(Input<double> traction, Span<double> forces) const;
  void integrate(Input<float> traction, Span<float> forces) const;

  /// Velocities, tractions, and pairs of both. Their weights are the lumped areas times alpha for a
  /// velocity, and over alpha for a traction. So their norms are like those of the two sides.
  [[nodiscard]] const Space& velocities() const { return velocities_; }
  [[nodiscard]] const Space& tractions() const { return tractions_; }
  [[nodiscard]] const Space& pairs() const { return pairs_; }

  /// What errors in velocity and traction are measured against, in the norms above.
  struct Scales {
    double velocity;
    double traction;
  };

  /// The norms of the velocity and the traction. For a field at rest they are floored by a share
  /// of the other one, and of `bulk`, the norm of the sub-problems' right sides.
  [[nodiscard]] Scales scales(Input<double> velocity, Input<double> traction, double bulk) const;

 private:
  int dim_;
  double alpha_;
  double impedance_;
  NodeMatrix<double> mass_;
  NodeMatrix<float> narrow_mass_;
  Array<float> weights_;
  Array<double> traction_;
  Space velocities_;
  Space tractions_;
  Space pairs_;
};

}  // namespace thetafsi
