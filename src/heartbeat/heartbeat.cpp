#include "heartbeat/heartbeat.hpp"

#include <utility>

#include "boundary/outlets.hpp"
#include "core/errors.hpp"
#include "heartbeat/heartbeat_text.hpp"

namespace thetafsi {
namespace {

/// Of the first beat. The wave from an inflow that starts with a jump has faded by then.
constexpr double unsettled_share = 0.05;
constexpr int fewest_unsettled_steps = 3;
/// Of the peak flow.
constexpr double negligible_flow_jump = 1e-3;

/// Surprises that shrink by the ratio r from beat to beat add up to r / (1 - r) of the last. One
/// ratio is a rough guide, so it is kept within these.
constexpr double least_surprise_ratio = 1.0 / 3;
constexpr double greatest_surprise_ratio = 0.9;

/// Relative. Shares that were rounded miss by less.
constexpr double notable_share_miss = 0.02;

/// Relative to the last. The ratio is that of a projection, so that chaotic eddies, which differ
/// from beat to beat, do not pass for a slow drift.
double surprises_to_come(const Eigen::VectorXd& last, const Eigen::VectorXd& before) {
  const double ratio = before.isZero(0) ? 0 : last.dot(before) / before.squaredNorm();
  const double likely = std::clamp(ratio, least_surprise_ratio, greatest_surprise_ratio);
  return likely / (1 - likely);
}

template <class Matrix>
void serialize_matrix(Archive& archive, const std::string& name, Matrix& matrix) {
  std::vector<double> values(matrix.data(), matrix.data() + matrix.size());
  archive.serialize(name, values);
  archive.require(length(values) == matrix.size(), name);
  std::copy(values.begin(), values.end(), matrix.data());
  archive.require(matrix.allFinite(), name);
}

void serialize_model(Archive& archive, ReducedModel& model) {
  // A resumed run may have another step, but the model keeps its own.
  std::vector<double> defects(model.flow_defects.begin(), model.flow_defects.end());
  archive.serialize("heartbeat.flow_defects", defects);
  archive.require(length(defects) > fewest_unsettled_steps, "heartbeat.flow_defects");
  model.flow_defects = Eigen::VectorXd::Map(defects.data(), length(defects));
  model.given.resize(model.size(), length(defects));
  model.pressure_defects.resize(model.size(), length(defects));
  serialize_matrix(archive, "heartbeat.given", model.given);
  serialize_matrix(archive, "heartbeat.pressure_defects", model.pressure_defects);
  archive.numbers("heartbeat.model", model.vessel.compliance, model.start);
}

}  // namespace

Heartbeat::Heartbeat(const Problem& problem, const HeartbeatPlan& plan, const OpeningLog& log,
                     ThetaMethod& method)
    : spec_(problem.spec),
      wanted_(*spec_.heartbeat),
      plan_(plan),
      log_(log),
      method_(method),
      outlets_(method.state().fluid()->outlets()),
      model_(plan.model),
      tuning_(plan.first),
      state_(model_.periodic_state(circuits())),
      surprise_(Eigen::VectorXd::Zero(2 * model_.given.size())) {
  if (method.solid() != nullptr) wall_.emplace(problem, *method.solid());
  // The run starts from the periodic state, but at the level of its wall's pressure.
  const double periodic = state_.pressure;
  if (wall_) state_.pressure = spec_.solid.imaged_pressure.value_or(0);
  for (int k = 0; k < model_.size(); ++k) {
    state_.flows[k] = log.flow(k, 0);
    for (double& held : state_.capacitors[k]) held += state_.pressure - periodic;
  }
  infusion_ = approach_periodic_state(model_, circuits(), state_);
  for (int k = 0; k < model_.size(); ++k) {
    const BoundarySpec& boundary = spec_.boundaries[plan.openings[k].boundary];
    if (!boundary.is_outlet() || boundary.starts_periodic) continue;
    state_.capacitors[k] = boundary.type->make_circuit(boundary)->initial_state();
    infusion_.volumes[k] = 0;
  }
  install_circuits();
  install_capacitors();
}

void Heartbeat::install_circuits() {
  Circuits of_outlets = infused_circuits();
  of_outlets.erase(std::remove(of_outlets.begin(), of_outlets.end(), nullptr), of_outlets.end());
  if (outlets_ != nullptr) outlets_->replace(std::move(of_outlets));
}

void Heartbeat::install_capacitors() {
  for (int k = 0, outlet = 0; k < model_.size(); ++k) {
    if (model_.kinds[k] == Opening::Kind::circuit) outlets_->state(outlet++) = state_.capacitors[k];
  }
}

void Heartbeat::begin_next_beat() {
  for (int k = 0, outlet = 0; k < model_.size(); ++k) {
    if (model_.kinds[k] == Opening::Kind::circuit) state_.capacitors[k] = outlets_->state(outlet++);
  }
  tuning_ = tune_outlets(spec_, plan_.openings, model_, plan_.inlet);
  model_.start = begun_++ * wanted_.period;
  infusion_ = approach_periodic_state(model_, circuits(), state_);
  install_circuits();
  install_capacitors();
  method_.note_jump();
}

BeatSamples Heartbeat::logged_beat(int number) const {
  BeatSamples beat{model_.given, model_.given};
  for (int n = 0; n < model_.steps(); ++n) {
    const double t = wanted_.period * (number + (n + 1.0) / model_.steps());
    for (int k = 0; k < model_.size(); ++k) {
      beat.flows(k, n) = log_.flow(k, t);
      beat.pressures(k, n) = log_.pressure(k, t);
    }
  }
  return beat;
}

int Heartbeat::unsettled_steps() const {
  for (int k = 0; beats_.empty() && k < model_.size(); ++k) {
    const auto flow = model_.given.row(k);
    if (model_.kinds[k] == Opening::Kind::flow &&
        std::abs(flow[model_.steps() - 1] - state_.flows[k]) >
            negligible_flow_jump * flow.cwiseAbs().maxCoeff()) {
      return std::max(fewest_unsettled_steps, static_cast<int>(unsettled_share * model_.steps()));
    }
  }
  return 0;
}

void Heartbeat::judge_beat() {
  const int number = length(beats_);
  const int inlet = plan_.inlet;
  const int unsettled = unsettled_steps();
  const BeatSamples real = logged_beat(number);
  // The first step, with theta = 1, has the flows of its end throughout.
  if (unsettled > 0) state_.flows = real.flows.col(0);
  ReducedState foreseen = state_;
  const BeatSamples predicted = model_.run(infused_circuits(), foreseen);
  const BeatSamples seen = model_.calibrate(real, infused_circuits(), unsettled, state_);
  const Tuning next = tune_outlets(spec_, plan_.openings, model_, inlet);
  const BeatSamples periodic = model_.periodic_beat(next.circuits(spec_, plan_.openings));
  if (!periodic.pressures.allFinite() || !periodic.flows.allFinite())
    throw solve_error("the reduced model has no periodic state after beat {}", number + 1);

  BeatRecord record;
  const double settled = model_.step(unsettled).start;
  const OpeningHistory at_inlet = log_.histories(settled)[inlet];
  record.systolic = at_inlet.max_pressure;
  record.diastolic = at_inlet.min_pressure;
  record.error = distance_between(seen, periodic, inlet);
  // What the model does not know of, such as eddies, may still be settling too.
  const Eigen::VectorXd before = std::exchange(surprise_, scaled_difference(seen, predicted));
  if (number > 0) {
    record.error += distance_between(seen, predicted, inlet) * surprises_to_come(surprise_, before);
    record.change = distance_between(real, logged_beat(number - 1), inlet);
  }
  beats_.push_back(record);
}

void Heartbeat::follow() {
  const Step& step = method_.last().step;
  if (wall_)
    wall_->follow(log_.pressure(plan_.inlet, step.end), wanted_.is_between_beats(step.start));
  if (wanted_.beats_until(step.end) < begun_) return;
  judge_beat();
  if (is_periodic()) method_.stop();
}

// The first beat starts from a flow that no beat has left behind.
bool Heartbeat::is_periodic() const {
  return awaits_next_beat() && beats_.size() > 1 && beats_.back().error <= wanted_.tolerance;
}

double Heartbeat::averaged_from() const {
  return as_decimal(wanted_.period * wanted_.beats_until(method_.last().step.start));
}

std::optional<double> Heartbeat::wanted_share(int opening) const {
  const BoundarySpec& boundary = spec_.boundaries[plan_.openings[opening].boundary];
  if (!boundary.is_tuned) return std::nullopt;
  return boundary.flow_share.value_or(tuning_.values(opening, Tuning::share));
}

HeartbeatOutcome Heartbeat::outcome() const {
  return {wanted_.period,   wanted_.tolerance, is_periodic(),
          wanted_.systolic, wanted_.diastolic, beats_};
}

std::string Heartbeat::case_text() const {
  return tuned_case_text(spec_, plan_.openings, tuning_);
}

std::vector<std::string> Heartbeat::notes_on_targets() const {
  std::vector<std::string> notes;
  const BeatRecord& last = beats_.back();
  const double miss = std::max(std::abs(last.systolic - *wanted_.systolic),
                               std::abs(last.diastolic - *wanted_.diastolic));
  const double peak = std::max(std::abs(last.systolic), std::abs(last.diastolic));
  const bool is_limited = tuning_.limit != Tuning::Limit::none;
  // A periodic beat misses by about the tolerance at most, unless the tuning can do no better.
  if (miss > (is_limited ? 1 : 2) * wanted_.tolerance * peak && (is_limited || is_periodic()))
    notes.push_back(note_on_pulse(spec_, tuning_.limit, last.systolic, last.diastolic));
  const std::vector<OpeningHistory> histories = log_.histories(averaged_from());
  for (int k = 0; is_periodic() && k < model_.size(); ++k) {
    const std::optional<double> wanted = wanted_share(k);
    const double share = histories[k].mean_flow / mean_inflow(model_);
    if (!wanted || std::abs(share / *wanted - 1) <= notable_share_miss + wanted_.tolerance)
      continue;
    notes.push_back(fmt::format(
        "{} takes {:.3g}% of the inflow, and not the wanted {:.3g}%; the other outlets or the "
        "vessel's own resistance do not allow that share",
        histories[k].name, 100 * share, 100 * *wanted));
  }
  return notes;
}

std::vector<std::string> Heartbeat::notes() const {
  if (!method_.finished()) return {};
  std::vector<std::string> notes;
  if (!awaits_next_beat()) {
    notes.push_back(fmt::format(
        "the run is not periodic: time.end falls within beat {}, so the averages cover only a part "
        "of a beat; remove time.end to run until the beats repeat",
        begun_));
  } else if (!is_periodic()) {
    notes.push_back(fmt::format(
        "the run is not periodic: {}; raise {} and add --resume",
        beats_.size() == 1
            ? "one beat cannot show that it repeats"
            : fmt::format("beat {} is still about {:.2g}% from the periodic state, where "
                          "heartbeat.tolerance allows {:g}%",
                          begun_, 100 * beats_.back().error, 100 * wanted_.tolerance),
        begun_ < wanted_.max_beats ? "time.end" : "heartbeat.max_beats"));
  }
  if (!wanted_.systolic || beats_.empty()) return notes;
  for (const std::string& note : notes_on_targets()) notes.push_back(note);
  return notes;
}

void Heartbeat::serialize(Archive& archive) {
  int judged = length(beats_);
  int limit = static_cast<int>(tuning_.limit);
  archive.numbers("heartbeat", begun_, judged, limit, infusion_.duration);
  archive.require(judged == wanted_.beats_until(method_.last().step.end) &&
                      (begun_ == judged + 1 || (begun_ == judged && judged > 0)) &&
                      limit <= static_cast<int>(Tuning::Limit::pulse_too_large),
                  "heartbeat");
  tuning_.limit = static_cast<Tuning::Limit>(limit);
  beats_.resize(judged);
  for (int k = 0; k < judged; ++k) {
    BeatRecord& beat = beats_[k];
    double change = beat.change.value_or(0);
    archive.numbers(fmt::format("heartbeat.beat.{}", k + 1), beat.systolic, beat.diastolic, change,
                    beat.error);
    if (k > 0) beat.change = change;
  }
  serialize_model(archive, model_);
  serialize_matrix(archive, "heartbeat.tuning", tuning_.values);
  serialize_matrix(archive, "heartbeat.infusion", infusion_.volumes);
  surprise_.conservativeResize(2 * model_.given.size());
  serialize_matrix(archive, "heartbeat.surprise", surprise_);
  Eigen::VectorXd state = state_.packed();
  serialize_matrix(archive, "heartbeat.state", state);
  if (wall_) wall_->serialize(archive);
  if (!archive.is_reading()) return;
  state_.unpack(state);
  install_circuits();
  if (is_periodic()) method_.stop();
}

}  // namespace thetafsi
