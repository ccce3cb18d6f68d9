#include "linalg/factorization.hpp"

#include <Eigen/CholmodSupport>
#include <Eigen/UmfPackSupport>
#include <algorithm>

#include "core/errors.hpp"
#include "kernels/factors/triangular_factors.hpp"
#include "linalg/level_slice.hpp"

namespace thetafsi {
namespace {

Error singular_matrix() {
  return solve_error("a matrix is singular; check the material constants and the time step");
}

class Umfpack : public Eigen::UmfPackLU<Eigen::SparseMatrix<double>> {
 public:
  explicit Umfpack(const Eigen::SparseMatrix<double>& matrix) {
    umfpackControl()(UMFPACK_STRATEGY) = UMFPACK_STRATEGY_SYMMETRIC;
    umfpackControl()(UMFPACK_SYM_PIVOT_TOLERANCE) = 0;
    umfpackControl()(UMFPACK_SCALE) = UMFPACK_SCALE_NONE;
    compute(matrix);
    if (m_fact_errorCode == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
    if (info() != Eigen::Success) throw singular_matrix();
  }
};

class Cholmod : public Eigen::CholmodSimplicialLDLT<Eigen::SparseMatrix<double>> {
 public:
  explicit Cholmod(const Eigen::SparseMatrix<double>& matrix) {
    cholmod().print = 0;
    compute(matrix);
    if (cholmod().status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (info() != Eigen::Success) throw singular_matrix();
  }

  [[nodiscard]] const cholmod_factor& factor() const { return *m_cholmodFactor; }
};

/// The order of elimination, and the columns of L with D on their diagonal. CHOLMOD's own copy is
/// freed on return, which lowers the peak of memory.
std::pair<std::vector<int>, CompressedRows> symmetric_factor(const HostMatrix& matrix) {
  const Cholmod cholmod(matrix);
  const cholmod_factor& factor = cholmod.factor();
  const auto* order = static_cast<const int*>(factor.Perm);
  CompressedRows columns;
  columns.indices.reserve(factor.nzmax);
  columns.values.reserve(factor.nzmax);
  for (int j = 0; j < matrix.rows(); ++j) {
    const int start = static_cast<const int*>(factor.p)[j];
    const int count = static_cast<const int*>(factor.nz)[j];
    std::copy_n(static_cast<const int*>(factor.i) + start, count,
                std::back_inserter(columns.indices));
    std::copy_n(static_cast<const double*>(factor.x) + start, count,
                std::back_inserter(columns.values));
    columns.starts.push_back(length(columns.indices));
  }
  return {std::vector(order, order + matrix.rows()), std::move(columns)};
}

}  // namespace

LinearMap factorize(const HostMatrix& matrix) {
  const auto [order, columns] = symmetric_factor(matrix);
  const TriangularFactors::Triangle triangle(order, columns);
  return TriangularFactors(triangle, triangle);
}

LinearMap factorize_general(const HostMatrix& matrix) {
  const Eigen::SparseMatrix<double> by_columns = matrix;
  const Umfpack umfpack(by_columns);
  // UMFPACK gives L by rows, which Eigen holds as the columns of L'.
  const CompressedRows lower = rows_of(umfpack.matrixL());
  CompressedRows upper = rows_of(umfpack.matrixU());
  for (int row = 0; row < upper.columns; ++row) {
    const int pivot = upper.starts[row];
    for (int k = pivot + 1; k < upper.starts[row + 1]; ++k) upper.values[k] /= upper.values[pivot];
  }
  const auto& rows = umfpack.permutationP();
  const auto& columns = umfpack.permutationQ();
  return TriangularFactors({{rows.begin(), rows.end()}, lower},
                           {{columns.begin(), columns.end()}, upper});
}

LinearMap factors_on_first(const HostMatrix& shares, const Sharing& sharing,
                           Factorizer factorizer) {
  return for_summed(inverse_on_first(shares, sharing, factorizer), sharing);
}

}  // namespace thetafsi
