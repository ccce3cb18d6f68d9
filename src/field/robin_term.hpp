#pragma once

#include "kernels/algebra/nodal.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "mesh/domain.hpp"

namespace thetafsi {

/// The Robin term of one side, for operators whose cell loop lacks it. It is taken on the
/// undeformed interface, as the traction is: so neither needs to be carried to another
/// configuration.
template <class T>
class RobinTerm {
 public:
  RobinTerm(const Domain& domain, Side side)
      : dim_(domain.dim()),
        nodes_("RobinTerm::nodes", domain.interface_nodes[side]),
        velocity_("RobinTerm::velocity", dim_ * domain.interface_nodes[side].size()),
        forces_("RobinTerm::forces", velocity_.size()) {
    if (domain.is_coupled()) mass_.emplace(domain.interface);
  }

  void add(double alpha, Input<T> x, Span<T> y) const {
    if (alpha == 0) return;
    gather_nodes(dim_, nodes_, x, velocity_);
    mass_->apply(Form::of_robin(alpha), velocity_, forces_);
    scatter_nodes<T>(dim_, nodes_, 1, forces_, 1, y);
  }

 private:
  int dim_;
  Array<int> nodes_;
  Array<T> velocity_;
  Array<T> forces_;
  std::optional<CellOperators<T>> mass_;
};

}  // namespace thetafsi
