#include "linalg/factorization.hpp"

#include <Eigen/CholmodSupport>
#include <algorithm>

#include "case/errors.hpp"
#include "kernels/triangular_factors.hpp"

namespace thetafsi {
namespace {

class Cholmod : public Eigen::CholmodSimplicialLDLT<Eigen::SparseMatrix<double>> {
 public:
  explicit Cholmod(const Eigen::SparseMatrix<double>& matrix) {
    cholmod().print = 0;
    compute(matrix);
    if (cholmod().status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (info() != Eigen::Success) {
      throw solve_error("a matrix is singular; check the material constants and the time step");
    }
  }

  [[nodiscard]] const cholmod_factor& factor() const { return *m_cholmodFactor; }
};

}  // namespace

LinearMap factorize(const HostMatrix& matrix) {
  const Cholmod cholmod(matrix);
  const cholmod_factor& factor = cholmod.factor();
  const auto* order = static_cast<const int*>(factor.Perm);
  CompressedRows columns;
  for (int j = 0; j < matrix.rows(); ++j) {
    const int start = static_cast<const int*>(factor.p)[j];
    const int count = static_cast<const int*>(factor.nz)[j];
    std::copy_n(static_cast<const int*>(factor.i) + start, count,
                std::back_inserter(columns.indices));
    std::copy_n(static_cast<const double*>(factor.x) + start, count,
                std::back_inserter(columns.values));
    columns.starts.push_back(length(columns.indices));
  }
  return TriangularFactors({order, order + matrix.rows()}, columns);
}

}  // namespace thetafsi
