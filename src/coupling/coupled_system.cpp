#include "coupling/coupled_system.hpp"

namespace thetafsi {

CoupledSystem::CoupledSystem(const CoupledState& state)
    : state_(state),
      solid_(state.solid()->field()),
      fluid_(state.fluid()->field()),
      interface_(state.interface()),
      space_(solid_.space().size() + fluid_.space().size() + interface_.size(),
             solid_.space()
                 .sharing()
                 .followed_by(fluid_.space().sharing())
                 .followed_by(interface_.sharing())),
      diagonal_("CoupledSystem::diagonal", space_.size()),
      inverse_diagonal_("CoupledSystem::inverse_diagonal", space_.size()),
      wide_work_("CoupledSystem::wide_work", interface_.size(), 3),
      work_("CoupledSystem::work", interface_.size(), 3),
      fluid_residual_("CoupledSystem::fluid_residual", fluid_.space().size()) {
  space_.set_diagonal(diagonal_, inverse_diagonal_);
  preconditioner_.apply = [this](Input<float> r, Span<float> z) { precondition(r, z); };
  preconditioner_.update = [this] {
    for (const SubProblem* side : state_.sides()) {
      if (side->preconditioner().update) side->preconditioner().update();
    }
  };
}

void CoupledSystem::update_diagonal() {
  const Blocks<float> diagonal = split(diagonal_);
  const Blocks<float> inverse = split(inverse_diagonal_);
  copy(solid_.space().diagonal(), diagonal.solid);
  copy(fluid_.space().diagonal(), diagonal.fluid);
  copy(solid_.space().inverse_diagonal(), inverse.solid);
  copy(fluid_.space().inverse_diagonal(), inverse.fluid);
  // The last unknown and the last residual are both tractions, so they share their weights.
  copy(interface_.tractions().diagonal(), diagonal.traction);
  copy(interface_.tractions().diagonal(), inverse.traction);
  space_.set_diagonal(diagonal_, inverse_diagonal_);
}

template <class T>
void CoupledSystem::add_coupling(Input<T> x, Span<T> y, const Columns<T>& work) const {
  const double alpha = interface_.alpha();
  const Blocks<const T> in = split(x);
  const Blocks<T> out = split(y);
  const Span<T> xi = work[0];
  const Span<T> u = work[1];
  const Span<T> forces = work[2];
  solid_.read_interface(in.solid, xi);
  fluid_.read_interface(in.fluid, u);
  combine(alpha, u, -alpha, xi, out.traction);

  combine(alpha, u, -1, in.traction, u);
  interface_.integrate(u, forces);
  solid_.add_on_interface(-1, forces, out.solid);

  combine(alpha, xi, 1, in.traction, xi);
  interface_.integrate(xi, forces);
  fluid_.add_on_interface(-1, forces, out.fluid);
}

void CoupledSystem::evaluate(Input<double> x, Span<double> y) const {
  solid_.evaluate(split(x).solid, split(y).solid);
  fluid_.evaluate(split(x).fluid, split(y).fluid);
  add_coupling(x, y, wide_work_);
}

void CoupledSystem::linearize(Input<double> x, Span<double> y) {
  solid_.linearize(split(x).solid, split(y).solid);
  fluid_.linearize(split(x).fluid, split(y).fluid);
  add_coupling(x, y, wide_work_);
}

void CoupledSystem::apply_jacobian(Input<float> v, Span<float> y) const {
  solid_.apply_jacobian(split(v).solid, split(y).solid);
  fluid_.apply_jacobian(split(v).fluid, split(y).fluid);
  add_coupling(v, y, work_);
}

void CoupledSystem::precondition(Input<float> r, Span<float> z) const {
  const double alpha = interface_.alpha();
  const Blocks<const float> in = split(r);
  const Blocks<float> out = split(z);
  const Span<float> xi = work_[0];
  const Span<float> u = work_[1];
  const Span<float> forces = work_[2];
  state_.solid()->preconditioner().apply(in.solid, out.solid);
  solid_.read_interface(out.solid, xi);

  interface_.integrate(xi, forces);
  copy(in.fluid, fluid_residual_);
  fluid_.add_on_interface(alpha, forces, fluid_residual_);
  state_.fluid()->preconditioner().apply(fluid_residual_, out.fluid);
  fluid_.read_interface(out.fluid, u);

  combine(alpha, xi, -alpha, u, out.traction);
  add(1, in.traction, out.traction);
}

void CoupledSystem::restore_constraints(Span<double> x) const {
  solid_.restore_constraints(split(x).solid);
  fluid_.restore_constraints(split(x).fluid);
  interface_.sharing().agree(split(x).traction);
}

}  // namespace thetafsi
