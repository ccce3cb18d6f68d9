#include "kernels/algebra/transfer.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/fused/operations.hpp"

namespace thetafsi {
namespace {

template <int D>
void prolong(Input<int> parents, Input<float> coarse, Span<float> fine) {
  fused::run("ThetaFSI::DegreeTransfer::prolong", fused::Prolong<D>{parents, coarse, fine},
             {fine.size() / D, 2 * D, D}, {fused::reads_any(coarse), fused::writes_own(fine)});
}

template <int D>
void sum_children(Input<int> starts, Input<int> children, Input<float> fine, Span<float> coarse) {
  fused::run("ThetaFSI::DegreeTransfer::restrict",
             fused::Restrict<D>{starts, children, fine, coarse}, {coarse.size() / D, 10 * D, D},
             {fused::reads_any(fine), fused::writes_own(coarse)});
}

}  // namespace

DegreeTransfer::DegreeTransfer(int dim, int vertices,
                               const std::vector<std::array<int, 2>>& parents,
                               const std::vector<bool>& is_left_out)
    : dim_(dim) {
  std::vector<int> list;
  for (const auto& pair : parents) list.insert(list.end(), pair.begin(), pair.end());
  parents_ = Array<int>("DegreeTransfer::parents", list);
  // Those go to one more vertex, which is never read.
  for (int k = 0; k < 2 * length(is_left_out); ++k) {
    if (is_left_out[k / 2]) list[k] = vertices;
  }
  Incidence children = invert(list, vertices + 1);
  for (int& place : children.places) place /= 2;
  child_starts_ = Array<int>("DegreeTransfer::child_starts", children.starts);
  children_ = Array<int>("DegreeTransfer::children", children.places);
}

void DegreeTransfer::add_prolonged(Input<float> coarse, Span<float> fine) const {
  (dim_ == 2 ? prolong<2> : prolong<3>)(parents_, coarse, fine);
}

void DegreeTransfer::restrict_to_vertices(Input<float> fine, Span<float> coarse) const {
  const auto run = dim_ == 2 ? sum_children<2> : sum_children<3>;
  run(child_starts_, children_, fine, coarse);
}

}  // namespace thetafsi
