#include "physics/preconditioners.hpp"

#include "kernels/device.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization.hpp"
#include "physics/assembly.hpp"
#include "physics/pressure_block.hpp"
#include "physics/velocity_block.hpp"

namespace thetafsi {
namespace {

constexpr int most_factorized_unknowns = 400'000;

/// With this share of the Schur complement's diagonal in the zero block, the fluid's matrix is
/// quasi-definite and needs no pivoting (Vanderbei, 1995).
constexpr double pressure_regularization = 1e-8;

/// `diagonal` ends with that of the Schur complement if the side has a pressure.
Approximation factorized(const Problem& problem, Side side, const Form& form,
                         std::vector<double> diagonal) {
  const Region& region = problem.domain.regions[side];
  HostMatrix matrix = constrained(assemble_quadratic(region, form, side == Side::fluid),
                                  problem.conditions[side].projectors);
  for (int row = region.vector_size(); row < length(diagonal); ++row) {
    matrix.coeffRef(row, row) = -pressure_regularization * diagonal[row];
  }
  return {factorize(matrix), std::move(diagonal), "sparse LDL' factorisation"};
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
                                     const Form& form) {
  if (!factorizes(problem))
    return approximate_velocity_block(problem, Side::solid, operators, form);
  return factorized(problem, Side::solid, form,
                    assemble_diagonal(problem.domain.regions.solid, form));
}

Approximation approximate_stokes(const Problem& problem, const CellOperators<float>& operators,
                                 const Form& form) {
  const Region& region = problem.domain.regions.fluid;
  const PressureBlock schur(problem, form);
  const auto with_pressure = [&schur](std::vector<double> diagonal) {
    const std::vector<double> tail = schur.diagonal();
    diagonal.insert(diagonal.end(), tail.begin(), tail.end());
    return diagonal;
  };
  if (factorizes(problem)) {
    return factorized(problem, Side::fluid, form, with_pressure(assemble_diagonal(region, form)));
  }

  // Block upper triangular: the pressure first, then the velocity under its gradient.
  const Approximation velocity = approximate_velocity_block(problem, Side::fluid, operators, form);
  const int split = region.vector_size();
  const LinearMap inverse = [operators, split, solve_velocity = velocity.inverse,
                             solve_pressure = schur.negative_inverse(),
                             projection = Projection<float>(problem.conditions.fluid.projectors),
                             force = Array<float>("Stokes::force", split)](Input<float> r,
                                                                           Span<float> z) {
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
