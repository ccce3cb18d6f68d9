#pragma once

#include "kernels/element/form.hpp"
#include "linalg/host_matrix.hpp"
#include "problem/problem.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// The thickness of the layer of fluid that moves with a face.
double moving_layer(const Region& fluid, const Region::Face& face);

/// An inverse of a pressure's Laplacian: its factors if they take at most so many bytes for each
/// row, and else a cycle of multigrid. The matrix and the right sides are in shares.
Preconditioner laplacian_inverse(const HostMatrix& laplacian, double most_bytes,
                                 const Sharing& sharing);

/// What the flow adds to the Schur complement's inverse, for the convection matrix K of the
/// pressure.
struct PressureConvection {
  /// K M^-1, from shares to shares. It is empty if there is no convection.
  LinearMap carry;
  /// A diagonal, by vertex.
  Input<float> local;
};

/// The fluid's Schur complement S = B A^-1 B', approximated after Cahouet and Chabard by
/// S^-1 = L^-1 + 2 mu M^-1. L is a Laplacian with Robin terms on the interface and the open ends;
/// with Dirichlet ends instead, GMRES needs several times more iterations.
class PressureBlock {
 public:
  PressureBlock(const Problem& problem, const Form& form);

  [[nodiscard]] std::vector<double> diagonal() const;
  /// With outlets of these resistances. With convection, L^-1 becomes L^-1 (1 + K M^-1 / mass), by
  /// the commutator of Elman and Tuminaro (2009).
  [[nodiscard]] Preconditioner negative_inverse(const std::vector<double>& resistances,
                                                const PressureConvection& convection) const;

  /// L, with one more unknown for each outlet that has a resistance: the pressure behind its faces.
  [[nodiscard]] HostMatrix bordered_laplacian(const std::vector<double>& resistances) const;
  /// Of the unknowns of such a matrix, which is in shares.
  static Sharing bordered_sharing(const Problem& problem, const HostMatrix& bordered);

 private:
  /// A column for each outlet: its faces' admittance by vertex.
  [[nodiscard]] Eigen::MatrixXd outlet_admittances() const;
  [[nodiscard]] LinearMap with_outlets(LinearMap inverse,
                                       const std::vector<double>& resistances) const;

  const Problem& problem_;
  const Sharing& vertices_;
  double mass_;
  std::vector<double> admittances_;
  /// In shares.
  HostMatrix laplacian_;
  /// 2 mu over the lumped pressure mass.
  std::vector<double> viscous_inverse_;
};

}  // namespace thetafsi
