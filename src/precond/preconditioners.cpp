#include "precond/preconditioners.hpp"

#include "boundary/mean_pressure_constraint.hpp"
#include "boundary/outlets.hpp"
#include "fem/assembly.hpp"
#include "field/forms.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/runtime/device.hpp"
#include "linalg/factorization.hpp"
#include "linalg/level_slice.hpp"
#include "precond/pressure_block.hpp"
#include "precond/velocity_block.hpp"

namespace thetafsi {
namespace {

/// The factors take about 4 KB for each unknown, so this keeps them within about 1.5 GB.
constexpr int most_factorized_unknowns = 400'000;

/// With this share of the Schur complement's diagonal in the zero block, the fluid's matrix is
/// quasi-definite and needs no pivoting (Vanderbei, 1995).
constexpr double pressure_regularization = 1e-8;

/// A sealed part's matrix gets this share of its rank-one term on the diagonal too, or the
/// constant pressure would drown the rest in single precision.
constexpr double mean_pressure_regularization = 1e-3;

constexpr const char* factorized_description = "sparse LDL' factorisation";

std::vector<double> with_pressure(std::vector<double> diagonal, const PressureBlock& schur) {
  const std::vector<double> tail = schur.diagonal();
  diagonal.insert(diagonal.end(), tail.begin(), tail.end());
  return diagonal;
}

/// `diagonal` ends with that of the Schur complement.
LinearMap factorize_flow(const Problem& problem, const Form& form, const HostMatrix& unconstrained,
                         const std::vector<double>& diagonal,
                         const std::vector<double>& resistances, Factorizer factorizer) {
  const Region& region = problem.domain.regions.fluid;
  HostMatrix matrix = constrained(unconstrained, problem.conditions.fluid.projectors);
  for (int row = region.vector_size(); row < length(diagonal); ++row) {
    matrix.coeffRef(row, row) = problem.split.regions.fluid.unknowns.owns(row)
                                    ? -pressure_regularization * diagonal[row]
                                    : 0;
  }
  const std::vector<double> weights = MeanPressureConstraint::weights(problem, form);
  const HostMatrix means =
      weights.empty() ? HostMatrix() : MeanPressureConstraint::mean_rows(problem);
  for (int part = 0; part < length(weights); ++part) {
    for (HostMatrix::InnerIterator entry(means, part); entry; ++entry) {
      matrix.coeffRef(entry.col(), entry.col()) +=
          mean_pressure_regularization * weights[part] * entry.value();
    }
  }
  const Sharing& sharing = problem.split.regions.fluid.unknowns;
  return with_rank_one_terms(
      with_rank_one_terms(factors_on_first(matrix, sharing, factorizer), means, weights, sharing),
      Outlets::free_flux_rows(problem), resistances, sharing);
}

Preconditioner symmetric_velocity_block(const Problem& problem,
                                        const CellOperators<float>& operators, const Form& form,
                                        const std::vector<double>& resistances) {
  const int size = problem.domain.regions.fluid.vector_size();
  Preconditioner block =
      velocity_preconditioner(problem, Side::fluid, operators, form, HostMatrix(size, size));
  block.apply = with_rank_one_terms(block.apply, Outlets::free_flux_rows(problem).leftCols(size),
                                    resistances, problem.split.regions.fluid.vectors);
  return block;
}

Preconditioner convected_velocity_block(const Problem& problem, const Form& form,
                                        const ConvectionBlock& convection) {
  std::vector<double> diagonal = form_diagonal(problem, Side::fluid, form);
  problem.conditions.fluid.projectors.equalize(diagonal);
  return {convection.velocity_inverse(), diagonal, "Schwarz smoothing and upwind multigrid"};
}

}  // namespace

bool suits_factorization(const Problem& problem) {
  return problem.spec.solver.may_factorize() && problem.domain.dim() == 2 &&
         problem.unknowns() <= most_factorized_unknowns;
}

bool factorizes(const Problem& problem) {
  return device::start().loop == device::Loop::cpu && suits_factorization(problem);
}

Preconditioner elasticity_preconditioner(const Problem& problem,
                                         const CellOperators<float>& operators, const Form& form,
                                         const HostMatrix& supports) {
  if (!factorizes(problem)) {
    return velocity_preconditioner(problem, Side::solid, operators, form, supports);
  }
  const Region& region = problem.domain.regions.solid;
  const HostMatrix matrix = assemble_quadratic(region, form, /*with_pressure=*/false) + supports;
  const Sharing& sharing = problem.split.regions.solid.vectors;
  return {factors_on_first(constrained(matrix, problem.conditions.solid.projectors), sharing),
          summed_diagonal(matrix, sharing), factorized_description};
}

std::vector<double> stokes_diagonal(const Problem& problem, const Form& form) {
  return with_pressure(form_diagonal(problem, Side::fluid, form), PressureBlock(problem, form));
}

Preconditioner stokes_preconditioner(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form, const std::vector<double>& resistances,
                                     const ConvectionBlock* convection) {
  const Region& region = problem.domain.regions.fluid;
  if (factorizes(problem)) {
    const std::vector<double> diagonal = stokes_diagonal(problem, form);
    return {factorize_flow(problem, form, assemble_quadratic(region, form, /*with_pressure=*/true),
                           diagonal, resistances, factorize),
            diagonal, factorized_description};
  }

  const int split = region.vector_size();
  const PressureBlock schur(problem, form);
  const Preconditioner velocity =
      convection == nullptr ? symmetric_velocity_block(problem, operators, form, resistances)
                            : convected_velocity_block(problem, form, *convection);
  const auto on_pressure = convection == nullptr ? PressureConvection() : convection->on_pressure();
  const Preconditioner pressure = schur.negative_inverse(resistances, on_pressure);
  // Block upper triangular: the pressure first, then the velocity under its gradient.
  const LinearMap inverse = [operators, split, vectors = problem.split.regions.fluid.vectors,
                             solve_velocity = velocity.apply, solve_pressure = pressure.apply,
                             projection = Projection<float>(problem.conditions.fluid.projectors),
                             force = Array<float>("Stokes::force", split)](Input<float> r,
                                                                           Span<float> z) {
    solve_pressure(r.after(split), z.after(split));
    operators.apply_gradient(z.after(split), force);
    vectors.sum(force);
    combine(1, r.first(split), -1, force, force);
    projection.apply(force);
    solve_velocity(force, z.first(split));
  };
  return {inverse, with_pressure(velocity.diagonal, schur),
          "block triangular; velocity: " + velocity.description +
              "; pressure: " + pressure.description};
}

std::shared_ptr<RenewedFactors> tangent_factors(const Problem& problem, Side side, double robin) {
  return std::make_shared<RenewedFactors>(
      assemble_quadratic(problem.domain.regions[side], {}, side == Side::fluid),
      [&problem, side, robin](const HostMatrix& matrix, double delta) {
        if (side == Side::solid) {
          return factors_on_first(constrained(matrix, problem.conditions.solid.projectors),
                                  problem.split.regions.solid.vectors);
        }
        const Form form = flow_form(problem.spec.fluid, delta) + Form::of_robin(robin);
        return factorize_flow(problem, form, matrix, stokes_diagonal(problem, form),
                              Outlets::resistances(problem.spec, delta), factorize_general);
      },
      problem.split.ranks);
}

Preconditioner preconditioner_from(const std::shared_ptr<RenewedFactors>& factors,
                                   const Field& field, std::vector<double> diagonal) {
  const LinearMap jacobian = [&field](Input<float> v, Span<float> y) {
    field.apply_sparse_jacobian(v, y);
  };
  return {[factors](Input<float> b, Span<float> x) { factors->solve(b, x); }, std::move(diagonal),
          "sparse factorisation, renewed as it ages",
          [factors, jacobian, &field] { factors->follow(jacobian, field.site().step.delta()); }};
}

}  // namespace thetafsi
