#include "kernels/algebra/transfer.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {
namespace detail {

template <int D>
void add_prolonged(Input<int> parents, Input<float> coarse, Span<float> fine) {
  const auto parent = device::view(parents);
  const auto from = device::view(coarse);
  const auto to = device::view(fine);
  device::for_each(
      "ThetaFSI::DegreeTransfer::prolong", fine.size() / D,
      KOKKOS_LAMBDA(int node) {
        const long a = D * long{parent(2 * node)};
        const long b = D * long{parent(2 * node + 1)};
        for (int i = 0; i < D; ++i) to(D * long{node} + i) += 0.5F * (from(a + i) + from(b + i));
      },
      2 * D);
}

template <int D>
void restrict_to_vertices(Input<int> starts, Input<int> children, Input<float> fine,
                          Span<float> coarse) {
  const auto start = device::view(starts);
  const auto child = device::view(children);
  const auto from = device::view(fine);
  const auto to = device::view(coarse);
  device::for_each(
      "ThetaFSI::DegreeTransfer::restrict", coarse.size() / D,
      KOKKOS_LAMBDA(int vertex) {
        float sum[D] = {};
        for (int k = start(vertex); k < start(vertex + 1); ++k) {
          for (int i = 0; i < D; ++i) sum[i] += from(D * long{child(k)} + i);
        }
        for (int i = 0; i < D; ++i) to(D * vertex + i) = 0.5F * sum[i];
      },
      10 * D);
}

}  // namespace detail

DegreeTransfer::DegreeTransfer(int dim, int vertices,
                               const std::vector<std::array<int, 2>>& parents)
    : dim_(dim) {
  std::vector<int> list;
  for (const auto& pair : parents) list.insert(list.end(), pair.begin(), pair.end());
  Incidence children = invert(list, vertices);
  for (int& place : children.places) place /= 2;
  parents_ = Array<int>("DegreeTransfer::parents", list);
  child_starts_ = Array<int>("DegreeTransfer::child_starts", children.starts);
  children_ = Array<int>("DegreeTransfer::children", children.places);
}

void DegreeTransfer::add_prolonged(Input<float> coarse, Span<float> fine) const {
  (dim_ == 2 ? detail::add_prolonged<2> : detail::add_prolonged<3>)(parents_, coarse, fine);
}

void DegreeTransfer::restrict_to_vertices(Input<float> fine, Span<float> coarse) const {
  const auto run = dim_ == 2 ? detail::restrict_to_vertices<2> : detail::restrict_to_vertices<3>;
  run(child_starts_, children_, fine, coarse);
}

}  // namespace thetafsi
