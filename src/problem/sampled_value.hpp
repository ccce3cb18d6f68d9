#pragma once

#include "case/value.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// The components of `value` at each point, on the host. An empty value gives zeros.
std::vector<double> sample(const VectorValue& value, int components, double t,
                           const std::vector<Point>& points);

/// A user's value at some points, evaluated on the device.
class SampledValue {
 public:
  SampledValue(VectorValue value, const std::vector<Point>& points = {});

  /// `values` gets the components of each point together.
  void evaluate(double t, Span<double> values) const { evaluate(t, coordinates_, values); }
  /// At other points, of two or three coordinates each.
  void evaluate(double t, Input<double> points, Span<double> values) const;

 private:
  VectorValue value_;
  /// Empty for a component that is the same everywhere, which the host evaluates.
  std::vector<Array<formula::Instruction>> programs_;
  Array<double> coordinates_;
};

}  // namespace thetafsi
