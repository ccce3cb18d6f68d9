#pragma once

#include "kernels/algebra/component_matrix.hpp"

namespace thetafsi {

/// What an UpwindMatrix is made from. Each row has its diagonal entry.
struct TransportTerms {
  CompressedRows diffusion;
  /// A vector for each entry: the antisymmetric part of (phi_i, grad phi_j).
  std::vector<double> slopes;
  /// The lumped mass matrix.
  std::vector<double> volumes;
};

/// Mass, diffusion and convection, with as much upwinding as makes Jacobi's iteration converge
/// (Kuzmin and Turek, 2002). What flows into the domain comes from a value of zero. It is of first
/// order, and serves preconditioners only.
class UpwindMatrix {
 public:
  UpwindMatrix(int dim, const TransportTerms& terms);

  [[nodiscard]] int rows() const { return entries_.rows(); }
  void apply(Input<float> x, Span<float> y) const { entries_.apply(x, y); }

  /// Sets the entries on the device. `momentum` is the density times the velocity at each node.
  /// `thickening` is empty, or the share by which the diffusion is larger at each node.
  void update(double mass, double diffusion, Input<float> momentum,
              Input<float> thickening = {}) const;

  [[nodiscard]] Input<float> diagonal() const { return diagonal_; }
  /// A safe factor for Jacobi's iteration, for each component of a vector field.
  [[nodiscard]] Span<float> relaxation() const { return relaxation_; }

 private:
  ComponentMatrix entries_;
  int dim_;
  Array<float> diffusion_;
  Array<float> slopes_;
  Array<float> volumes_;
  Array<float> diagonal_;
  Array<float> relaxation_;
};

}  // namespace thetafsi
