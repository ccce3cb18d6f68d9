#pragma once

#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "mesh/cell_tables.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {

/// The nodal forces of a pressure or a traction on faces that move.
class MovedLoad {
 public:
  enum class Kind { pressure, traction };

  MovedLoad(const Region& region, const std::vector<int>& faces, Kind kind,
            const VectorValue& value)
      : faces_(face_table_of(region, faces)),
        value_(value),
        kind_(kind),
        forces_("MovedLoad::forces", faces_.value_count()) {}

  /// Adds `factor` times the forces, with the region's nodes at `positions`.
  void add(double t, Input<double> positions, double factor, Span<double> y) const {
    const bool is_pressure = kind_ == Kind::pressure;
    faces_.move(positions);
    value_.evaluate(t, faces_.points(), forces_);
    multiply_add<double>(1, is_pressure ? faces_.areas() : faces_.sizes(), forces_, 0, forces_,
                         forces_);
    faces_.add_tested<double>(is_pressure ? -factor : factor, forces_, y);
  }

  /// Where the last call put them, with the user's value at their points.
  [[nodiscard]] const MovingFaces& faces() const { return faces_; }
  void sample(double t, Span<double> values) const { value_.evaluate(t, faces_.points(), values); }

 private:
  MovingFaces faces_;
  SampledValue value_;
  Kind kind_;
  Array<double> forces_;
};

}  // namespace thetafsi
