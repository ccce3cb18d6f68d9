#include "ale/laplace_solver.hpp"

#include "kernels/algebra/component_matrix.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/factorization.hpp"
#include "linalg/multigrid.hpp"
#include "linalg/split_matrix.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {
namespace {

/// Along the wall, the slowest mode spans the boundary layers. This polynomial serves some five.
constexpr int layer_degree = 4;
constexpr double layer_condition = 30;

HostMatrix prescribed_part(const HostMatrix& from_wall, const NodeProjectors& constraints) {
  const HostMatrix free = matrix_of(constraints, static_cast<int>(from_wall.rows())) * from_wall;
  return HostMatrix(from_wall - free).pruned();
}

SmoothModes translations(const NodeProjectors& projectors, int size) {
  std::vector<int> starts;
  for (int row = 0; row <= size; row += projectors.dim) starts.push_back(row);
  const Eigen::MatrixXd values =
      Eigen::MatrixXd::Identity(projectors.dim, projectors.dim).replicate(size / projectors.dim, 1);
  return {starts, matrix_of(projectors, size) * values};
}

}  // namespace

LaplaceSolver::LaplaceSolver(const Problem& problem, const HostMatrix& laplacian,
                             const Sharing& sharing, const NodeProjectors& constraints,
                             const HostMatrix& from_wall, Reach reach)
    : matrix_(constraints.dim, rows_of(laplacian)),
      boundary_values_("LaplaceSolver::boundary_values", prescribed_part(from_wall, constraints)),
      space_(constraints.dim * static_cast<int>(laplacian.rows()), 0, constraints,
             sharing.repeated(constraints.dim)),
      x_("LaplaceSolver::unknowns", constraints.dim * laplacian.rows()),
      b_("LaplaceSolver::right_side", x_.size()),
      solver_("mesh", *this, x_,
              {std::make_unique<ConjugateGradients>(x_.size(), Checks::when_due), preconditioner_,
               problem.spec.solver.max_iterations, WarmStart::off}) {
  const int dim = constraints.dim;
  const Sharing& vectors = space_.sharing();
  const std::vector<double> diagonal = summed_diagonal(laplacian, sharing);
  std::vector<double> entries(x_.size());
  for (int k = 0; k < x_.size(); ++k) entries[k] = diagonal[k / dim];
  if (factorizes(problem)) {
    preconditioner_.apply =
        factors_on_first(constrained(for_each_component(laplacian, dim), constraints), vectors);
  } else if (reach == Reach::whole_region) {
    preconditioner_.apply =
        for_summed(algebraic_multigrid(constrained(for_each_component(laplacian, dim), constraints),
                                       translations(constraints, x_.size()), vectors),
                   vectors);
  } else {
    // A smoother does not need the differences' accuracy, and the plain product is faster.
    const auto product = [this,
                          plain = ComponentMatrix("LaplaceSolver::plain", rows_of(laplacian))](
                             Input<float> x, Span<float> y) {
      plain.apply(x, y);
      space_.sharing().sum(y);
      space_.constrain(y);
    };
    preconditioner_.apply = Chebyshev(product, entries, layer_degree, layer_condition, vectors);
  }
  diagonal_ = {"LaplaceSolver::diagonal", entries};
  for (double& entry : entries) entry = 1 / entry;
  inverse_diagonal_ = {"LaplaceSolver::inverse_diagonal", entries};
  space_.set_diagonal(diagonal_, inverse_diagonal_);
}

void LaplaceSolver::evaluate(Input<double> x, Span<double> y) const {
  matrix_.apply<double>(x, y);
  sharing().sum(y);
  space_.constrain(y);
}

void LaplaceSolver::apply_jacobian(Input<float> v, Span<float> y) const {
  matrix_.apply<float>(v, y);
  sharing().sum(y);
  space_.constrain(y);
}

Deferred LaplaceSolver::impose(Input<double> on_interface) {
  space_.constrain(x_);
  space_.constrain(b_);
  boundary_values_.add(1, on_interface, x_);
  return space_.solution_norm(x_);
}

void LaplaceSolver::solve(double reduction, const Deferred& negligible) {
  solver_.restart();
  const double start = solver_.begin(b_);
  if (reduction > 0) {
    solver_.reduce_roughly(std::max<double>(reduction * start, negligible));
  } else {
    solver_.reduce(negligible);
  }
}

}  // namespace thetafsi
