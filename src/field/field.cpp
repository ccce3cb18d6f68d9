#include "field/field.hpp"

#include "field/force_update.hpp"

namespace thetafsi {

Field::Field(Discretization& site, CellTerm& cells, double robin)
    : site_(site),
      cells_(cells),
      robin_(robin),
      interface_nodes_("Field::interface_nodes", site.problem.domain.interface_nodes[site.side]),
      unknowns_("Field::unknowns", site.space.size()),
      load_("Field::load", site.space.velocity_size()),
      right_side_("Field::right_side", unknowns_.size()),
      velocity_("Field::velocity", unknowns_.size()),
      momentum_("Field::momentum", unknowns_.size()),
      change_("Field::change", load_.size()) {
  const CompressedRows rows =
      rows_to_nodes(site.problem.domain.interface_nodes[site.side], site.region.node_count());
  const std::string label = "Field::from_interface";
  from_interface_ = {{label, rows, site.region.dim}, {label, rows, site.region.dim}};
  for (int index = 0; index < length(site.conditions.prescribed_nodes); ++index) {
    if (!site.problem.whole().conditions[site.side].prescribed_nodes[index].empty())
      motions_.emplace_back(site, index);
  }
  set_initial(site.problem.spec.body(site.side).initial_velocity.components,
              space().velocity(velocity_));
  copy(velocity_, unknowns_);
  cells_.compute_momentum(velocity_, momentum_);
}

void Field::add_boundary_terms() {
  const std::vector<BoundarySpec>& boundaries = site_.problem.spec.boundaries;
  for (int index = 0; index < length(boundaries); ++index) {
    const std::vector<int> faces = site_.conditions.faces_of(index);
    const auto add_terms = boundaries[index].type->add_terms;
    // Also a rank without such faces evaluates the boundary's value, and so meets its errors.
    const bool is_on_side = !site_.problem.whole().conditions[site_.side].faces_of(index).empty();
    if (add_terms != nullptr && is_on_side) add_terms(boundaries[index], faces, *this);
  }
}

void Field::set_initial(const VectorValue& value, Span<double> field) const {
  const Region& region = site_.region;
  std::vector<double> values = sample(value, region.dim, 0, region.points);
  const std::vector<bool> is_still = site_.conditions.still_nodes(region);
  for (int k = 0; k < length(values); ++k) {
    if (is_still[k / region.dim]) values[k] = 0;
  }
  upload(values, field);
  space().constrain_sliding_nodes(field);
}

void Field::begin_step(const Step& step) {
  site_.step = step;
  for (PrescribedMotion& motion : motions_) motion.begin_step(step);
  cells_.begin_step(velocity(), momentum_);
  for (const auto& term : terms_) term->begin_step();
  set_right_side();
}

void Field::follow_mesh() {
  for (PrescribedMotion& motion : motions_) motion.follow_mesh(unknowns_);
  cells_.follow_mesh();
  for (const auto& term : terms_) term->follow_mesh();
  set_right_side();
}

void Field::set_load() {
  fill(load_, 0);
  for (const auto& term : terms_) term->add_load(load_);
}

Input<double> Field::initial_load() {
  site_.step = {};
  set_load();
  return load_;
}

void Field::set_right_side() {
  set_load();
  combine(1, load_, 1 / site_.step.delta(), space().velocity(momentum_),
          space().velocity(right_side_));
  // This asks for div u^{n+1} = 0. It equals div u^{n+theta} = 0 in exact arithmetic, but keeps the
  // errors of inexact solves from piling up in an undamped, alternating divergence.
  scale(1 - site_.step.theta, space().pressure(momentum_), space().pressure(right_side_));
  for (const auto& term : terms_) term->add_to_right_side(right_side_);
  space().sharing().sum(right_side_);
}

void Field::extrapolate_guess(double ahead) {
  combine(1, velocity(), last_step_size_ > 0 ? ahead / last_step_size_ : 0, change_,
          space().velocity(unknowns_));
}

void Field::impose_constraints() {
  space().constrain(unknowns_);
  for (const PrescribedMotion& motion : motions_) motion.impose(unknowns_);
}

void Field::right_side(Input<double> interface_forces, Span<double> b) const {
  copy(right_side_, b);
  if (site_.problem.domain.is_coupled()) {
    add_on_interface(1, interface_forces, b);
  } else {
    space().constrain(b);
  }
  // An oblique plane leaves the rounding error of its reaction, which no solve could remove.
  space().constrain_sliding_nodes(b);
}

bool Field::is_linear() const {
  return cells_.is_linear() && std::all_of(terms_.begin(), terms_.end(),
                                           [](const auto& term) { return term->is_linear(); });
}

void Field::evaluate(Input<double> x, Span<double> y) const {
  cells_.evaluate(robin_, x, y);
  for (const auto& term : terms_) term->evaluate(x, y);
  complete(y);
}

void Field::linearize(Input<double> x, Span<double> y) {
  cells_.linearize(robin_, x, y);
  for (const auto& term : terms_) term->linearize(x, y);
  complete(y);
}

void Field::apply_jacobian(Input<float> v, Span<float> y) const {
  cells_.apply_jacobian(robin_, v, y);
  for (const auto& term : terms_) term->apply_jacobian(v, y);
  space().sharing().sum(y, [&] { cells_.finish_jacobian(v, y); });
  space().constrain(y);
}

void Field::add_foresight(Span<double> y) const {
  space().sharing().share(y);
  cells_.add_foresight(y);
  complete(y);
}

// Ranks may round a correction differently, and that would pile up from step to step.
void Field::restore_constraints(Span<double> x) const {
  space().constrain_sliding_nodes(x);
  space().sharing().agree(x);
}

void Field::apply_sparse_jacobian(Input<float> v, Span<float> y) const {
  cells_.apply_jacobian(robin_, v, y);
  cells_.finish_jacobian(v, y);
  for (const auto& term : terms_) {
    if (term->is_sparse()) term->apply_jacobian(v, y);
  }
}

HostMatrix Field::matrix_of_terms(double delta) const {
  HostMatrix matrix(space().velocity_size(), space().velocity_size());
  for (const auto& term : terms_) term->add_to_matrix(delta, matrix);
  return matrix;
}

double Field::scaled_jacobian_norm() const {
  double sum = 1;
  for (const auto& term : terms_) sum += term->scaled_jacobian_norm();
  return sum;
}

double Field::own_residual_norm() const {
  evaluate(unknowns_, site_.scratch);
  add(-1, right_side_, site_.scratch);
  space().constrain(site_.scratch);
  return space().residual_norm(site_.scratch);
}

void Field::cell_residual(Span<double> forces) const {
  cells_.evaluate_solution(unknowns_, forces);
  combine(1 / site_.step.delta(), momentum_, -1, forces, forces);
}

// The interface terms are left out: where both sides prescribe a node, theirs cancel.
Deferred Field::reaction_power() const {
  if (motions_.empty()) return 0;
  const Span<double> reactions = site_.scratch;
  cells_.evaluate_solution(unknowns_, reactions);
  for (const auto& term : terms_) term->evaluate(unknowns_, reactions);
  add(-1, right_side_, reactions);
  space().sharing().discount<double>(-1, right_side_, reactions);
  Deferred power;
  for (const PrescribedMotion& motion : motions_) power += motion.power(reactions);
  return power;
}

EnergyBalance Field::finish_terms() {
  EnergyBalance balance;
  balance.work = site_.step.size *
                 (Space::share_of_dot(space().velocity(unknowns_), load_) + reaction_power());
  cells_.add_to_balance(unknowns_, balance);
  for (const auto& term : terms_) term->finish_step(unknowns_, balance);
  for (PrescribedMotion& motion : motions_) motion.finish_step();
  return balance;
}

// u^{n+1} = u^n + (u^{n+theta} - u^n) / theta.
void Field::extrapolate_to_end(EnergyBalance& balance) {
  const Step& step = site_.step;
  combine(1 / step.theta, space().velocity(unknowns_), -1 / step.theta, velocity(), change_);
  add(1, change_, space().velocity(velocity_));
  last_step_size_ = step.size;
  balance.dissipation += update_force(site_, change_, momentum_,
                                      [this] { cells_.compute_momentum(velocity_, momentum_); });
  balance.energy = energy();
  balance.dissipation = space().ranks().sum(balance.dissipation);
  balance.work = space().ranks().sum(balance.work);
}

Deferred Field::energy() const {
  Deferred sum = Space::share_of_dot(velocity_, momentum_) / 2;
  for (const auto& term : terms_) sum += term->stored_energy();
  return space().ranks().sum(sum);
}

double Field::norm(Input<double> field, const Form& form) const {
  const Span<double> product = space().velocity(site_.scratch);
  site_.operators.apply(form, field, product);
  return std::sqrt(std::abs(space().ranks().sum(Space::share_of_dot(field, product))));
}

void Field::serialize(Archive& archive) {
  const std::string side = name_of(site_.side);
  archive.numbers(side + ".last_size", last_step_size_);
  archive.field(side + ".velocity", space().velocity(velocity_), site_.split.vectors);
  archive.field(side + ".velocity_change", change_, site_.split.vectors);
  for (PrescribedMotion& motion : motions_) motion.serialize(archive, side);
  for (const auto& term : terms_) term->serialize(archive);
  if (archive.is_reading()) cells_.compute_momentum(velocity_, momentum_);
}

}  // namespace thetafsi
