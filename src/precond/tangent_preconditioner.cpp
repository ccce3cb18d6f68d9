#include "precond/tangent_preconditioner.hpp"

#include "kernels/element/point_rule.hpp"
#include "linalg/split_matrix.hpp"
#include "precond/velocity_block.hpp"
#include "precond/wall_factors.hpp"

namespace thetafsi {
namespace {

/// About what a renewal costs, in iterations. Those of a nearly incompressible wall are dearer.
constexpr double tangent_renewal_cost = 120;
constexpr double incompressible_renewal_cost = 40;

/// The iterations of a Krylov solve that count as no waste.
constexpr double iterations_with_factors = 2;
constexpr double iterations_without_factors = 15;

/// GMRES may run out of its basis before it finds a useful direction. So factors that take so many
/// iterations are renewed at once, unless they just were.
constexpr int stalled_iterations = 25;

}  // namespace

struct TangentPreconditioner::Instance {
  WallSystem system;
  Preconditioner inverse;
  int renewals;
};

Preconditioner TangentPreconditioner::invert(const WallSystem& system,
                                             const WallState& state) const {
  const Region& wall = problem_.domain.regions.solid;
  HostMatrix matrix;
  const auto assemble = [&](StressStiffness stress_stiffness) {
    assemble_wall_tangent(wall, problem_.wall.blocks, state, system.mass, system.rate,
                          stress_stiffness)
        .swap(matrix);
    add_in_place(system.on_faces, matrix);
    if (stress_stiffness == StressStiffness::exact)
      wall_.add_load_stiffness(state, system.rate, matrix);
  };
  assemble(system.stress_stiffness);
  const std::vector<double> diagonal = summed_diagonal(matrix, wall_.site().split.vectors);
  const TypicalWall& typical = problem_.wall.typical;
  const double mass =
      system.mass.of_density * typical.density + system.mass.of_spring * typical.spring;
  const double stiffness =
      std::max(0.0, stiffness_ratio(problem_, Side::solid, diagonal, mass) - 1);
  if (system.border.matrix.rows() > 0 || suits_tangent_factors(problem_, stiffness)) {
    if (auto factors = wall_factors(problem_, matrix, system.border)) return *factors;
    assemble(StressStiffness::raised);
    if (auto factors = wall_factors(problem_, matrix, system.border)) return *factors;
  }
  assemble(StressStiffness::raised);
  return assembled_wall_preconditioner(problem_, matrix, stiffness);
}

Preconditioner TangentPreconditioner::make(WallSystem system, const WallState& first) {
  const Preconditioner fresh = invert(system, first);
  const auto instance = std::make_shared<Instance>(Instance{std::move(system), fresh, 0});
  Preconditioner result = fresh;
  result.apply = [this, instance](Input<float> b, Span<float> x) {
    ++applied_;
    instance->inverse.apply(b, x);
  };
  if (!problem_.wall.is_linear()) result.update = [this, instance] { follow(*instance); };
  return result;
}

void TangentPreconditioner::follow(Instance& instance) {
  const bool has_stalled = instance.inverse.is_nearly_exact && applied_ >= stalled_iterations;
  wasted_ += applied_;
  applied_ = 0;
  const double cost =
      problem_.wall.is_nearly_incompressible ? incompressible_renewal_cost : tangent_renewal_cost;
  is_fresh_ = wasted_ >= cost || (has_stalled && !is_fresh_);
  if (is_fresh_) {
    renewed_at_ = current_();
    ++renewals_;
    wasted_ = 0;
  }
  if (instance.renewals != renewals_) {
    // The old one goes first, so that the two do not need memory at once.
    instance.inverse = {};
    instance.inverse = invert(instance.system, renewed_at_);
    instance.renewals = renewals_;
  }
  wasted_ =
      std::max(wasted_, 0.0) -
      (instance.inverse.is_nearly_exact ? iterations_with_factors : iterations_without_factors);
}

void TangentPreconditioner::serialize(Archive& archive) {
  const std::string name = "memory.solid.tangent";
  archive.numbers(name, renewals_, applied_, is_fresh_, wasted_, renewed_at_.time);
  if (renewals_ == 0) return;
  const Region& wall = problem_.domain.regions.solid;
  const RegionSplit& split = wall_.site().split;
  const int points = point_rule_size(wall.dim);
  archive.field(name + ".displacement", renewed_at_.displacement, wall.vector_size(),
                split.vectors);
  archive.field(name + ".foresight", renewed_at_.foresight, wall.cell_count() * points,
                split.cells.repeated(points));
  if (archive.is_reading()) renewed_at_.prestrain = current_().prestrain;
}

}  // namespace thetafsi
