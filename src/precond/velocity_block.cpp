#include "precond/velocity_block.hpp"

#include <algorithm>

#include "fem/assembly.hpp"
#include "kernels/algebra/transfer.hpp"
#include "linalg/boundary_matrix.hpp"
#include "linalg/multigrid.hpp"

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

SmoothModes rigid_motions(const Region& region, const NodeProjectors& projectors) {
  const int dim = region.dim;
  const int size = dim * region.vertex_count();
  const double radius = std::pow(region.volume(), 1.0 / dim);
  Eigen::MatrixXd values = Eigen::MatrixXd::Zero(size, dim == 2 ? 3 : 6);
  std::vector<int> starts{0};
  for (const int node : region.node_of_vertex) {
    const int row = starts.back();
    const Point arm = (1 / radius) * (region.points[node] - region.points.front());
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

CoarseLevel linear_level(const Region& region, const NodeProjectors& fine,
                         const HostMatrix& unconstrained, double stiffness, bool algebraic) {
  const NodeProjectors projectors = at_vertices(region, fine);
  const HostMatrix matrix = constrained(unconstrained, projectors);
  const DegreeTransfer transfer(region.dim, region.vertex_count(), region.parents);
  return {region.dim * region.vertex_count(),
          [transfer, projection = Projection<float>(projectors)](Input<float> r, Span<float> b) {
            transfer.restrict_to_vertices(r, b);
            projection.apply(b);
          },
          algebraic ? algebraic_multigrid(matrix, rigid_motions(region, projectors))
                    : polynomial_inverse(matrix, linear_condition(stiffness)),
          [transfer](Input<float> coarse, Span<float> x) { transfer.add_prolonged(coarse, x); }};
}

/// `product` keeps within the constraints. `on_vertices` makes its matrix for P1 fields.
Preconditioner polynomial_or_cycle(const Problem& problem, Side side, const LinearMap& product,
                                   std::vector<double> diagonal, double stiffness,
                                   const std::function<HostMatrix()>& on_vertices) {
  const Region& region = problem.domain.regions[side];
  const NodeProjectors& projectors = problem.conditions[side].projectors;
  projectors.equalize(diagonal);
  if (stiffness < multigrid_stiffness) {
    const bool inertia_alone = stiffness < negligible_stiffness;
    const double condition = quadratic_condition(region.dim, stiffness);
    const int degree =
        inertia_degree + (inertia_alone ? 0 : static_cast<int>(std::sqrt(4 * stiffness)));
    return {Chebyshev(product, diagonal, degree, condition), diagonal,
            inertia_alone ? "Chebyshev on the inertia" : "Chebyshev"};
  }
  const Cycle& cycle = cycles[side];
  const bool algebraic = stiffness >= cycle.algebraic_stiffness;
  const Chebyshev smoother(product, diagonal, cycle.smoothing_degree, cycle.smoothing_range);
  return {multigrid_cycle(smoother,
                          linear_level(region, projectors, on_vertices(), stiffness, algebraic)),
          diagonal, algebraic ? "P2-P1 and algebraic multigrid" : "P2-P1 multigrid"};
}

}  // namespace

double stiffness_ratio(const Region& region, const Form& form) {
  return stiffness_ratio(
      region, assemble_diagonal(region, Form::of_strain(form.shear, form.lame_lambda)), form.mass);
}

double stiffness_ratio(const Region& region, std::vector<double> stiffnesses, double mass) {
  std::vector<double>& ratios = stiffnesses;
  const std::vector<double> inertia = assemble_diagonal(region, Form::of_mass(mass));
  for (std::size_t k = 0; k < ratios.size(); ++k) ratios[k] /= inertia[k];
  const auto ninth_decile = ratios.begin() + 9L * length(ratios) / 10;
  std::nth_element(ratios.begin(), ninth_decile, ratios.end());
  return *ninth_decile;
}

Preconditioner velocity_preconditioner(const Problem& problem, Side side,
                                       const CellOperators<float>& operators, const Form& form,
                                       const HostMatrix& on_faces) {
  const Region& region = problem.domain.regions[side];
  const NodeProjectors& projectors = problem.conditions[side].projectors;
  const double stiffness = stiffness_ratio(region, form);
  const bool inertia_alone = stiffness < negligible_stiffness;
  const Form used = inertia_alone ? Form::of_mass(form.mass) + Form::of_robin(form.robin) : form;

  std::vector<double> diagonal = assemble_diagonal(region, used);
  Eigen::VectorXd::Map(diagonal.data(), length(diagonal)) += on_faces.diagonal();
  const LinearMap matrix = [operators, used, faces = BoundaryMatrix<float>("Smoother", on_faces),
                            projection = Projection<float>(projectors)](Input<float> x,
                                                                        Span<float> y) {
    operators.apply(used, x, y);
    faces.add(1, x, y);
    projection.apply(y);
  };
  return polynomial_or_cycle(problem, side, matrix, diagonal, stiffness, [&]() -> HostMatrix {
    return assemble_linear_elasticity(region, form) + restrict_to_linear(region, on_faces);
  });
}

Preconditioner assembled_wall_preconditioner(const Problem& problem, const HostMatrix& matrix,
                                             double stiffness) {
  const LinearMap product = [entries = to_device<float>("Smoother", matrix),
                             projection = Projection<float>(problem.conditions.solid.projectors)](
                                Input<float> x, Span<float> y) {
    entries.apply(x, y);
    projection.apply(y);
  };
  const Eigen::VectorXd diagonal = matrix.diagonal();
  return polynomial_or_cycle(
      problem, Side::solid, product, {diagonal.begin(), diagonal.end()}, stiffness,
      [&] { return restrict_to_linear(problem.domain.regions.solid, matrix); });
}

}  // namespace thetafsi
