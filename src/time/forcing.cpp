#include "time/forcing.hpp"

#include "boundary/outlets.hpp"
#include "core/errors.hpp"

namespace thetafsi {
namespace {

/// A pulse shorter than a thousandth of the run, or on few of the faces, may be missed.
constexpr int sampled_times = 1000;
constexpr int sampled_points = 16;
/// Enough to find a jump to the last bit of its time.
constexpr int bisections = 56;

/// The second difference, over its height, of a pulse that lasts a twentieth of the run.
constexpr double sharp_bend = 0.01;

}  // namespace

Forcing::Forcing(const Problem& problem) : end_(problem.spec.time.end), shares_(sampled_times + 1) {
  const CaseSpec& spec = problem.spec;
  bool is_from_rest =
      is_zero(spec.solid.initial_displacement.components) && !spec.solid.imaged_pressure;
  for (const Side side : both_sides) {
    const Region& region = problem.domain.regions[side];
    is_from_rest = is_from_rest && is_zero(spec.body(side).initial_velocity.components);
    add(spec.body(side).body_force.components, region.points);
    for (int index = 0; index < length(spec.boundaries); ++index) {
      std::vector<Point> centres;
      for (const int face : problem.conditions[side].faces_of(index)) {
        centres.push_back(region.centre(region.faces[face]));
      }
      add(spec.boundaries[index].value.components, centres);
      for (const auto& signal : spec.boundaries[index].signals) add({signal.second}, centres);
    }
  }
  for (const auto& circuit : Outlets::circuits_of(spec)) {
    for (const double pressure : circuit->initial_state())
      is_from_rest = is_from_rest && pressure == 0;
  }
  for (double& share : shares_) {
    if (share == 0 || !is_from_rest) share = 1;
  }
}

// By bisection: half an interval has about half the change of a smooth value, and all of a jump.
void Forcing::find_jump(const Value& value, const Point& point, double from, double to) {
  double low = value.at(from, point);
  double high = value.at(to, point);
  const double first_change = std::abs(high - low);
  for (int halving = 0; halving < bisections; ++halving) {
    const double change = std::abs(high - low);
    if (change <= first_change / 4 || change <= 1e-9 * std::abs(high)) return;
    const double middle = (from + to) / 2;
    const double between = value.at(middle, point);
    if (std::abs(between - low) > std::abs(high - between)) {
      std::tie(to, high) = std::pair(middle, between);
    } else {
      std::tie(from, low) = std::pair(middle, between);
    }
  }
  events_.insert(to);
}

double Forcing::time_of(int sample) const {
  return end_ * sample / sampled_times;
}

std::vector<double> Forcing::scan(const Value& value, const Point& point) {
  std::vector<double> samples;
  double peak = 0;
  for (int k = 0; k <= sampled_times; ++k) {
    samples.push_back(value.at(time_of(k), point));
    peak = std::max(peak, std::abs(samples.back()));
    if (k > 0) find_jump(value, point, time_of(k - 1), time_of(k));
  }
  bool was_sharp = true;
  for (int k = 1; k < sampled_times; ++k) {
    const bool is_sharp =
        std::abs(samples[k + 1] - 2 * samples[k] + samples[k - 1]) > sharp_bend * peak;
    if (is_sharp && !was_sharp) events_.insert({time_of(k - 1), time_of(k)});
    was_sharp = is_sharp;
  }
  return samples;
}

void Forcing::add(const VectorValue& value, const std::vector<Point>& points) {
  std::vector<double> peaks(sampled_times + 1);
  for (int point = 0; point < length(points); point += 1 + length(points) / sampled_points) {
    for (const Value& part : value) {
      const std::vector<double> samples = before_the_run([&] { return scan(part, points[point]); });
      double peak = 0;
      for (int k = 0; k <= sampled_times; ++k) {
        peak = std::max(peak, std::abs(samples[k]));
        peaks[k] = std::max(peaks[k], peak);
      }
    }
  }
  for (int k = 0; peaks.back() > 0 && k <= sampled_times; ++k) {
    shares_[k] = std::max(shares_[k], peaks[k] / peaks.back());
  }
}

double Forcing::share(double t) const {
  return shares_[std::min(static_cast<int>(std::ceil(sampled_times * t / end_)), sampled_times)];
}

}  // namespace thetafsi
