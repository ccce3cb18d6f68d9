#include "physics/drive.hpp"

namespace thetafsi {
namespace {

constexpr int sampled_times = 1000;
constexpr int sampled_points = 16;
constexpr int bisections = 56;

}  // namespace

Drive::Drive(const Problem& problem) : end_(problem.spec.time.end), shares_(sampled_times + 1) {
  const CaseSpec& spec = problem.spec;
  bool is_from_rest = is_zero(spec.solid.initial_displacement.components);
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
      is_from_rest = is_from_rest && spec.boundaries[index].outlet.initial_pressure == 0;
    }
  }
  for (double& share : shares_) {
    if (share == 0 || !is_from_rest) share = 1;
  }
}

// By bisection: half an interval has about half the change of a smooth value, and all of a jump.
void Drive::find_jump(const Value& value, const Point& point, double from, double to) {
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
  jumps_.insert(to);
}

void Drive::add(const VectorValue& value, const std::vector<Point>& points) {
  std::vector<double> peaks;
  double peak = 0;
  for (int k = 0; k <= sampled_times; ++k) {
    for (int point = 0; point < length(points); point += 1 + length(points) / sampled_points) {
      for (const Value& part : value) {
        peak = std::max(peak, std::abs(part.at(end_ * k / sampled_times, points[point])));
        if (k > 0)
          find_jump(part, points[point], end_ * (k - 1) / sampled_times, end_ * k / sampled_times);
      }
    }
    peaks.push_back(peak);
  }
  for (int k = 0; peak > 0 && k <= sampled_times; ++k)
    shares_[k] = std::max(shares_[k], peaks[k] / peak);
}

double Drive::share(double t) const {
  return shares_[std::min(static_cast<int>(std::ceil(sampled_times * t / end_)), sampled_times)];
}

}  // namespace thetafsi
