#pragma once

#include "kernels/algebra/node_matrix.hpp"
#include "mesh/domain.hpp"

namespace thetafsi {

/// The interface's mass matrix for scalar fields, in which its node k has the number `numbers[k]`.
CompressedRows interface_mass(const Domain& domain, const std::vector<int>& numbers);

/// The Robin term of one side, for operators whose cell loop lacks it. It is taken on the
/// undeformed interface, as the traction is: so neither needs to be carried to another
/// configuration.
template <class T>
class RobinTerm {
 public:
  RobinTerm(const Domain& domain, Side side)
      : mass_("RobinTerm", interface_mass(domain, domain.interface_nodes[side]), domain.dim()) {}

  void add(double alpha, Input<T> x, Span<T> y) const {
    if (alpha != 0) mass_.add(alpha, x, y);
  }

 private:
  NodeMatrix<T> mass_;
};

}  // namespace thetafsi
