#include "linalg/multigrid.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "kernels/algebra/block_matrix.hpp"

namespace thetafsi {
namespace {

/// Up to this size, a dense inverse is cheaper to apply than more levels.
constexpr int largest_dense_size = 200;

/// The smoother damps the top of the spectrum, down to an eighth. The next level takes the rest.
constexpr int smoothing_degree = 2;
constexpr double smoothing_range = 8;

/// Whether the entries fill at least half of the blocks that they touch.
bool has_blocks(const HostMatrix& matrix) {
  constexpr int height = BlockMatrix::height;
  if (matrix.rows() % height != 0 || matrix.cols() % height != 0) return false;
  std::vector<int> last_seen(matrix.cols() / height, -1);
  long blocks = 0;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
      blocks +=
          std::exchange(last_seen[entry.index() / height], row / height) != row / height ? 1 : 0;
    }
  }
  return blocks > 0 && 2 * matrix.nonZeros() >= blocks * height * height;
}

LinearMap map_of(const std::string& label, const HostMatrix& matrix, double keep = 0) {
  if (has_blocks(matrix)) {
    return [device = BlockMatrix(label, rows_of(matrix)), keep](Input<float> x, Span<float> y) {
      device.apply(x, y, keep);
    };
  }
  return [device = to_device<float>(label, matrix), keep](Input<float> x, Span<float> y) {
    device.apply(x, y, 1, keep);
  };
}

/// The shift keeps a singular matrix from amplifying rounding error beyond single precision.
LinearMap dense_inverse(const HostMatrix& matrix) {
  Eigen::MatrixXd dense = matrix;
  dense.diagonal() *= 1 + 1e-7;
  const Eigen::MatrixXd inverse =
      dense.ldlt().solve(Eigen::MatrixXd::Identity(dense.rows(), dense.cols()));
  return map_of("Multigrid::coarsest", inverse.sparseView());
}

Chebyshev chebyshev_for(const HostMatrix& matrix, int degree, double condition) {
  const Eigen::VectorXd diagonal = matrix.diagonal();
  return {
      map_of("Multigrid::matrix", matrix), {diagonal.begin(), diagonal.end()}, degree, condition};
}

}  // namespace

LinearMap polynomial_inverse(const HostMatrix& matrix, double condition) {
  if (matrix.rows() <= largest_dense_size) return dense_inverse(matrix);
  // This degree about halves the error of the slowest modes, which suffices for a coarse level.
  const int degree = static_cast<int>(std::ceil(0.4 * std::sqrt(condition)));
  return chebyshev_for(matrix, std::max(degree, smoothing_degree), condition);
}

LinearMap multigrid_cycle(const Chebyshev& smoother, const CoarseLevel& coarse) {
  const Array<float> coarse_b("Multigrid::right_side", coarse.size);
  const Array<float> coarse_x("Multigrid::correction", coarse.size);
  return [=](Input<float> b, Span<float> x) {
    smoother(b, x);
    coarse.restriction(smoother.residual(b, x), coarse_b);
    coarse.inverse(coarse_b, coarse_x);
    coarse.prolongation(coarse_x, x);
    smoother.improve(b, x);
  };
}

LinearMap algebraic_multigrid(const HostMatrix& matrix, const SmoothModes& modes) {
  if (matrix.rows() <= largest_dense_size) return dense_inverse(matrix);

  const Chebyshev smoother = chebyshev_for(matrix, smoothing_degree, smoothing_range);
  const Coarsening coarsening = coarsen(matrix, modes, smoother.upper_bound());
  const HostMatrix& prolongation = coarsening.prolongation;
  if (prolongation.cols() == 0 || prolongation.cols() >= matrix.rows()) {
    return smoother;
  }
  const HostMatrix restriction = prolongation.transpose();
  const HostMatrix coarse = restriction * HostMatrix(matrix * prolongation);
  return multigrid_cycle(
      smoother, {static_cast<int>(coarse.rows()), map_of("Multigrid::restriction", restriction),
                 algebraic_multigrid(coarse, coarsening.modes),
                 map_of("Multigrid::prolongation", prolongation, 1)});
}

}  // namespace thetafsi
