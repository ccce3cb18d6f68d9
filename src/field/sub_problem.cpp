#include "field/sub_problem.hpp"

#include <algorithm>

#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

/// A preconditioner serves steps this much longer or shorter than the one it was made for.
constexpr double reusable_step_ratio = 1.3;

/// Adaptive steps use preconditioners made for powers of two times time.step, and keep so many.
constexpr int kept_preconditioners = 4;

}  // namespace

SubProblem::SubProblem(const Problem& problem, Side side, double robin)
    : SubProblem(problem, side, robin, table_of(problem.domain.regions[side])) {}

SubProblem::SubProblem(const Problem& problem, Side side, double robin, const CellTable& table)
    : problem_(problem),
      region_(problem.domain.regions[side]),
      conditions_(problem.conditions[side]),
      vector_size_(region_.vector_size()),
      operators_(table),
      unknowns_("SubProblem::unknowns",
                vector_size_ + (side == Side::fluid ? region_.vertex_count() : 0)),
      velocity_("SubProblem::velocity", unknowns_.size()),
      momentum_("SubProblem::momentum", unknowns_.size()),
      load_("SubProblem::load", unknowns_.size()),
      right_side_("SubProblem::right_side", unknowns_.size()),
      work_("SubProblem::work", unknowns_.size()),
      form_{0, 0, 0, robin},
      face_loads_(problem, side),
      projection_(conditions_.projectors),
      side_(side),
      body_(problem.spec.body(side)),
      narrow_operators_(table),
      straight_operators_(region_.curved_cells.empty()
                              ? narrow_operators_
                              : CellOperators<float>(straight_table_of(region_))),
      narrow_projection_(conditions_.projectors),
      interface_nodes_("SubProblem::interface_nodes", problem.domain.interface_nodes[side]),
      diagonal_("SubProblem::diagonal", unknowns_.size()),
      inverse_diagonal_("SubProblem::inverse_diagonal", unknowns_.size()),
      change_("SubProblem::change", vector_size_) {
  const VectorValue& force = body_.body_force.components;
  // A nonlinear fluid takes its body force into the cell loop.
  if (!is_zero(force) && (side == Side::solid || problem.spec.fluid.is_linear()))
    body_force_ = Load::body_force(region_, force);
  for (int index = 0; index < length(conditions_.prescribed_nodes); ++index) {
    if (!conditions_.prescribed_nodes[index].empty()) motions_.emplace_back(problem, side, index);
  }
  set_initial(body_.initial_velocity.components, 0, velocity_.first(vector_size_));
  copy(velocity_, unknowns_);
  SubProblem::compute_momentum(momentum_);
}

void SubProblem::set_initial(const VectorValue& value, double t, Span<double> field) const {
  std::vector<double> values = sample(value, region_.dim, t, region_.points);
  const std::vector<bool> is_still = conditions_.still_nodes(region_);
  for (int k = 0; k < length(values); ++k) {
    if (is_still[k / region_.dim]) values[k] = 0;
  }
  upload(values, field);
  restore_constraints(field);
}

template <class T>
void SubProblem::apply(const CellOperators<T>& operators, const Form& form, Input<T> x,
                       Span<T> y) const {
  if (x.size() > vector_size_) {
    operators.apply_stokes(form, x, y);
  } else {
    operators.apply(form, x, y);
  }
}

void SubProblem::apply_form(const Form& form, Input<double> x, Span<double> y) const {
  apply(operators_, form, x, y);
}

void SubProblem::apply_form(const Form& form, Input<float> x, Span<float> y) const {
  apply(narrow_operators_, form, x, y);
}

void SubProblem::compute_momentum(Span<double> momentum) const {
  apply(operators_, {body_.density}, velocity_, momentum);
}

void SubProblem::multiply(Input<double> x, Span<double> y) const {
  apply_form(form_, x, y);
  add_boundary_terms(x, y);
  projection_.apply(y);
}

void SubProblem::multiply(Input<float> x, Span<float> y) const {
  apply_form(form_, x, y);
  add_boundary_terms(x, y);
  narrow_projection_.apply(y);
}

void SubProblem::multiply_in_cells(Input<double> x, Span<double> y) const {
  apply_form({form_.mass, form_.shear, form_.lame_lambda, 0}, x, y);
}

void SubProblem::add_on_interface(double a, Input<double> forces, Span<double> residual) const {
  scatter_nodes(region_.dim, interface_nodes_, a, forces, 1, residual);
  projection_.apply(residual);
}

void SubProblem::add_on_interface(double a, Input<float> forces, Span<float> residual) const {
  scatter_nodes(region_.dim, interface_nodes_, a, forces, 1, residual);
  narrow_projection_.apply(residual);
}

Form SubProblem::form_with_robin(double delta) const {
  Form form = form_for(delta);
  form.robin = form_.robin;
  return form;
}

