#include "linalg/multigrid.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "kernels/algebra/block_matrix.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/level_slice.hpp"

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

Chebyshev chebyshev_for(const HostMatrix& shares, int degree, double condition,
                        const Sharing& sharing) {
  const auto product = [own = map_of("Multigrid::matrix", shares), sharing](Input<float> x,
                                                                            Span<float> y) {
    own(x, y);
    sharing.sum(y);
  };
  return {product, summed_diagonal(shares, sharing), degree, condition, sharing};
}

LinearMap served(const LevelSlice& slice, LinearMap inverse) {
  return [handover = slice.handover(), inverse = std::move(inverse)](
             Input<float> b, Span<float> x) { handover.serve(b, x, inverse); };
}

LinearMap cycle_from(const HostMatrix& matrix, const SmoothModes& modes, Demand demand) {
  const LevelSlice slice(matrix, std::move(demand));
  if (!slice.is_here()) return served(slice, {});
  if (matrix.rows() <= largest_dense_size) return served(slice, dense_inverse(matrix));
  const Chebyshev smoother =
      chebyshev_for(slice.shares_of(matrix), smoothing_degree, smoothing_range, slice.sharing());
  const Coarsening coarsening = coarsen(matrix, modes, smoother.upper_bound());
  const HostMatrix& prolongation = coarsening.prolongation;
  if (prolongation.cols() == 0 || prolongation.cols() >= matrix.rows())
    return served(slice, smoother);
  const HostMatrix restriction = prolongation.transpose();
  const HostMatrix coarse = product_of(restriction, product_of(matrix, prolongation));
  const Demand next = slice.demand_through(prolongation);
  const HostMatrix own_prolongation = slice.prolongation_of(prolongation, next);
  return served(
      slice, multigrid_cycle(smoother, {static_cast<int>(own_prolongation.cols()),
                                        map_of("Multigrid::restriction",
                                               slice.restriction_of(restriction, next)),
                                        cycle_from(coarse, coarsening.modes, next),
                                        map_of("Multigrid::prolongation", own_prolongation, 1)}));
}

}  // namespace

LinearMap polynomial_inverse(const HostMatrix& matrix, double condition, const Sharing& sharing) {
  if ((sharing.is_split() ? sharing.total() : matrix.rows()) <= largest_dense_size)
    return inverse_on_first(matrix, sharing, dense_inverse);
  // This degree about halves the error of the slowest modes, which suffices for a coarse level.
  const int degree = static_cast<int>(std::ceil(0.4 * std::sqrt(condition)));
  const Chebyshev polynomial =
      chebyshev_for(matrix, std::max(degree, smoothing_degree), condition, sharing);
  if (!sharing.is_split()) return polynomial;
  return [polynomial, sharing, summed = Array<float>("Multigrid::summed", matrix.rows())](
             Input<float> b, Span<float> x) {
    copy(b, summed);
    sharing.sum(summed);
    polynomial(summed, x);
  };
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

LinearMap algebraic_multigrid(const HostMatrix& matrix, const SmoothModes& modes,
                              const Sharing& sharing) {
  if (!sharing.is_split()) return cycle_from(matrix, modes, {});
  const auto node_size =
      static_cast<int>(sharing.ranks().max(matrix.rows() > 0 ? modes.node_starts[1] : 0));
  SmoothModes whole{{}, whole_columns(modes.values, sharing)};
  for (int row = 0; row <= sharing.total(); row += node_size) whole.node_starts.push_back(row);
  return cycle_from(whole_matrix(matrix, sharing, Known::on_all), whole,
                    Demand(sharing, node_size));
}

}  // namespace thetafsi
