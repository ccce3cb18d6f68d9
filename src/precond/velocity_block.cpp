#include "precond/velocity_block.hpp"

#include <algorithm>

#include "fem/assembly.hpp"
#include "kernels/algebra/transfer.hpp"
#include "linalg/boundary_matrix.hpp"
#include "linalg/multigrid.hpp"
#include "linalg/split_matrix.hpp"
#include "ranks/quantile.hpp"

namespace thetafsi {
namespace {

/// Stiffness ratios at which the method changes. Below the first, the preconditioner leaves the
/// stiffness out; from the second it adds the P1 level.
constexpr double negligible_stiffness = 0.2;
constexpr double multigrid_stiffness = 10;

/// The scaled mass matrix has a condition number of about 10 on any mesh, so this suffices for it.
constexpr int inertia_degree = 3;

struct Cycle {
  int smoothing_degree;
  double smoothing_range;
  /// The stiffness ratio from which there are levels below P1.
  double algebraic_stiffness;
};

/// The fluid's cycle is lighter: its iterations are limited by the pressure block anyway.
constexpr BothSides<Cycle> cycles{{1, 4, 400}, {2, 10, 80}};

/// The spread of most eigenvalues after diagonal scaling, on P2 and on P1. Inertia bounds them
/// from below, so the spread starts at that of the mass matrix, and grows with the stiffness
/// ratio. The factors are empirical: one that is off costs iterations, and never accuracy.
double quadratic_condition(int dim, double stiffness) {
  return (dim == 2 ? 5 : 9) * (1 + 0.2 * stiffness);
}

double linear_condition(double stiffness) {
  return 0.6 * stiffness;
}

SmoothModes rigid_motions(const Region& region, const NodeProjectors& projectors,
                          const Ranks& ranks) {
  const int dim = region.dim;
  const int size = dim * region.vertex_count();
  const double radius = std::pow(ranks.sum(region.volume()), 1.0 / dim);
  // The first point of the first rank that has one.
  std::vector<Point> origin = ranks.join_on_first(
      std::vector(region.points.begin(), region.points.begin() + (region.empty() ? 0 : 1)));
  ranks.broadcast(origin);
  Eigen::MatrixXd values = Eigen::MatrixXd::Zero(size, dim == 2 ? 3 : 6);
  std::vector<int> starts{0};
  for (const int node : region.node_of_vertex) {
    const int row = starts.back();
    const Point arm = (1 / radius) * (region.points[node] - origin.front());
    for (int i = 0; i < dim; ++i) values(row + i, i) = 1;
    for (int mode = dim; mode < values.cols(); ++mode) {
      const int i = mode - dim;
      const int j = (i + 1) % dim;
      values(row + i, mode) = -arm[j];
      values(row + j, mode) = arm[i];
    }
    starts.push_back(row + dim);
  }
  return {starts, matrix_of(projectors, size) * values};
}

CoarseLevel linear_level(const Problem& problem, Side side, const HostMatrix& unconstrained,
                         double stiffness, bool algebraic) {
  const Region& region = problem.domain.regions[side];
  const RegionSplit& split = problem.split.regions[side];
  const Sharing sharing = split.vertices.repeated(region.dim);
  const NodeProjectors projectors = at_vertices(region, problem.conditions[side].projectors);
  const HostMatrix matrix = constrained(unconstrained, projectors);
  std::vector<bool> is_foreign(region.node_count());
  for (int node = 0; node < region.node_count(); ++node) is_foreign[node] = !split.nodes.owns(node);
  const DegreeTransfer transfer(region.dim, region.vertex_count(), region.parents, is_foreign);
  return {region.dim * region.vertex_count(),
          [transfer, projection = Projection<float>(projectors)](Input<float> r, Span<float> b) {
            transfer.restrict_to_vertices(r, b);
            projection.apply(b);
          },
          algebraic ? algebraic_multigrid(
                          matrix, rigid_motions(region, projectors, sharing.ranks()), sharing)
                    : polynomial_inverse(matrix, linear_condition(stiffness), sharing),
          [transfer](Input<float> coarse, Span<float> x) { transfer.add_prolonged(coarse, x); }};
}

/// `product` keeps within the constraints. `on_vertices` makes its matrix for P1 fields.
Preconditioner polynomial_or_cycle(const Problem& problem, Side side, const LinearMap& product,
                                   std::vector<double> diagonal, double stiffness,
                                   const std::function<HostMatrix()>& on_vertices) {
  const Region& region = problem.domain.regions[side];
  const Sharing& sharing = problem.split.regions[side].vectors;
  problem.conditions[side].projectors.equalize(diagonal);
  if (stiffness < multigrid_stiffness) {
    const bool inertia_alone = stiffness < negligible_stiffness;
    const double condition = quadratic_condition(region.dim, stiffness);
    const int degree =
        inertia_degree + (inertia_alone ? 0 : static_cast<int>(std::sqrt(4 * stiffness)));
    return {Chebyshev(product, diagonal, degree, condition, sharing), diagonal,
            inertia_alone ? "Chebyshev on the inertia" : "Chebyshev"};
  }
  const Cycle& cycle = cycles[side];
  const bool algebraic = stiffness >= cycle.algebraic_stiffness;
  const Chebyshev smoother(product, diagonal, cycle.smoothing_degree, cycle.smoothing_range,
                           sharing);
  return {
      multigrid_cycle(smoother, linear_level(problem, side, on_vertices(), stiffness, algebraic)),
      diagonal, algebraic ? "P2-P1 and algebraic multigrid" : "P2-P1 multigrid"};
}

}  // namespace

std::vector<double> form_diagonal(const Problem& problem, Side side, const Form& form) {
  return problem.split.regions[side].vectors.summed(
      assemble_diagonal(problem.domain.regions[side], form));
}

double stiffness_ratio(const Problem& problem, Side side, const Form& form) {
  return stiffness_ratio(
      problem, side, form_diagonal(problem, side, Form::of_strain(form.shear, form.lame_lambda)),
      form.mass);
}

double stiffness_ratio(const Problem& problem, Side side, std::vector<double> stiffnesses,
                       double mass) {
  std::vector<double>& ratios = stiffnesses;
  const std::vector<double> inertia = form_diagonal(problem, side, Form::of_mass(mass));
  for (std::size_t k = 0; k < ratios.size(); ++k) ratios[k] /= inertia[k];
  return quantile(std::move(ratios), 9, 10, problem.split.regions[side].vectors);
}

Preconditioner velocity_preconditioner(const Problem& problem, Side side,
                                       const CellOperators<float>& operators, const Form& form,
                                       const HostMatrix& on_faces) {
  const Region& region = problem.domain.regions[side];
  const NodeProjectors& projectors = problem.conditions[side].projectors;
  const double stiffness = stiffness_ratio(problem, side, form);
  const Sharing& sharing = problem.split.regions[side].vectors;
  const bool inertia_alone = stiffness < negligible_stiffness;
  const Form used = inertia_alone ? Form::of_mass(form.mass) + Form::of_robin(form.robin) : form;

  std::vector<double> diagonal = assemble_diagonal(region, used);
  Eigen::VectorXd::Map(diagonal.data(), length(diagonal)) += on_faces.diagonal();
  const LinearMap matrix =
      [operators, used, sharing, faces = BoundaryMatrix<float>("Smoother", on_faces),
       projection = Projection<float>(projectors)](Input<float> x, Span<float> y) {
        operators.apply(used, x, y);
        faces.add(1, x, y);
        sharing.sum(y);
        projection.apply(y);
      };
  return polynomial_or_cycle(
      problem, side, matrix, sharing.summed(diagonal), stiffness, [&]() -> HostMatrix {
        return assemble_linear_elasticity(region, form) + restrict_to_linear(region, on_faces);
      });
}

Preconditioner assembled_wall_preconditioner(const Problem& problem, const HostMatrix& matrix,
                                             double stiffness) {
  const Sharing& sharing = problem.split.regions.solid.vectors;
  const LinearMap product = [sharing, entries = to_device<float>("Smoother", matrix),
                             projection = Projection<float>(problem.conditions.solid.projectors)](
                                Input<float> x, Span<float> y) {
    entries.apply(x, y);
    sharing.sum(y);
    projection.apply(y);
  };

  return polynomial_or_cycle(
      problem, Side::solid, product, summed_diagonal(matrix, sharing), stiffness,
      [&] { return restrict_to_linear(problem.domain.regions.solid, matrix); });
}

}  // namespace thetafsi
