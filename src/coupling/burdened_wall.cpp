#include "coupling/burdened_wall.hpp"

namespace thetafsi {
namespace {

/// The scaled mass matrix of P2 triangles has at most this condition number, with a margin. So
/// this degree inverts it to about 0.2%.
constexpr double face_mass_condition = 6;
constexpr int face_mass_degree = 8;

/// To within a factor.
std::vector<double> face_mass_diagonal(const CellTable& faces) {
  const int dim = faces.dim;
  const int nodes = simplex::nodes(dim - 1);
  std::vector<double> diagonal(long{dim} * faces.node_count);
  for (int k = 0; k < dim * length(faces.face_nodes); ++k) {
    const int use = k / dim;
    diagonal[dim * faces.face_nodes[use] + k % dim] +=
        faces.face_areas[use / nodes] * (use % nodes < dim ? 6 : 32);
  }
  return diagonal;
}

}  // namespace

BurdenedWall::BurdenedWall(const CoupledState& state)
    : wall_(state.solid()->field()),
      interface_(state.interface()),
      model_(state.solid()->added_mass()),
      guess_("BurdenedWall::guess", is_burdened() ? interface_.size() : 0),
      offset_("BurdenedWall::offset", guess_.size()),
      burden_("BurdenedWall::burden", guess_.size()),
      burdened_at_("BurdenedWall::burdened_at", guess_.size()),
      work_("BurdenedWall::work", guess_.size()),
      velocity_("BurdenedWall::velocity", guess_.size()),
      forces_("BurdenedWall::forces", guess_.size()),
      narrow_work_("BurdenedWall::narrow_work", guess_.size()),
      size_("BurdenedWall::size") {
  if (!is_burdened()) return;
  inverse_mass_.emplace(
      [this](Input<float> x, Span<float> y) {
        interface_.integrate(x, y);
        interface_.sharing().sum(y);
      },
      interface_.sharing().summed(face_mass_diagonal(state.problem().domain.interface)),
      face_mass_degree, face_mass_condition, interface_.sharing());
}

void BurdenedWall::begin_step(Input<double> guess) {
  if (!is_burdened()) return;
  copy(guess, guess_);
  fill(offset_, 0);
  is_first_guess_ = true;
  forget_burden();
}

void BurdenedWall::forget_burden() {
  copy(guess_, burdened_at_);
  copy(offset_, burden_);
}

Factor BurdenedWall::set_velocity(Input<double> a, Input<double> b) const {
  combine(1, a, -1, b, work_);
  interface_.velocities().residual_norm(work_, size_);
  narrow(size_.inverse(), work_, velocity_);
  return size_.value();
}

Input<float> BurdenedWall::excess_forces() const {
  model_->pressure_forces(delta(), velocity_, forces_);
  interface_.integrate(velocity_, narrow_work_);
  add(model_->drag(delta()) - interface_.alpha(), narrow_work_, forces_);
  return forces_;
}

Input<double> BurdenedWall::follow(Input<double> guess) {
  if (!is_burdened()) return {};
  // The step began with its first guess.
  if (std::exchange(is_first_guess_, false)) return offset_;
  const Factor size = set_velocity(guess, guess_);
  add_widened(size, excess_forces(), offset_);
  copy(guess, guess_);
  forget_burden();
  return offset_;
}

void BurdenedWall::add_foreseen(Span<double> traction) const {
  wall_.read_interface(wall_.unknowns(), work_);
  const Factor size = set_velocity(work_, guess_);
  model_->pressure_forces(delta(), velocity_, forces_);
  interface_.sharing().sum(forces_);
  (*inverse_mass_)(forces_, narrow_work_);
  add(model_->drag(delta()) - interface_.alpha(), velocity_, narrow_work_);
  add_widened(size, narrow_work_, traction);
}

Input<double> BurdenedWall::burden_of(Input<double> x) const {
  wall_.read_interface(x, work_);
  const Factor size = set_velocity(work_, burdened_at_);
  copy(burden_, work_);
  add_widened(size, excess_forces(), work_);
  return work_;
}

void BurdenedWall::evaluate(Input<double> x, Span<double> y) const {
  wall_.evaluate(x, y);
  if (is_burdened()) wall_.add_on_interface(1, burden_of(x), y);
}

void BurdenedWall::linearize(Input<double> x, Span<double> y) {
  wall_.linearize(x, y);
  if (!is_burdened()) return;
  copy(burden_of(x), burden_);
  wall_.read_interface(x, burdened_at_);
  wall_.add_on_interface(1, burden_, y);
}

void BurdenedWall::apply_jacobian(Input<float> v, Span<float> y) const {
  wall_.apply_jacobian(v, y);
  if (!is_burdened()) return;
  wall_.read_interface(v, velocity_);
  wall_.add_on_interface(1, excess_forces(), y);
}

}  // namespace thetafsi
