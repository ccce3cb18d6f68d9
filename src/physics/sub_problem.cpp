#include "physics/sub_problem.hpp"

#include <algorithm>

#include "kernels/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

/// A preconditioner serves steps this much longer or shorter than the one it was made for.
constexpr double reusable_step_ratio = 1.3;

bool is_zero(const VectorValue& value) {
  return std::all_of(value.begin(), value.end(), [](const Value& part) { return part.is_zero(); });
}

std::vector<Load> face_loads_on(const Problem& problem, Side side) {
  const Region& region = problem.domain.regions[side];
  std::vector<Load> loads;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    const VectorValue& value = boundary.value.components;
    const std::vector<int> faces = problem.conditions[side].faces_of(index);
    if (faces.empty() || is_zero(value)) continue;
    if (boundary.type == BoundaryType::pressure || boundary.type == BoundaryType::support) {
      loads.push_back(Load::pressure(region, faces, value.front()));
    } else if (boundary.type == BoundaryType::traction) {
      loads.push_back(Load::traction(region, faces, value));
    }
  }
  return loads;
}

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
      side_(side),
      body_(problem.spec.body(side)),
      narrow_operators_(table),
      straight_operators_(region_.curved_cells.empty()
                              ? narrow_operators_
                              : CellOperators<float>(straight_table_of(region_))),
      form_{0, 0, 0, robin},
      projection_(conditions_.projectors),
      narrow_projection_(conditions_.projectors),
      interface_nodes_("SubProblem::interface_nodes", problem.domain.interface_nodes[side]),
      diagonal_("SubProblem::diagonal", unknowns_.size()),
      inverse_diagonal_("SubProblem::inverse_diagonal", unknowns_.size()),
      change_("SubProblem::change", vector_size_),
      face_loads_(face_loads_on(problem, side)) {
  const VectorValue& force = body_.body_force.components;
  if (!is_zero(force)) body_force_ = Load::body_force(region_, force);
  for (int index = 0; index < length(conditions_.prescribed_nodes); ++index) {
    if (!conditions_.prescribed_nodes[index].empty()) motions_.emplace_back(problem, side, index);
  }
  set_initial(body_.initial_velocity.components, 0, velocity_.first(vector_size_));
  copy(velocity_, unknowns_);
  apply(operators_, {body_.density}, velocity_, momentum_);
}

void SubProblem::set_initial(const VectorValue& value, double t, Span<double> field) const {
  std::vector<double> values = sample(value, region_.dim, t, region_.points);
  std::vector<bool> is_moved(region_.node_count());
  for (const std::vector<int>& nodes : conditions_.prescribed_nodes) {
    for (const int node : nodes) is_moved[node] = true;
  }
  const NodeProjectors& projectors = conditions_.projectors;
  for (int k = projectors.sliding; k < length(projectors.nodes); ++k) {
    const long node = projectors.nodes[k];
    if (!is_moved[node]) std::fill_n(&values[region_.dim * node], region_.dim, 0.0);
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

void SubProblem::multiply(Input<double> x, Span<double> y) const {
  apply(operators_, form_, x, y);
  add_boundary_terms(x, y);
  projection_.apply(y);
}

void SubProblem::multiply(Input<float> x, Span<float> y) const {
  apply(narrow_operators_, form_, x, y);
  add_boundary_terms(x, y);
  narrow_projection_.apply(y);
}

void SubProblem::multiply_in_cells(Input<double> x, Span<double> y) const {
  apply(operators_, {form_.mass, form_.shear, form_.dilation, 0}, x, y);
}

void SubProblem::add_on_interface(double a, Input<double> forces, Span<double> residual) const {
  scatter_nodes(region_.dim, interface_nodes_, a, forces, 1, residual);
  projection_.apply(residual);
}

void SubProblem::add_on_interface(double a, Input<float> forces, Span<float> residual) const {
  scatter_nodes(region_.dim, interface_nodes_, a, forces, 1, residual);
  narrow_projection_.apply(residual);
}

void SubProblem::update_matrix(double delta) {
  const double robin = form_.robin;
  delta_ = delta;
  form_ = form_for(delta);
  form_.robin = robin;
  if (std::max(delta, prepared_delta_) <= reusable_step_ratio * std::min(delta, prepared_delta_)) {
    return;
  }
  preconditioner_ = nullptr;
  Approximation approximation = approximate(straight_operators_, form_, delta);
  preconditioner_ = std::move(approximation.inverse);
  description_ = approximation.description;
  std::vector<float> entries(approximation.diagonal.begin(), approximation.diagonal.end());
  upload(entries, diagonal_);
  for (float& entry : entries) entry = 1 / entry;
  upload(entries, inverse_diagonal_);
  prepared_delta_ = delta;
}

void SubProblem::begin_step(const Step& step) {
  update_matrix(step.delta());
  for (PrescribedMotion& motion : motions_) motion.begin_step(step);
  fill(load_, 0);
  if (body_force_) body_force_->add_to(step.middle(), load_);
  for (const Load& load : face_loads_) load.add_to(step.middle(), load_);
  combine(1, load_.first(vector_size_), 1 / step.delta(), momentum_.first(vector_size_),
          right_side_.first(vector_size_));
  add_own_terms(step);
}

void SubProblem::extrapolate_guess(const Step& /*step*/, double ahead) {
  combine(1, velocity(), last_size_ > 0 ? ahead / last_size_ : 0, change_,
          unknowns_.first(vector_size_));
}

void SubProblem::exchange(Archive& archive) {
  const std::string side = name_of(side_);
  archive.numbers(side + ".last_size", last_size_);
  archive.field(side + ".velocity", velocity_.first(vector_size_));
  archive.field(side + ".velocity_change", change_);
  for (PrescribedMotion& motion : motions_) motion.exchange(archive, side);
  if (archive.is_reading()) apply(operators_, {body_.density}, velocity_, momentum_);
}

void SubProblem::exchange_preconditioner(Archive& archive) {
  const std::string name = std::string("memory.") + name_of(side_) + ".delta";
  double delta = prepared_delta_;
  archive.numbers(name, delta);
  archive.require(delta > 0 && std::isfinite(delta), name);
  if (archive.is_reading()) update_matrix(delta);
}

void SubProblem::impose_constraints() {
  projection_.apply(unknowns_);
  for (const PrescribedMotion& motion : motions_) motion.impose(unknowns_);
}

void SubProblem::right_side(Input<double> interface_forces, Span<double> b) const {
  copy(right_side_, b);
  add_on_interface(1, interface_forces, b);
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
  apply(operators_, {body_.density}, velocity_, work_);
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

double SubProblem::l2_norm(Input<double> field) const {
  const Span<double> product = work_.first(vector_size_);
  operators_.apply({1}, field, product);
  return std::sqrt(dot(field, product));
}

}  // namespace thetafsi
