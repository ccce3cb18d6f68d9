#include "linalg/upwind_multigrid.hpp"

#include <numeric>

#include "kernels/algebra/vector.hpp"
#include "linalg/aggregation.hpp"

namespace thetafsi {
namespace {

/// Undamped, Jacobi's iteration would leave the roughest modes as they are.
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

UpwindMatrix TransportMatrices::on_device(const LevelSlice& slice) const {
  const Eigen::VectorXd own_volumes = slice.shares_of(volumes);
  TransportTerms terms{
      rows_of(slice.shares_of(diffusion)), {}, {own_volumes.begin(), own_volumes.end()}};
  const CompressedRows& pattern = terms.diffusion;
  for (int row = 0; row < pattern.columns; ++row) {
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      const int i = slice.sharing().id(row);
      const int j = slice.sharing().id(pattern.indices[k]);
      for (const HostMatrix& slope : slopes) {
        terms.slopes.push_back((slope.coeff(i, j) - slope.coeff(j, i)) / 2);
      }
    }
  }
  return {length(slopes), terms};
}

UpwindMultigrid::UpwindMultigrid(TransportMatrices matrices, Demand demand) {
  const int dim = length(matrices.slopes);
  const auto vector = [dim](Eigen::Index nodes) {
    return Array<float>("UpwindMultigrid::vector", dim * nodes);
  };
  while (true) {
    const Eigen::Index size = matrices.volumes.size();
    const LevelSlice slice(matrices.diffusion, demand);
    Level& level = levels_.emplace_back(Level{slice.handover(dim), slice.handover()});
    if (!slice.is_here()) return;
    level.matrix = matrices.on_device(slice);
    level.product = vector(level.matrix->rows());
    level.other = vector(level.matrix->rows());
    if (size <= smallest_level) return;
    const HostMatrix prolongation = interpolation_for(matrices.diffusion);
    if (prolongation.cols() == 0 || prolongation.cols() >= size) return;

    const HostMatrix restriction = prolongation.transpose();
    const HostMatrix weights = restriction.cwiseAbs() * matrices.volumes.asDiagonal();
    matrices.volumes = weights * Eigen::VectorXd::Ones(size);
    demand = slice.demand_through(prolongation);
    level.is_last = false;
    level.restriction = {"UpwindMultigrid::restriction",
                         rows_of(slice.restriction_of(restriction, demand))};
    level.prolongation = {"UpwindMultigrid::prolongation",
                          rows_of(slice.prolongation_of(prolongation, demand))};
    level.averaging = {"UpwindMultigrid::averaging",
                       rows_of(slice.restriction_of(
                           matrices.volumes.cwiseInverse().asDiagonal() * weights, demand))};
    level.coarse_b = vector(level.restriction.rows());
    level.coarse_x = vector(level.restriction.rows());
    matrices.diffusion = restriction * HostMatrix(matrices.diffusion * prolongation);
    for (HostMatrix& slope : matrices.slopes)
      slope = product_of(restriction, product_of(slope, prolongation));
  }
}

void UpwindMultigrid::update(double mass, Input<float> momentum, Input<float> thickening) const {
  const bool thickens = !thickening.empty();
  for (const Level& level : levels_) {
    momentum = level.vectors.collect(momentum);
    if (thickens) thickening = level.scalars.collect(thickening);
    if (!level.matrix) return;
    level.matrix->update(mass, 1, momentum, thickening);
    level.vectors.held().sum(level.matrix->relaxation());
    if (level.is_last) return;
    level.averaging.apply(momentum, level.coarse_b);
    momentum = level.coarse_b;
    if (!thickens) continue;
    const Span<float> coarse = level.coarse_x.first(level.averaging.rows());
    level.averaging.apply(thickening, coarse);
    thickening = coarse;
  }
}

void UpwindMultigrid::cycle(int index, Input<float> shares, Span<float> x) const {
  levels_[index].vectors.serve(
      shares, x, [&](Input<float> b, Span<float> held) { smooth_and_correct(index, b, held); });
}

void UpwindMultigrid::smooth_and_correct(int index, Input<float> b, Span<float> x) const {
  const Level& level = levels_[index];
  const Relaxation jacobi{0, jacobi_damping, level.matrix->relaxation(), b};
  const auto sweep = [&](Input<float> from, Span<float> to) {
    if (!from.empty()) {
      level.matrix->apply(from, level.product);
      level.vectors.held().sum(level.product);
    }
    relax(jacobi, level.product, from, {}, to);
  };
  sweep({}, level.other);
  sweep(level.other, x);
  if (!level.is_last) {
    // The restriction reads only the rows that are complete here.
    level.matrix->apply(x, level.product);
    combine(1, b, -1, level.product, level.product);
    level.restriction.apply(level.product, level.coarse_b);
    cycle(index + 1, level.coarse_b, level.coarse_x);
    level.prolongation.apply(level.coarse_x, x, 1, x);
  }
  sweep(x, level.other);
  sweep(level.other, x);
}

}  // namespace thetafsi
