#include "heartbeat/heartbeat_plan.hpp"

#include "boundary/types/windkessel.hpp"
#include "core/errors.hpp"
#include "heartbeat/heartbeat_text.hpp"

namespace thetafsi {
namespace {

/// The model takes the run's own steps, unless they are adaptive or more than this.
constexpr int most_reduced_steps = 500;

/// Shares such as three of 0.33 are meant to add up to 1.
constexpr double rounding_of_shares = 0.0101;

/// Of the peak pressure. It is about a human pulse.
constexpr double notable_start_miss = 1.0 / 3;

ReducedModel first_model(const Problem& problem, const std::vector<Opening>& openings) {
  const CaseSpec& spec = problem.spec;
  const HeartbeatSpec& heartbeat = *spec.heartbeat;
  if (problem.fluid_parts.count() > 1) {
    throw input_error("{}: needs a fluid in one piece, but this one has {} separate parts",
                      heartbeat.origin, problem.fluid_parts.count());
  }
  std::vector<Opening::Kind> kinds;
  kinds.reserve(openings.size());
  for (const Opening& opening : openings) kinds.push_back(opening.kind);
  if (std::count(kinds.begin(), kinds.end(), Opening::Kind::flow) == length(kinds)) {
    throw input_error("{}: needs an outlet, such as a boundary of type \"windkessel\"",
                      heartbeat.origin);
  }
  const double own_steps = std::round(heartbeat.period / spec.time.step);
  const bool has_own_steps = !spec.time.adaptive && own_steps <= most_reduced_steps;
  const int steps = has_own_steps ? static_cast<int>(own_steps) : most_reduced_steps;
  ReducedModel model(lumped_vessel(problem, openings), kinds,
                     Eigen::MatrixXd::Zero(length(kinds), steps), heartbeat.period,
                     spec.time.theta);
  for (int k = 0; k < model.size(); ++k) {
    const auto signal = given_signal(problem, openings[k].boundary, openings[k].faces);
    for (int n = 0; signal && n < steps; ++n) {
      const Step step = model.step(n);
      model.given(k, n) =
          kinds[k] == Opening::Kind::flow ? -signal(step.end) : signal(step.middle());
    }
  }
  return model;
}

/// Inlets and outlets by their mean flows, where those are given, or else by their pressures.
int main_inlet(const ReducedModel& model) {
  const auto rank = [&model](int k) {
    const double mean = model.given.row(k).mean();
    if (model.kinds[k] == Opening::Kind::flow) return std::pair(mean < 0 ? 3 : 1, -mean);
    const double peak = model.given.row(k).maxCoeff();
    return std::pair(model.kinds[k] == Opening::Kind::pressure ? 2 : 0, peak);
  };
  int inlet = 0;
  for (int k = 1; k < model.size(); ++k) {
    if (rank(k) > rank(inlet)) inlet = k;
  }
  return inlet;
}

void require_tunable(const CaseSpec& spec, const std::vector<Opening>& openings,
                     const ReducedModel& model) {
  const HeartbeatSpec& heartbeat = *spec.heartbeat;
  const double level = (*heartbeat.systolic + *heartbeat.diastolic) / 2;
  for (const Opening& opening : openings) {
    const BoundarySpec& boundary = spec.boundaries[opening.boundary];
    if (opening.kind == Opening::Kind::pressure) {
      throw input_error(
          "{}: a `{}` boundary sets the pressure itself, so outlets cannot be tuned beside it; "
          "make it a `flow_rate` inlet or a `windkessel` outlet",
          boundary.faces.on.origin, boundary.type->name);
    }
    for (int n = 0; boundary.is_tuned && n < model.steps(); ++n) {
      const double distal = boundary.value.components.front().at(model.step(n).middle());
      if (distal < level) continue;
      throw input_error("{}: is {:g}, so no flow would leave at the heartbeat's {}; lower it",
                        boundary.value.origin, distal,
                        blood_pressure_text(spec, *heartbeat.systolic, *heartbeat.diastolic));
    }
  }
  if (-model.given.rowwise().mean().sum() <= 1e-6 * model.given.cwiseAbs().maxCoeff()) {
    throw input_error(
        "{}: tuned outlets need a mean flow into the vessel; give an inlet of type \"flow_rate\" "
        "whose mean is positive",
        heartbeat.origin);
  }
}

void require_possible_shares(const CaseSpec& spec, const HeartbeatPlan& plan) {
  double asked = 0;
  double available = 0;
  bool has_rest = false;
  bool has_others = false;
  for (int k = 0; k < length(plan.openings); ++k) {
    const BoundarySpec& boundary = spec.boundaries[plan.openings[k].boundary];
    if (boundary.is_tuned) asked += boundary.flow_share.value_or(0);
    available += plan.estimate.values(k, Tuning::share);
    has_rest = has_rest || (boundary.is_tuned && !boundary.flow_share);
    has_others = has_others || (boundary.is_outlet() && !boundary.is_tuned);
  }
  const std::string& origin = spec.heartbeat->origin;
  if (available < rounding_of_shares) {
    throw input_error(
        "{}: at these pressures the outlets that are not tuned take all of the inflow; raise their "
        "resistances",
        origin);
  }
  if (has_rest && asked > available - 1e-6) {
    throw input_error(
        "{}: the outlets' flow_share values add up to {:.3g}, of {:.3g} that there is to share, "
        "which leaves nothing for the outlets without one",
        origin, asked, available);
  }
  // What given outlets take is only estimated.
  if (!has_rest && (has_others ? asked - 1 : std::abs(asked - available)) > rounding_of_shares) {
    throw input_error(
        "{}: the outlets' flow_share values add up to {:.3g}, but must add up to {:.3g}; leave one "
        "out to give that outlet the rest",
        origin, asked, available);
  }
}

}  // namespace

HeartbeatPlan::HeartbeatPlan(const Problem& problem, std::vector<Opening> case_openings)
    : openings(std::move(case_openings)),
      model(first_model(problem, openings)),
      inlet(main_inlet(model)) {
  const CaseSpec& spec = problem.spec;
  if (spec.heartbeat->systolic) require_tunable(spec, openings, model);
  first = estimate = tune_outlets(spec, openings, model, inlet);
  if (spec.heartbeat->systolic) require_possible_shares(spec, *this);
  for (int k = 0; k < length(openings); ++k) {
    const BoundarySpec& boundary = spec.boundaries[openings[k].boundary];
    if (!boundary.is_tuned || boundary.numbers.count(distal_key) == 0) continue;
    first.values(k, Tuning::proximal) = boundary.number(proximal_key);
    first.values(k, Tuning::capacitance) = boundary.number(capacitance_key);
    first.values(k, Tuning::distal) = boundary.number(distal_key);
  }
  expected = model.periodic_beat(first.circuits(spec, openings));

  const auto at_inlet = expected.pressures.row(inlet);
  if (estimate.limit != Tuning::Limit::none) {
    doubts.push_back("by the reduced model, " +
                     note_on_pulse(spec, estimate.limit, at_inlet.maxCoeff(), at_inlet.minCoeff()));
  }
}

void HeartbeatPlan::complete(Problem& problem) const {
  for (int k = 0; k < length(openings); ++k) {
    BoundarySpec& boundary = problem.spec.boundaries[openings[k].boundary];
    boundary = estimate.applied_to(boundary, k);
  }
  const CaseSpec& spec = problem.spec;
  const double borne = spec.solid.imaged_pressure.value_or(0);
  const double periodic = expected.pressures(inlet, model.steps() - 1);
  if (!problem.domain.is_coupled() ||
      std::abs(periodic - borne) <= notable_start_miss * expected.pressures.cwiseAbs().maxCoeff())
    return;
  problem.notes.push_back(fmt::format(
      "the wall starts under a pressure of {}, but a periodic beat starts near {}, so the first "
      "beat is spent on getting there; if the mesh shows the vessel in diastole, give that "
      "pressure as solid.imaged_pressure",
      pressure_text(spec, borne), pressure_text(spec, periodic)));
}

}  // namespace thetafsi
