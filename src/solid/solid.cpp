#include "solid/solid.hpp"

#include "boundary/face_loads.hpp"
#include "fem/assembly.hpp"
#include "field/force_update.hpp"
#include "mesh/cell_tables.hpp"
#include "precond/preconditioners.hpp"
#include "precond/velocity_block.hpp"
#include "precond/wall_factors.hpp"

namespace thetafsi {
namespace {

/// Even a plain wall turns enough for the factors of its shape at rest to age.
bool follows_tangent(const Problem& problem) {
  const TimeSpec& time = problem.spec.time;
  return !problem.wall.is_plain ||
         (!problem.wall.is_linear() && !factorizes(problem) &&
          suits_wall_factors(problem, wall_form(problem.wall.typical, time.theta * time.step)));
}

}  // namespace

/// Those of the cells at the step's start, which the step need not compute again.
class Solid::ElasticForces final : public Term {
 public:
  explicit ElasticForces(const Discretization& site)
      : forces("Solid::elastic_forces", site.space.size()) {}

  void add_to_right_side(Span<double> b) const override { add(-1, forces, b); }
  [[nodiscard]] Deferred stored_energy() const override { return energy; }

  Array<double> forces;
  Deferred energy;
};

Solid::Solid(const Problem& problem, double robin)
    : site_(problem, Side::solid),
      cells_(make_cells()),
      field_(site_, std::visit([](CellTerm& cells) -> CellTerm& { return cells; }, cells_), robin),
      displacement_("Solid::displacement", site_.space.size()),
      displacement_change_("Solid::displacement_change", site_.space.size()),
      prestrain_("Solid::prestrain", problem.spec.solid.imaged_pressure ? site_.space.size() : 0),
      extension_("Solid::extension", prestrain_.size()),
      elastic_(field_.add_term<ElasticForces>()),
      preconditioner_(problem.spec.time, site_.space,
                      [this](double delta) { return make_preconditioner(delta); }) {
  const SolidSpec& spec = problem.spec.solid;
  site_.geometry.displacement = displacement_;
  site_.geometry.extension = prestrain_.empty() ? displacement_ : extension_;
  field_.set_initial(spec.initial_displacement.components, displacement_);
  update_elastic_forces();
  if (!is_zero(spec.body_force.components))
    field_.add_term<FixedLoad>(Load::body_force(site_.region, spec.body_force.components));
  field_.add_boundary_terms();
  add_imaged_pressure(field_);
  if (uses_added_mass(problem)) added_mass_.emplace(problem, robin);
  if (follows_tangent(problem)) {
    tangents_.emplace(field_, [this] {
      WallState state = std::get<HyperelasticCells>(cells_).linearized_state();
      state.prestrain = download(prestrain_);
      return state;
    });
  }
  if (problem.wall.is_linear()) return;
  guard_.emplace(problem, Side::solid, CellBatches(straight_table_of(site_.region)));
  if (!tangents_ && factorizes(problem)) factors_ = tangent_factors(problem, Side::solid, robin);
}

Solid::Cells Solid::make_cells() const {
  if (site_.problem.wall.is_plain && site_.problem.wall.is_linear())
    return Cells(std::in_place_type<LinearElasticCells>, site_);
  return Cells(std::in_place_type<HyperelasticCells>, site_);
}

Preconditioner Solid::make_preconditioner(double delta) {
  const Problem& problem = site_.problem;
  const Region& region = site_.region;
  const double robin = added_mass_ ? added_mass_->drag(delta) : field_.robin();
  const Form form = wall_form(problem.wall.typical, delta) + Form::of_robin(robin);
  if (factors_)
    return preconditioner_from(factors_, field_, form_diagonal(problem, Side::solid, form));
  const HostMatrix supports = field_.matrix_of_terms(delta);
  const WallBorder border =
      added_mass_ ? WallBorder{added_mass_->border(delta), added_mass_->sharing()} : WallBorder();
  if (tangents_) {
    return tangents_->make({{1 / delta, delta},
                            delta,
                            StressStiffness::exact,
                            supports + assemble_robin(region, robin),
                            border},
                           {{}, download(prestrain_)});
  }
  if (added_mass_ || (!factorizes(problem) && suits_wall_factors(problem, form))) {
    HostMatrix matrix = assemble_quadratic(region, form, /*with_pressure=*/false);
    add_in_place(supports, matrix);
    if (auto factors = wall_factors(problem, matrix, border)) return std::move(*factors);
  }
  return elasticity_preconditioner(problem, site_.straight_operators, form, supports);
}

void Solid::prestress(const PrestressProgress& progress) {
  // The loads are those on the mesh itself.
  copy(displacement_, extension_);
  fill(displacement_, 0);
  find_prestrain(field_, laws(), prestrain_, progress);
  copy(extension_, displacement_);
  update_elastic_forces();
}

void Solid::update_elastic_forces() {
  if (!prestrain_.empty()) combine(1, displacement_, 1, prestrain_, extension_);
  elastic_.energy =
      std::visit([this](auto& cells) { return cells.elastic_forces(elastic_.forces); }, cells_);
}

// The few damped steps at the start are not worth a preconditioner of their own.
void Solid::begin_step(const Step& step) {
  preconditioner_.choose(factorizes(site_.problem) ? step.delta()
                                                   : site_.problem.spec.time.theta * step.size);
  field_.begin_step(step);
}

// A long step towards a steady state may have covered the whole way. Going on at that speed would
// then start Newton's method far beyond it, so rest is tried too.
void Solid::predict(double ahead) {
  const auto go_on = [this, ahead] {
    field_.extrapolate_guess(ahead);
    field_.impose_constraints();
  };
  go_on();
  if (field_.is_linear() || site_.step.theta < 1) return;
  const double extrapolated = field_.own_residual_norm();
  fill(field_.unknowns(), 0);
  field_.impose_constraints();
  if (extrapolated < field_.own_residual_norm()) go_on();
}

void Solid::check_end() const {
  if (!guard_) return;
  const Span<double> positions = site_.scratch;
  combine(1, displacement_, site_.step.size, field_.unknowns(), positions);
  add(1, site_.geometry.undeformed, positions);
  guard_->check(positions);
}

// eta^{n+1} = eta^n + tau xi^{n+theta}.
EnergyBalance Solid::extrapolate() {
  EnergyBalance balance = field_.finish_terms();
  scale(site_.step.size, field_.unknowns(), displacement_change_);
  add(1, displacement_change_, displacement_);
  balance.dissipation += update_force(site_, displacement_change_, elastic_.forces,
                                      [this] { update_elastic_forces(); });
  field_.extrapolate_to_end(balance);
  return balance;
}

void Solid::midstep_displacement(Span<double> result) const {
  combine(1, displacement_, site_.step.delta(), field_.unknowns(), result);
}

void Solid::guessed_displacement(Span<double> result) const {
  const double last = field_.last_step_size();
  combine(1, displacement_, last > 0 ? site_.step.delta() / last : 0, displacement_change_, result);
}

void Solid::serialize(Archive& archive) {
  field_.serialize(archive);
  archive.field("solid.displacement", displacement_, site_.split.vectors);
  archive.field("solid.displacement_change", displacement_change_, site_.split.vectors);
  if (site_.problem.spec.solid.imaged_pressure)
    archive.field("solid.prestrain", prestrain_, site_.split.vectors);
  if (!archive.is_reading()) return;
  if (!prestrain_.empty()) laws().set_prestrain(prestrain_);
  update_elastic_forces();
}

void Solid::serialize_preconditioner(Archive& archive) {
  preconditioner_.serialize(archive, Side::solid);
  if (factors_) factors_->serialize(archive, "memory.solid.factors");
  if (tangents_) tangents_->serialize(archive);
}

}  // namespace thetafsi
