#pragma once

#include "linalg/archive.hpp"
#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"

namespace thetafsi {

/// The factors of a matrix-free operator that keeps changing. They are renewed once their age has
/// cost about as many iterations as that does. The entries are read off the operator's products
/// (Curtis, Powell and Reid, 1974), so nothing is assembled by a second code.
class RenewedFactors {
 public:
  /// Gets the operator's matrix, and the step that it belongs to.
  using Inverter = std::function<LinearMap(const HostMatrix& matrix, double delta)>;

  /// `pattern` is symmetric, and has an entry wherever the operator may.
  /// On several ranks, the operator and its matrix are each one's share.
  RenewedFactors(const HostMatrix& pattern, Inverter invert, const Ranks& ranks);

  /// To be called before each Krylov solve.
  void follow(const LinearMap& product, double delta);
  void solve(Input<float> b, Span<float> x);

  void serialize(Archive& archive, const std::string& name);

 private:
  void read_entries(const LinearMap& product);

  CompressedRows matrix_;
  Inverter invert_;
  bool is_split_;
  /// Columns of one colour share no row.
  std::vector<int> colours_;
  Array<float> probe_;
  Array<float> response_;
  LinearMap inverse_;
  double delta_ = 0;
  /// Solves since the renewal, beyond the one that each Krylov solve needs at least.
  double wasted_ = 0;
};

}  // namespace thetafsi
