#include "kernels/algebra/difference_matrix.hpp"

#include "kernels/fused/operations.hpp"

namespace thetafsi {

DifferenceMatrix::DifferenceMatrix(int dim, const CompressedRows& rows)
    : dim_(dim),
      starts_("DifferenceMatrix::starts", rows.starts),
      indices_("DifferenceMatrix::indices", rows.indices),
      values_("DifferenceMatrix::values", rows.values) {
  std::vector<double> sums(rows.starts.size() - 1);
  for (int row = 0; row < length(sums); ++row) {
    for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) sums[row] += rows.values[k];
  }
  row_sums_ = {"DifferenceMatrix::row_sums", sums};
}

template <class T>
void DifferenceMatrix::apply(Input<T> x, Span<T> y) const {
  const int rows = row_sums_.size();
  if (rows == 0) return;
  const auto run = [&](const auto& product) {
    fused::run("ThetaFSI::DifferenceMatrix::apply", product,
               {rows, 1 + dim_ * (values_.size() / rows), dim_},
               {fused::reads_any(x), fused::writes_own(y)});
  };
  if (dim_ == 2) {
    run(fused::DifferenceProduct<T, 2>{{starts_, indices_}, values_, row_sums_, x, y});
  } else {
    run(fused::DifferenceProduct<T, 3>{{starts_, indices_}, values_, row_sums_, x, y});
  }
}

template void DifferenceMatrix::apply<float>(Input<float>, Span<float>) const;
template void DifferenceMatrix::apply<double>(Input<double>, Span<double>) const;

}  // namespace thetafsi
