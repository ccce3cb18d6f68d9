#include "linalg/upwind_multigrid.hpp"

#include <numeric>

#include "kernels/algebra/vector.hpp"
#include "linalg/aggregation.hpp"

namespace thetafsi {
namespace {

/// Undamped, Jacobi's iteration would leave the roughest modes as they are.
constexpr int jacobi_sweeps = 2;
constexpr double jacobi_damping = 0.8;

/// Smoothing alone solves a level of so few nodes.
constexpr int smallest_level = 4;

/// Its rows add up to 1, except next to nodes that are held.
HostMatrix interpolation_for(const HostMatrix& diffusion) {
  SmoothModes constants{std::vector<int>(diffusion.rows() + 1),
                        Eigen::MatrixXd::Ones(diffusion.rows(), 1)};
  std::iota(constants.node_starts.begin(), constants.node_starts.end(), 0);
  const Eigen::VectorXd sums = diffusion.cwiseAbs() * constants.values;
  const double largest = sums.cwiseQuotient(Eigen::VectorXd(diffusion.diagonal())).mean();
  const Coarsening coarse = coarsen(diffusion, constants, largest);
  return coarse.prolongation * Eigen::VectorXd(coarse.modes.values.col(0)).asDiagonal();
}

}  // namespace

UpwindMatrix TransportMatrices::on_device() const {
  TransportTerms terms{rows_of(diffusion), {}, {volumes.begin(), volumes.end()}};
  const CompressedRows& pattern = terms.diffusion;
  for (int i = 0; i < pattern.columns; ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const int j = pattern.indices[k];
      for (const HostMatrix& slope : slopes) {
        terms.slopes.push_back((slope.coeff(i, j) - slope.coeff(j, i)) / 2);
      }
    }
  }
  return {length(slopes), terms};
}

UpwindMultigrid::UpwindMultigrid(TransportMatrices matrices) {
  const auto vector = [dim = matrices.slopes.size()](Eigen::Index nodes) {
    return Array<float>("UpwindMultigrid::vector", dim * nodes);
  };
  while (true) {
    const Eigen::Index size = matrices.volumes.size();
    levels_.push_back({matrices.on_device(), vector(size), vector(size)});
    if (size <= smallest_level) return;
    const HostMatrix prolongation = interpolation_for(matrices.diffusion);
    if (prolongation.cols() == 0 || prolongation.cols() >= size) return;
    const HostMatrix restriction = prolongation.transpose();
    const HostMatrix weights = restriction.cwiseAbs() * matrices.volumes.asDiagonal();
    matrices.volumes = weights * Eigen::VectorXd::Ones(size);

    Level& level = levels_.back();
    level.restriction = {"UpwindMultigrid::restriction", rows_of(restriction)};
    level.prolongation = {"UpwindMultigrid::prolongation", rows_of(prolongation)};
    level.averaging = {"UpwindMultigrid::averaging",
                       rows_of(matrices.volumes.cwiseInverse().asDiagonal() * weights)};
    level.coarse_b = vector(prolongation.cols());
    level.coarse_x = vector(prolongation.cols());
    matrices.diffusion = restriction * HostMatrix(matrices.diffusion * prolongation);
    for (HostMatrix& slope : matrices.slopes)
      slope = restriction * HostMatrix(slope * prolongation);
  }
}

void UpwindMultigrid::update(double mass, Input<float> momentum, Input<float> thickening) const {
  for (const Level& level : levels_) {
    level.matrix.update(mass, 1, momentum, thickening);
    if (level.coarse_b.empty()) return;
    level.averaging.apply(momentum, level.coarse_b);
    momentum = level.coarse_b;
    if (thickening.empty()) continue;
    const Span<float> coarse = level.coarse_x.first(level.averaging.rows());
    level.averaging.apply(thickening, coarse);
    thickening = coarse;
  }
}

void UpwindMultigrid::cycle(int index, Input<float> b, Span<float> x) const {
  const Level& level = levels_[index];
  const auto smooth = [&](bool from_zero) {
    for (int sweep = 0; sweep < jacobi_sweeps; ++sweep, from_zero = false) {
      if (!from_zero) level.matrix.apply(x, level.product);
      chebyshev_update(0, jacobi_damping, level.matrix.relaxation(), b,
                       level.product.first(from_zero ? 0 : x.size()), level.step, x);
    }
  };
  smooth(/*from_zero=*/true);
  if (!level.coarse_b.empty()) {
    level.matrix.apply(x, level.product);
    combine(1, b, -1, level.product, level.product);
    level.restriction.apply(level.product, level.coarse_b);
    cycle(index + 1, level.coarse_b, level.coarse_x);
    level.prolongation.apply(level.coarse_x, x, 1, x);
  }
  smooth(/*from_zero=*/false);
}

}  // namespace thetafsi
