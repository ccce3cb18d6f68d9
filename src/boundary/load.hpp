#pragma once

#include "kernels/boundary/sources.hpp"
#include "mesh/region.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {

/// A term of a right side: the integrals of a user's value against the shape functions.
class Load {
 public:
  static Load body_force(const Region& region, const VectorValue& force);
  static Load traction(const Region& region, const std::vector<int>& faces,
                       const VectorValue& traction);
  static Load pressure(const Region& region, const std::vector<int>& faces, const Value& pressure);
  /// -(g, q) for the P1 functions q.
  static Load on_continuity(const Region& region, const Value& source);

  void add_to(double t, Span<double> load) const;

 private:
  struct Elements;
  explicit Load(const Elements& elements);

  SampledValue value_;
  Array<double> samples_;
  LoadIntegral integral_;
};

}  // namespace thetafsi
