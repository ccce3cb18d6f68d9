#include "kernels/algebra/nodal.hpp"

#include "kernels/fused/operations.hpp"

namespace thetafsi {

using fused::reads_any;
using fused::run;

template <class T>
void gather_nodes(int dim, Input<int> nodes, Input<T> field, Span<T> listed) {
  assert(listed.size() == dim * nodes.size());
  run("ThetaFSI::nodal::gather", fused::Gather<T>{dim, nodes, field, listed},
      {nodes.size(), 2 * dim, dim}, {reads_any(field), fused::writes_own(listed)});
}

template <class T>
void scatter_nodes(int dim, Input<int> nodes, double a, Input<T> listed, double keep,
                   Span<T> field) {
  assert(listed.size() == dim * nodes.size());
  run("ThetaFSI::nodal::scatter", fused::Scatter<T>{dim, T(a), T(keep), nodes, listed, field},
      {nodes.size(), 2 * dim, dim}, {fused::reads_own(listed), fused::writes_any(field)});
}

template <class T>
void transform_nodes(const NodeList& list, Input<T> matrices, Span<T> field) {
  const auto apply = [&](const auto& operation) {
    run("ThetaFSI::nodal::transform", operation, list.items(list.width() * list.width()),
        {reads_any(matrices), fused::writes_own(list.reach(field))});
  };
  if (list.width() == 2) {
    apply(fused::Transform<T, 2>{list.nodes(), matrices, field});
  } else {
    apply(fused::Transform<T, 3>{list.nodes(), matrices, field});
  }
}

#define THETAFSI_INSTANTIATE(T)                                                       \
  template void gather_nodes<T>(int, Input<int>, Input<T>, Span<T>);                  \
  template void scatter_nodes<T>(int, Input<int>, double, Input<T>, double, Span<T>); \
  template void transform_nodes<T>(const NodeList&, Input<T>, Span<T>);
THETAFSI_INSTANTIATE(float)
THETAFSI_INSTANTIATE(double)
#undef THETAFSI_INSTANTIATE

}  // namespace thetafsi
