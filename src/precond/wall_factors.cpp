#include "precond/wall_factors.hpp"

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/frontal/frontal_inverse.hpp"
#include "linalg/split_matrix.hpp"
#include "precond/velocity_block.hpp"

namespace thetafsi {
namespace {

/// Below this stiffness ratio, two levels of multigrid are as good.
constexpr double factorized_stiffness = 80;

/// Small cells raise that ratio too, but multigrid copes with them. It is the bending that it
/// misses, and inertia masks that until a shear wave crosses the wall so many times in a step.
constexpr double factorized_crossings = 2;

/// For each of the wall's unknowns.
constexpr double most_factor_bytes = 2500;
constexpr double most_tangent_factor_bytes = 8000;

double shear_wave_crossings(const Region& wall, const Form& form, const Ranks& ranks) {
  double area = 0;
  for (const Region::Face& face : wall.faces) area += norm(wall.area_vector(face));
  const Deferred volume = ranks.sum(wall.volume());
  const double thickness = 2 * volume / ranks.sum(area);
  return std::sqrt(form.shear / form.mass) / thickness;
}

}  // namespace

bool suits_wall_factors(const Problem& problem, const Form& form) {
  const Region& wall = problem.domain.regions.solid;
  return problem.spec.solver.may_factorize() &&
         shear_wave_crossings(wall, form, problem.split.ranks) >= factorized_crossings &&
         stiffness_ratio(problem, Side::solid, form) >= factorized_stiffness;
}

bool suits_tangent_factors(const Problem& problem, double stiffness_ratio) {
  return problem.spec.solver.may_factorize() &&
         (stiffness_ratio >= factorized_stiffness || problem.domain.dim() == 2);
}

std::optional<Preconditioner> wall_factors(const Problem& problem, HostMatrix& matrix,
                                           const WallBorder& border) {
  const Region& region = problem.domain.regions.solid;
  const NodeProjectors& projectors = problem.conditions.solid.projectors;
  const double most_bytes =
      (problem.wall.is_plain ? most_factor_bytes : most_tangent_factor_bytes) *
      region.vector_size();
  const Sharing& vectors = problem.split.regions.solid.vectors;
  std::vector<double> diagonal = summed_diagonal(matrix, vectors);
  projectors.equalize(diagonal);
  constrain(projectors, matrix);
  const bool is_bordered = border.matrix.rows() > 0;
  if (is_bordered) sum_of(matrix, border.matrix).swap(matrix);
  const bool is_single = problem.wall.is_nearly_incompressible;
  const LinearMap inverse =
      frontal_inverse(matrix, region.dim, most_bytes,
                      is_single ? FactorPrecision::single : FactorPrecision::sixteen_bits,
                      is_bordered ? vectors.followed_by(border.pressures) : vectors);
  if (!inverse) return std::nullopt;
  Preconditioner result{
      [inverse, vectors, projection = Projection<float>(projectors),
       in = Array<float>("WallFactors::in", matrix.rows()),
       out = Array<float>("WallFactors::out", matrix.rows())](Input<float> b, Span<float> x) {
        copy(b, in.first(b.size()));
        vectors.share(in.first(b.size()));
        inverse(in, out);
        copy(out.first(x.size()), x);
        projection.apply(x);
      },
      std::move(diagonal),
      is_bordered ? "Cholesky factor, with the fluid's added mass" : "Cholesky factor"};
  result.is_nearly_exact = true;
  return result;
}

}  // namespace thetafsi
