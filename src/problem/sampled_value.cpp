#include "problem/sampled_value.hpp"

#include "kernels/boundary/sources.hpp"

namespace thetafsi {

std::vector<double> sample(const VectorValue& value, int components, double t,
                           const std::vector<Point>& points) {
  std::vector<double> values(points.size() * components);
  for (std::size_t i = 0; i < value.size(); ++i) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      values[k * components + i] = value[i].at(t, points[k]);
    }
  }
  return values;
}

SampledValue::SampledValue(VectorValue value, const std::vector<Point>& points)
    : value_(std::move(value)), programs_(value_.size()) {
  for (std::size_t i = 0; i < value_.size(); ++i) {
    if (value_[i].varies_in_space()) programs_[i] = {"SampledValue::program", value_[i].program()};
  }
  std::vector<double> coordinates;
  for (const Point& point : points)
    coordinates.insert(coordinates.end(), point.begin(), point.end());
  coordinates_ = {"SampledValue::coordinates", coordinates};
}

void SampledValue::evaluate(double t, Input<double> points, Span<double> values) const {
  for (int i = 0; i < length(value_); ++i) {
    const double uniform = programs_[i].empty() ? value_[i].at(t) : 0;
    sample_formula(programs_[i], uniform, t, points, i, length(value_), values);
  }
}

}  // namespace thetafsi
