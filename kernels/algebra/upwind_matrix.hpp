#pragma once

#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// A matrix for scalar fields that also acts on each component of a vector field.
class ComponentMatrix {
 public:
  ComponentMatrix() = default;
  ComponentMatrix(const std::string& label, const CompressedRows& rows);

  [[nodiscard]] int rows() const { return starts_.size() - 1; }

  /// y = A x, or y += A x.
  void apply(Input<float> x, Span<float> y, Output output = Output::overwrite) const;

  /// Its compressed rows. The values may be changed.
  [[nodiscard]] Input<int> starts() const { return starts_; }
  [[nodiscard]] Input<int> indices() const { return indices_; }
  [[nodiscard]] Span<float> values() const { return values_; }

 private:
  Array<int> starts_;
  Array<int> indices_;
  Array<float> values_;
};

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
  void update(double mass, double diffusion, Input<float> momentum) const;

  /// A safe factor for Jacobi's iteration, for each component of a vector field.
  [[nodiscard]] Input<float> relaxation() const { return relaxation_; }

  /// The mean over the rows of convection's share in the diagonal.
  [[nodiscard]] double convective_share() const;

 private:
  ComponentMatrix entries_;
  int dim_;
  Array<float> diffusion_;
  Array<float> slopes_;
  Array<float> volumes_;
  Array<float> relaxation_;
  Array<double> shares_;
};

}  // namespace thetafsi
