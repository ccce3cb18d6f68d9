#include "time/error_estimator.hpp"

#include <Eigen/LU>

#include "boundary/outlets.hpp"
#include "field/forms.hpp"

namespace thetafsi {
namespace {

/// A part at rest is measured against this share of the largest part, or of the step's forces.
constexpr double resting_part_share = 1e-3;
constexpr double resting_force_share = 1e-6;

}  // namespace

std::array<double, estimated_steps> local_error_weights(const RecentSteps& steps) {
  Eigen::Matrix<double, estimated_steps, estimated_steps> values;
  Eigen::Matrix<double, estimated_steps, 1> errors;
  // Time counts from the newest step's start, in units of the span of all.
  const double unit = steps.front().end - steps.back().start;
  for (int power = 0; power < estimated_steps; ++power) {
    const auto slope = [power](double t) {
      return power == 0 ? 0 : power * std::pow(t, power - 1);
    };
    double start = power == 0 ? 1 : 0;
    double t = 0;
    for (int k = 0; k < estimated_steps; ++k) {
      const double size = steps[k].size / unit;
      const double theta = steps[k].theta;
      if (k > 0) t -= size;
      const double change = size * (theta * slope(t + size) + (1 - theta) * slope(t));
      if (k == 0) errors[power] = start + change - std::pow(size, power);
      if (k > 0) start -= change;
      values(power, k) = start + theta * change;
    }
  }
  std::array<double, estimated_steps> weights{};
  Eigen::Map<decltype(errors)>(weights.data()) = values.fullPivLu().solve(errors);
  return weights;
}

ErrorEstimator::ErrorEstimator(const Problem& problem, const Fluid* fluid, const Solid* solid)
    : forcing_(problem.whole()) {
  const CaseSpec& spec = problem.spec;
  if (fluid != nullptr) {
    fields_.push_back(&fluid->field());
    const int size = fluid->velocity().size();
    add_part(size, {"fluid", problem.split.regions.fluid.vectors,
                    [=](Span<double> u) { copy(fluid->field().unknowns().first(size), u); },
                    [=, &spec](Input<double> u) {
                      return fluid->field().norm(u, Form::of_mass(spec.fluid.density));
                    }});
  }
  if (fluid != nullptr && fluid->outlets() != nullptr) {
    add_part(
        fluid->outlets()->state_size(),
        {"capacitors",
         {},
         [=](Span<double> state) {
           upload(fluid->outlets()->midstep_state(fluid->field().unknowns()), state);
         },
         [](Input<double> state) { return std::sqrt(Space(state.size()).dot(state, state)); }});
  }
  if (solid == nullptr) return;
  fields_.push_back(&solid->field());
  const int size = solid->velocity().size();
  // In the closed form, the whole bulk modulus would act at every point.
  TypicalWall wall = problem.wall.typical;
  wall.lame_lambda = Moduli{wall.shear, wall.lame_lambda}.pointwise().lame_lambda;
  const Sharing& vectors = problem.split.regions.solid.vectors;
  add_part(2 * size, {"solid", vectors.followed_by(vectors),
                      [=](Span<double> state) {
                        copy(solid->field().unknowns(), state.first(size));
                        solid->midstep_displacement(state.after(size));
                      },
                      [=](Input<double> state) {
                        return std::hypot(
                            solid->field().norm(state.first(size), Form::of_mass(wall.density)),
                            solid->field().norm(state.after(size), stiffness_form(wall)));
                      }});
}

void ErrorEstimator::add_part(int size, Part part) {
  for (Array<double>& values : part.values) values = Array<double>("ErrorEstimator::values", size);
  part.error = Array<double>("ErrorEstimator::error", size);
  parts_.push_back(std::move(part));
}

std::optional<double> ErrorEstimator::estimate(const Step& step) {
  steps_.front() = step;
  double floor = 0;
  for (const Field* field : fields_) {
    floor = std::max<double>(
        floor, resting_force_share * field->own_force_norm() * std::sqrt(step.delta()));
  }
  for (Part& part : parts_) {
    part.sample(part.values.front());
    part.size = std::max(part.greatest, part.norm(part.values.front()));
    floor = std::max(floor, resting_part_share * part.size);
  }
  if (accepted_ < estimated_steps - 1) return std::nullopt;
  const auto weights = local_error_weights(steps_);
  double largest = 0;
  for (const Part& part : parts_) {
    scale(weights.front(), part.values.front(), part.error);
    for (int k = 1; k < estimated_steps; ++k) add(weights[k], part.values[k], part.error);
    const double error = part.norm(part.error);
    if (error > 0) largest = std::max(largest, error / std::max(part.size, floor));
  }
  return largest * forcing_.share(step.end);
}

void ErrorEstimator::accept() {
  const auto age = [](auto& list) { std::rotate(list.begin(), list.end() - 1, list.end()); };
  age(steps_);
  for (Part& part : parts_) {
    age(part.values);
    part.greatest = part.size;
  }
  accepted_ = std::min(accepted_ + 1, estimated_steps);
}

void ErrorEstimator::serialize(Archive& archive) {
  archive.numbers("estimator", accepted_);
  for (Part& part : parts_) archive.numbers("estimator." + part.name, part.greatest);
  for (int k = 1; k < estimated_steps; ++k) {
    const std::string name = "estimator." + std::to_string(k);
    archive.numbers(name, steps_[k].start, steps_[k].end, steps_[k].size, steps_[k].theta);
    for (const Part& part : parts_)
      archive.field(name + "." + part.name, part.values[k], part.sharing);
  }
}

}  // namespace thetafsi
