#include "precond/wall_factors.hpp"

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/frontal_inverse.hpp"
#include "precond/velocity_block.hpp"

namespace thetafsi {
namespace {

/// Below this stiffness ratio, two levels of multigrid are as good.
constexpr double factorized_stiffness = 80;

/// For each of the wall's unknowns.
constexpr double most_factor_bytes = 2500;

}  // namespace

bool suits_wall_factors(const Problem& problem, const Form& form) {
  return problem.spec.solver.may_factorize() &&
         stiffness_ratio(problem.domain.regions.solid, form) >= factorized_stiffness;
}

std::optional<Preconditioner> wall_factors(const Problem& problem, const Form& form,
                                           const HostMatrix& supports, const HostMatrix& border) {
  const Region& region = problem.domain.regions.solid;
  const NodeProjectors& projectors = problem.conditions.solid.projectors;
  const int size = region.vector_size();
  HostMatrix matrix = assemble_quadratic(region, form, /*with_pressure=*/false);
  add_in_place(supports, matrix);
  const Eigen::VectorXd entries = matrix.diagonal();
  std::vector<double> diagonal(entries.begin(), entries.end());
  projectors.equalize(diagonal);
  constrain(projectors, matrix);
  if (border.rows() > 0) {
    matrix.conservativeResize(border.rows(), border.cols());
    HostMatrix whole(border.rows(), border.cols());
    whole.reserve(matrix.nonZeros() + border.nonZeros());
    whole = matrix + border;
    matrix.swap(whole);
  }
  const LinearMap inverse = frontal_inverse(matrix, region.dim, most_factor_bytes * size);
  if (!inverse) return std::nullopt;
  Preconditioner result{
      [inverse, projection = Projection<float>(projectors),
       in = Array<float>("WallFactors::in", matrix.rows()),
       out = Array<float>("WallFactors::out", matrix.rows())](Input<float> b, Span<float> x) {
        copy(b, in.first(b.size()));
        inverse(in, out);
        copy(out.first(x.size()), x);
        projection.apply(x);
      },
      std::move(diagonal),
      border.rows() > 0 ? "Cholesky factor, with the fluid's added mass" : "Cholesky factor"};
  result.is_nearly_exact = true;
  return result;
}

}  // namespace thetafsi
