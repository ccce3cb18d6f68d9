#include "boundary/face_loads.hpp"

#include "boundary/follower_pressure.hpp"

namespace thetafsi {
namespace {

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

}  // namespace

void add_pressure(Field& field, const std::vector<int>& faces, const Value& pressure) {
  if (pressure.is_zero()) return;
  const Region& region = field.site().region;
  const Geometry::Motion motion = field.site().geometry.motion;
  if (motion == Geometry::Motion::none) {
    field.add_term<FixedLoad>(Load::pressure(region, faces, pressure));
    return;
  }
  if (motion == Geometry::Motion::of_mesh) {
    field.add_term<LoadOnMovingMesh>(
        MovedLoad(region, faces, MovedLoad::Kind::pressure, VectorValue(region.dim, pressure)));
  } else {
    field.add_term<FollowerPressure>(faces, pressure);
  }
}

void add_imaged_pressure(Field& field) {
  const Discretization& site = field.site();
  const std::optional<double>& pressure = site.problem.spec.solid.imaged_pressure;
  if (!pressure || !site.problem.domain.is_coupled()) return;
  std::vector<int> faces;
  for (int k = 0; k < length(site.region.faces); ++k) {
    if (site.region.faces[k].on_interface) faces.push_back(k);
  }
  add_pressure(field, faces, Value(*pressure));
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
