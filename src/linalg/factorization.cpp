#include "linalg/factorization.hpp"

#include <Eigen/CholmodSupport>

#include "case/errors.hpp"
#include "kernels/device.hpp"

namespace thetafsi {

LinearMap factorize(const HostMatrix& matrix) {
  using Factors = Eigen::CholmodSimplicialLDLT<Eigen::SparseMatrix<double>>;
  const auto factors = std::make_shared<Factors>();
  factors->cholmod().print = 0;
  factors->compute(Eigen::SparseMatrix<double>(matrix));
  if (factors->cholmod().status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (factors->info() != Eigen::Success) {
    throw solve_error("a matrix is singular; check the material constants and the time step");
  }
  return [factors](Input<float> b, Span<float> x) {
    device::run_on_host("ThetaFSI::Factorization::solve", [&] {
      const Eigen::VectorXd wide = Eigen::VectorXf::Map(b.data(), b.size()).cast<double>();
      Eigen::VectorXf::Map(x.data(), x.size()) = factors->solve(wide).cast<float>();
    });
  };
}

}  // namespace thetafsi
