#include "ale/laplace_solver.hpp"

#include "kernels/algebra/component_matrix.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/factorization.hpp"
#include "linalg/multigrid.hpp"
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
                             const NodeProjectors& constraints, const HostMatrix& from_wall,
                             Reach reach)
    : matrix_(constraints.dim, rows_of(laplacian)),
      boundary_values_("LaplaceSolver::boundary_values", prescribed_part(from_wall, constraints)),
      space_(constraints.dim * static_cast<int>(laplacian.rows()), 0, constraints),
      x_("LaplaceSolver::unknowns", constraints.dim * laplacian.rows()),
      b_("LaplaceSolver::right_side", x_.size()),
      solver_("mesh", *this, x_,
              {std::make_unique<ConjugateGradients>(x_.size()), preconditioner_,
               problem.spec.solver.max_iterations, WarmStart::off}) {
  const int dim = constraints.dim;
  std::vector<double> entries(x_.size());
  for (int k = 0; k < x_.size(); ++k) entries[k] = laplacian.coeff(k / dim, k / dim);
  if (factorizes(problem)) {
    preconditioner_.apply = factorize(constrained(for_each_component(laplacian, dim), constraints));
  } else if (reach == Reach::whole_region) {
    preconditioner_.apply =
        algebraic_multigrid(constrained(for_each_component(laplacian, dim), constraints),
                            translations(constraints, x_.size()));
  } else {
    // A smoother does not need the differences' accuracy, and the plain product is faster.
    const auto product = [this,
                          plain = ComponentMatrix("LaplaceSolver::plain", rows_of(laplacian))](
                             Input<float> x, Span<float> y) {
      plain.apply(x, y);
      space_.constrain(y);
    };
    preconditioner_.apply = Chebyshev(product, entries, layer_degree, layer_condition);
  }
  diagonal_ = {"LaplaceSolver::diagonal", entries};
  for (double& entry : entries) entry = 1 / entry;
  inverse_diagonal_ = {"LaplaceSolver::inverse_diagonal", entries};
  space_.set_diagonal(diagonal_, inverse_diagonal_);
}

void LaplaceSolver::evaluate(Input<double> x, Span<double> y) const {
  matrix_.apply<double>(x, y);
  space_.constrain(y);
}

void LaplaceSolver::apply_jacobian(Input<float> v, Span<float> y) const {
  matrix_.apply<float>(v, y);
  space_.constrain(y);
}

double LaplaceSolver::impose(Input<double> on_interface) {
  space_.constrain(x_);
  space_.constrain(b_);
  boundary_values_.add(1, on_interface, x_);
  return space_.solution_norm(x_);
}

void LaplaceSolver::solve(double reduction, double negligible) {
  solver_.restart();
  solver_.reduce(std::max(reduction * solver_.begin(b_), negligible));
}

}  // namespace thetafsi
