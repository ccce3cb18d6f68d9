#include "kernels/algebra/sparse_matrix.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "kernels/algebra/row_product.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {
namespace {

/// A GPU takes some ten launches' time for so many entries. Smaller products share a launch with
/// the operations around them.
constexpr int most_fused_entries = 4'000'000;

/// By default, Kokkos Kernels hands a product to cuSPARSE or rocSPARSE, which it sets up, with
/// allocations, every time. Its own kernel needs no set-up.
template <class Where, class T, class Matrix, class X, class Y>
void multiply_natively(T a, const Matrix& matrix, const X& x, T b, const Y& y) {
#if KOKKOS_VERSION >= 40300
  KokkosSparse::SPMVHandle<Where, Matrix, X, Y> handle(KokkosSparse::SPMV_NATIVE);
  KokkosSparse::spmv(Where(), &handle, "N", a, matrix, x, b, y);
#else
  KokkosKernels::Experimental::Controls controls;
  if (!std::is_same_v<device::Memory, Kokkos::HostSpace>)
    controls.setParameter("algorithm", "native");
  KokkosSparse::spmv(controls, "N", a, matrix, x, b, y);
#endif
}

}  // namespace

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
  if (device::start().loop == device::Loop::gpu && values_.size() <= most_fused_entries) {
    multiply_rows<T>("ThetaFSI::SparseMatrix::apply", {starts_, indices_, values_}, 1, a, x, b, y,
                     y);
  } else if (device::worth_sharing(values_.size())) {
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
  device::launch_held_work();
  multiply_natively<Where>(a, matrix, device::View<const T, Device>(x.data(), x.size()), b,
                           device::View<T, Device>(y.data(), y.size()));
}

template class SparseMatrix<float>;
template class SparseMatrix<double>;

}  // namespace thetafsi
