#include "coupling/partitioned.hpp"

namespace thetafsi {

// Algorithm 1 of the paper. With a mesh that moves, it is Algorithm 2. All values are those on the
// interface at t^{n+theta}: u and lambda are the fluid's velocity and traction, and xi is the
// wall's velocity.
std::optional<StepResult> Partitioned::take(const Step& step, const Acceptance& stands) {
  const double alpha = state_.interface().alpha();
  const double wall_alpha = solid_robin(scheme_, alpha);
  const Span<double> u = values_.guess.velocity;
  const Span<double> lambda = values_.guess.traction;
  const Span<double> xi = values_.wall.velocity;
  const Span<double> wall_lambda = values_.wall.traction;
  const Span<double> new_u = values_.fluid.velocity;
  const Span<double> new_lambda = values_.fluid.traction;

  predict(step);
  do {
    // The wall: sigma_S n_S + alpha xi = alpha u - lambda.
    combine(wall_alpha, u, -1, lambda, robin_data_);
    solid_.solve(robin_data_, wall_.follow(u), iterations_.accuracy(), xi);
    // Its traction, with the fluid's sign: wall_lambda = -sigma_S n_S.
    combine(wall_alpha, xi, -1, robin_data_, wall_lambda);
    // With the added mass, that is Algorithm 1's wall for the better guess (xi, wall_lambda).
    if (wall_.is_burdened()) wall_.add_foreseen(wall_lambda);

    if (mesh_.follow(xi)) fluid_.follow_change();

    // The fluid: sigma_F n_F + alpha new_u = alpha xi + lambda. Robin-Robin takes the wall's
    // lambda.
    combine(alpha, xi, 1,
            scheme_ == Scheme::robin_robin || wall_.is_burdened() ? wall_lambda : lambda,
            robin_data_);
    fluid_.solve(robin_data_, {}, iterations_.accuracy(), new_u);

    // The traction: new_lambda = lambda + alpha (xi - new_u).
    combine(1, robin_data_, -alpha, new_u, new_lambda);
  } while (!iterations_.have_converged());
  copy(new_lambda, state_.interface().traction());
  mesh_.finish(xi);

  if (!stands()) return std::nullopt;
  return StepResult{iterations_.effort(), state_.extrapolate()};
}

Partitioned::Partitioned(CoupledState& state)
    : state_(state),
      scheme_(state.problem().spec.coupling.scheme),
      wall_(state),
      solid_(*state.solid(), wall_, state),
      fluid_(*state.fluid(), state.fluid()->field(), state),
      mesh_(state),
      values_(state.interface().size()),
      robin_data_("Partitioned::robin_data", state.interface().size()),
      iterations_(state, values_, solid_, fluid_) {}

void Partitioned::predict(const Step& step) {
  state_.predict(step);
  solid_.begin_step();
  fluid_.begin_step();
  mesh_.begin_step();
  iterations_.begin_step();
  wall_.begin_step(values_.guess.velocity);
}

void Partitioned::serialize(Archive& archive) {
  solid_.serialize(archive);
  fluid_.serialize(archive);
  iterations_.serialize(archive);
}

}  // namespace thetafsi
