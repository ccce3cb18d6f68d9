#include "boundary/face_loads.hpp"

#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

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

 private:
  MovingFaces faces_;
  SampledValue value_;
  Kind kind_;
  Array<double> forces_;
};

class LoadOnMovingMesh final : public Term {
 public:
  LoadOnMovingMesh(const Discretization& site, MovedLoad load)
      : site_(site), load_(std::move(load)) {}

  void add_load(Span<double> load) const override {
    load_.add(site_.step.middle(), site_.geometry.midstep, 1, load);
  }

 private:
  const Discretization& site_;
  MovedLoad load_;
};

/// A pressure that turns with the wall. Its forces at the step's start are a load, and their change
/// with the wall's velocity is part of F. The Jacobian leaves that out, and so stays symmetric.
class FollowerPressure final : public Term {
 public:
  FollowerPressure(const Discretization& site, MovedLoad load)
      : site_(site),
        load_(std::move(load)),
        positions_("FollowerPressure::positions", site.space.size()) {}

  void add_load(Span<double> load) const override { add_at_start(1, load); }
  [[nodiscard]] bool is_linear() const override { return false; }
  void evaluate(Input<double> x, Span<double> y) const override { add_change(x, -1, y); }

  void finish_step(Input<double> x, EnergyBalance& balance) override {
    fill(site_.scratch, 0);
    add_change(x, 1, site_.scratch);
    balance.work += site_.step.size * site_.space.dot(x, site_.scratch);
  }

 private:
  void add_at_start(double factor, Span<double> y) const {
    combine(1, site_.geometry.displacement, 1, site_.geometry.undeformed, positions_);
    load_.add(site_.step.middle(), positions_, factor, y);
  }

  void add_change(Input<double> velocity, double factor, Span<double> y) const {
    combine(1, site_.geometry.displacement, site_.step.delta(), velocity, positions_);
    add(1, site_.geometry.undeformed, positions_);
    load_.add(site_.step.middle(), positions_, factor, y);
    add_at_start(-factor, y);
  }

  const Discretization& site_;
  MovedLoad load_;
  Array<double> positions_;
};

}  // namespace

void add_pressure(Field& field, const std::vector<int>& faces, const Value& pressure) {
  if (pressure.is_zero()) return;
  const Region& region = field.site().region;
  const Geometry::Motion motion = field.site().geometry.motion;
  if (motion == Geometry::Motion::none) {
    field.add_term<FixedLoad>(Load::pressure(region, faces, pressure));
    return;
  }
  const MovedLoad load(region, faces, MovedLoad::Kind::pressure, VectorValue(region.dim, pressure));
  if (motion == Geometry::Motion::of_mesh) {
    field.add_term<LoadOnMovingMesh>(load);
  } else {
    field.add_term<FollowerPressure>(load);
  }
}

void add_traction(Field& field, const std::vector<int>& faces, const VectorValue& traction) {
  if (is_zero(traction)) return;
  const Region& region = field.site().region;
  if (field.site().geometry.motion == Geometry::Motion::of_mesh) {
    field.add_term<LoadOnMovingMesh>(MovedLoad(region, faces, MovedLoad::Kind::traction, traction));
  } else {
    field.add_term<FixedLoad>(Load::traction(region, faces, traction));
  }
}

}  // namespace thetafsi
