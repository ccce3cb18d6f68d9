#include "physics/preconditioners.hpp"

#include "kernels/device.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization.hpp"
#include "physics/assembly.hpp"
#include "physics/outlets.hpp"
#include "physics/pressure_block.hpp"
#include "physics/velocity_block.hpp"

namespace thetafsi {
namespace {

constexpr int most_factorized_unknowns = 400'000;

/// With this share of the Schur complement's diagonal in the zero block, the fluid's matrix is
/// quasi-definite and needs no pivoting (Vanderbei, 1995).
constexpr double pressure_regularization = 1e-8;

/// A sealed fluid's matrix gets this share of its rank-one term on the diagonal too, or the
/// constant pressure would drown the rest in single precision.
constexpr double seal_regularization = 1e-3;

constexpr const char* factorized_description = "sparse LDL' factorisation";

/// The outlets' fluxes, of the velocities that the constraints leave free.
HostMatrix free_flux_rows(const Problem& problem) {
  const HostMatrix rows = Outlets::flux_rows(problem);
  if (rows.rows() == 0) return rows;
  return rows * matrix_of(problem.conditions.fluid.projectors, static_cast<int>(rows.cols()));
}

/// `diagonal` ends with that of the Schur complement.
LinearMap factorize_stokes(const Problem& problem, const Form& form,
                           const std::vector<double>& diagonal) {
  const Region& region = problem.domain.regions.fluid;
  HostMatrix matrix =
      constrained(assemble_quadratic(region, form, true), problem.conditions.fluid.projectors);
  for (int row = region.vector_size(); row < length(diagonal); ++row) {
    matrix.coeffRef(row, row) = -pressure_regularization * diagonal[row];
  }
  if (!problem.is_sealed()) return factorize(matrix);
  const HostMatrix mean = mean_pressure_row(region);
  const double weight = seal_weight(region, form);
  for (HostMatrix::InnerIterator entry(mean, 0); entry; ++entry) {
    matrix.coeffRef(entry.col(), entry.col()) += seal_regularization * weight * entry.value();
  }
  return with_rank_one_terms(factorize(matrix), mean, {weight});
}

}  // namespace

bool suits_factorization(const Problem& problem) {
  return problem.spec.solver.preconditioner == Preconditioner::automatic &&
         problem.domain.dim() == 2 && problem.domain.unknowns() <= most_factorized_unknowns;
}

bool factorizes(const Problem& problem) {
  return device::start().loop == device::Loop::cpu && suits_factorization(problem);
}

Approximation approximate_elasticity(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form, const HostMatrix& supports) {
  if (!factorizes(problem)) {
    return approximate_velocity_block(problem, Side::solid, operators, form, supports);
  }
  const Region& region = problem.domain.regions.solid;
  const HostMatrix matrix = assemble_quadratic(region, form, false) + supports;
  const Eigen::VectorXd diagonal = matrix.diagonal();
  return {factorize(constrained(matrix, problem.conditions.solid.projectors)),
          {diagonal.begin(), diagonal.end()},
          factorized_description};
}

Approximation approximate_stokes(const Problem& problem, const CellOperators<float>& operators,
                                 const Form& form, const std::vector<double>& resistances) {
  const Region& region = problem.domain.regions.fluid;
  const PressureBlock schur(problem, form);
  const auto with_pressure = [&schur](std::vector<double> diagonal) {
    const std::vector<double> tail = schur.diagonal();
    diagonal.insert(diagonal.end(), tail.begin(), tail.end());
    return diagonal;
  };
  const HostMatrix fluxes = free_flux_rows(problem);
  if (factorizes(problem)) {
    const std::vector<double> diagonal = with_pressure(assemble_diagonal(region, form));
    return {with_rank_one_terms(factorize_stokes(problem, form, diagonal), fluxes, resistances),
            diagonal, factorized_description};
  }

  // Block upper triangular: the pressure first, then the velocity under its gradient.
  const int split = region.vector_size();
  const Approximation velocity =
      approximate_velocity_block(problem, Side::fluid, operators, form, HostMatrix(split, split));
  const LinearMap inverse =
      [operators, split,
       solve_velocity = with_rank_one_terms(velocity.inverse, fluxes.leftCols(split), resistances),
       solve_pressure = schur.negative_inverse(resistances),
       projection = Projection<float>(problem.conditions.fluid.projectors),
       force = Array<float>("Stokes::force", split)](Input<float> r, Span<float> z) {
        solve_pressure(r.after(split), z.after(split));
        operators.apply_gradient(z.after(split), force);
        combine(1, r.first(split), -1, force, force);
        projection.apply(force);
        solve_velocity(force, z.first(split));
      };
  return {
      inverse, with_pressure(velocity.diagonal),
      "block triangular; velocity: " + velocity.description + "; pressure: algebraic multigrid"};
}

}  // namespace thetafsi