void SubProblem::choose_preconditioner(double delta) {
  const TimeSpec& time = problem_.spec.time;
  if (time.adaptive) {
    const double unit = time.theta * time.step;
    delta = unit * std::exp2(std::round(std::log2(delta / unit)));
  }
  const auto fit = std::find_if(prepared_.begin(), prepared_.end(), [delta](const Prepared& made) {
    return std::max(delta, made.delta) <= reusable_step_ratio * std::min(delta, made.delta);
  });
  if (fit == prepared_.end()) {
    if (length(prepared_) == (time.adaptive ? kept_preconditioners : 1)) prepared_.pop_back();
    auto [inverse, diagonal, description] =
        approximate(straight_operators_, form_with_robin(delta), delta);
    std::vector<float> entries(diagonal.begin(), diagonal.end());
    const Array<float> weights("SubProblem::diagonal", entries);
    for (float& entry : entries) entry = 1 / entry;
    prepared_.push_front({delta,
                          std::move(inverse),
                          description,
                          weights,
                          {"SubProblem::inverse_diagonal", entries}});
  } else if (fit == prepared_.begin()) {
    return;
  } else {
    prepared_.splice(prepared_.begin(), prepared_, fit);
  }
  copy(prepared_.front().diagonal, diagonal_);
  copy(prepared_.front().inverse_diagonal, inverse_diagonal_);
}

void SubProblem::begin_step(const Step& step) {
  step_ = step;
  form_ = form_with_robin(step.delta());
  choose_preconditioner(step.delta());
  for (PrescribedMotion& motion : motions_) motion.begin_step(step);
  set_right_side(step);
}

void SubProblem::set_right_side(const Step& step) {
  fill(load_, 0);
  if (body_force_) body_force_->add_to(step.middle(), load_);
  face_loads_.add_fixed(step.middle(), load_);
  face_loads_.add_following(step.middle(), load_positions(), 1, load_);
  combine(1, load_.first(vector_size_), 1 / step.delta(), momentum_.first(vector_size_),
          right_side_.first(vector_size_));
  add_own_terms(step);
}

void SubProblem::extrapolate_guess(const Step& /*step*/, double ahead) {
  combine(1, velocity(), last_size_ > 0 ? ahead / last_size_ : 0, change_,
          unknowns_.first(vector_size_));
}

void SubProblem::serialize(Archive& archive) {
  const std::string side = name_of(side_);
  archive.numbers(side + ".last_size", last_size_);
  archive.field(side + ".velocity", velocity_.first(vector_size_));
  archive.field(side + ".velocity_change", change_);
  for (PrescribedMotion& motion : motions_) motion.serialize(archive, side);
  if (archive.is_reading()) compute_momentum(momentum_);
}

void SubProblem::serialize_preconditioner(Archive& archive) {
  const std::string name = std::string("memory.") + name_of(side_) + ".delta";
  double delta = prepared_.empty() ? 0 : prepared_.front().delta;
  archive.numbers(name, delta);
  archive.require(delta > 0 && std::isfinite(delta), name);
  if (archive.is_reading()) choose_preconditioner(delta);
}

void SubProblem::impose_constraints() {
  projection_.apply(unknowns_);
  for (const PrescribedMotion& motion : motions_) motion.impose(unknowns_);
}

void SubProblem::right_side(Input<double> interface_forces, Span<double> b) const {
  copy(right_side_, b);
  add_on_interface(1, interface_forces, b);
  // An oblique plane leaves the rounding error of its reaction, which no solve could remove.
  projection_.apply_to_sliding(b);
}

void SubProblem::recall_past(double size) {
  set_initial(body_.initial_velocity.components, -size, change_);
  combine(1, velocity(), -1, change_, change_);
  last_size_ = size;
}

// The interface terms are left out: where both sides prescribe a node, theirs cancel.
double SubProblem::reaction_power() const {
  if (motions_.empty()) return 0;
  multiply_in_cells(unknowns_, work_);
  add_boundary_terms(unknowns_, work_);
  add(-1, right_side_, work_);
  double power = 0;
  for (const PrescribedMotion& motion : motions_) power += motion.power(work_);
  return power;
}

double SubProblem::replace_force(const Step& step, Input<double> change, Array<double>& force,
                                 Array<double>& updated) {
  std::swap(force, updated);
  if (step.theta == 0.5) return 0;
  combine(1, force, -1, updated, updated);
  return (step.theta - 0.5) * dot(change, updated.first(change.size()));
}

EnergyBalance SubProblem::finish_step(const Step& step) {
  EnergyBalance balance;
  // The continuity equation has a minus sign, and so has the source in its load.
  const double power = dot(load_.first(vector_size_), unknowns_.first(vector_size_)) -
                       dot(load_.after(vector_size_), unknowns_.after(vector_size_));
  balance.work = step.size * (power + reaction_power());
  finish_own_fields(step, balance);
  for (PrescribedMotion& motion : motions_) motion.finish_step();

  combine(1 / step.theta, unknowns_.first(vector_size_), -1 / step.theta, velocity(), change_);
  add(1, change_, velocity_.first(vector_size_));
  last_size_ = step.size;
  compute_momentum(work_);
  balance.dissipation += replace_force(step, change_, momentum_, work_);
  balance.energy = energy();
  return balance;
}

double SubProblem::energy() const {
  return dot(velocity_, momentum_) / 2;
}

double SubProblem::own_force_norm() const {
  return norm(inverse_diagonal_, right_side_);
}

double SubProblem::field_norm(Input<double> field, const Form& form) const {
  const Span<double> product = work_.first(vector_size_);
  operators_.apply(form, field, product);
  return std::sqrt(std::abs(dot(field, product)));
}

}  // namespace thetafsi
