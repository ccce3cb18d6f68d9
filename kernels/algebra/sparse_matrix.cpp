#include "kernels/algebra/sparse_matrix.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

template <class T>
SparseMatrix<T>::SparseMatrix(const std::string& label, const CompressedRows& rows)
    : columns_(rows.columns),
      starts_(label + "::starts", rows.starts),
      indices_(label + "::indices", rows.indices),
      values_(label + "::values", rows.values) {}

template <class T>
void SparseMatrix<T>::apply(Input<T> x, Span<T> y, double a, double b) const {
  assert(x.size() == columns_ && y.size() == rows());
  if (y.empty()) return;
  const bool as_on_gpu = device::start().loop == device::Loop::gpu && device::start().threads > 1;
  if (as_on_gpu || device::worth_sharing(values_.size())) {
    apply_on<device::Space>(x, y, T(a), T(b));
  } else {
    apply_on<device::SmallSpace>(x, y, T(a), T(b));
  }
}

template <class T>
template <class Where>
void SparseMatrix<T>::apply_on(Input<T> x, Span<T> y, T a, T b) const {
  using Device = Kokkos::Device<Where, device::Memory>;
  using Matrix =
      KokkosSparse::CrsMatrix<T, int, Device, Kokkos::MemoryTraits<Kokkos::Unmanaged>, int>;
  const Matrix matrix("ThetaFSI::SparseMatrix", rows(), columns_, values_.size(),
                      typename Matrix::values_type(values_.data(), values_.size()),
                      typename Matrix::row_map_type(starts_.data(), starts_.size()),
                      typename Matrix::index_type(indices_.data(), indices_.size()));
  KokkosSparse::spmv("N", a, matrix, device::View<const T, Device>(x.data(), x.size()), b,
                     device::View<T, Device>(y.data(), y.size()));
}

template class SparseMatrix<float>;
template class SparseMatrix<double>;

}  // namespace thetafsi
