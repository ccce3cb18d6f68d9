#pragma once

#include "kernels/element/form.hpp"
#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// The fluid's Schur complement S = B A^-1 B', approximated after Cahouet and Chabard by
/// S^-1 = L^-1 + 2 mu M^-1. L is a Laplacian with Robin terms on the interface and the open ends;
/// with Dirichlet ends instead, GMRES needs several times more iterations.
class PressureBlock {
 public:
  PressureBlock(const Problem& problem, const Form& form);

  [[nodiscard]] std::vector<double> diagonal() const;
  /// With outlets of these resistances. `convection`, if any, is K M^-1. L^-1 then becomes
  /// L^-1 (1 + K M^-1 / mass), by the commutator of Elman and Tuminaro (2009).
  [[nodiscard]] LinearMap negative_inverse(const std::vector<double>& resistances,
                                           const LinearMap& convection) const;

 private:
  [[nodiscard]] LinearMap with_outlets(LinearMap inverse,
                                       const std::vector<double>& resistances) const;

  const Problem& problem_;
  double mass_;
  std::vector<double> admittances_;
  HostMatrix laplacian_;
  /// 2 mu over the lumped pressure mass.
  std::vector<double> viscous_inverse_;
};

}  // namespace thetafsi
