#include "kernels/algebra/nodal.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::for_each;
using device::view;

template <class T>
void gather_nodes(int dim, Input<int> nodes, Input<T> field, Span<T> listed) {
  assert(listed.size() == dim * nodes.size());
  const auto list = view(nodes);
  const auto from = view(field);
  const auto to = view(listed);
  for_each(
      "ThetaFSI::nodal::gather", nodes.size(),
      KOKKOS_LAMBDA(int k) {
        for (int i = 0; i < dim; ++i) to(dim * k + i) = from(dim * list(k) + i);
      },
      2 * dim);
}

template <class T>
void scatter_nodes(int dim, Input<int> nodes, double a, Input<T> listed, double keep,
                   Span<T> field) {
  assert(listed.size() == dim * nodes.size());
  const auto list = view(nodes);
  const auto from = view(listed);
  const auto to = view(field);
  const auto of_listed = T(a);
  const auto of_field = T(keep);
  for_each(
      "ThetaFSI::nodal::scatter", nodes.size(),
      KOKKOS_LAMBDA(int k) {
        for (int i = 0; i < dim; ++i) {
          T& value = to(dim * list(k) + i);
          value = of_field * value + of_listed * from(dim * k + i);
        }
      },
      2 * dim);
}

namespace detail {

template <int D, class T>
void transform_nodes(Input<int> nodes, Input<T> matrices, Span<T> field) {
  const auto list = view(nodes);
  const auto matrix = view(matrices);
  const auto values = view(field);
  for_each(
      "ThetaFSI::nodal::transform", nodes.size(),
      KOKKOS_LAMBDA(int k) {
        T old[D];
        for (int i = 0; i < D; ++i) old[i] = values(D * list(k) + i);
        for (int i = 0; i < D; ++i) {
          T sum = 0;
          for (int j = 0; j < D; ++j) sum += matrix((k * D + i) * D + j) * old[j];
          values(D * list(k) + i) = sum;
        }
      },
      D * D);
}

}  // namespace detail

template <class T>
void transform_nodes(int dim, Input<int> nodes, Input<T> matrices, Span<T> field) {
  if (dim == 2) {
    detail::transform_nodes<2, T>(nodes, matrices, field);
  } else {
    detail::transform_nodes<3, T>(nodes, matrices, field);
  }
}

#define THETAFSI_INSTANTIATE(T)                                                       \
  template void gather_nodes<T>(int, Input<int>, Input<T>, Span<T>);                  \
  template void scatter_nodes<T>(int, Input<int>, double, Input<T>, double, Span<T>); \
  template void transform_nodes<T>(int, Input<int>, Input<T>, Span<T>);
THETAFSI_INSTANTIATE(float)
THETAFSI_INSTANTIATE(double)
#undef THETAFSI_INSTANTIATE

}  // namespace thetafsi
