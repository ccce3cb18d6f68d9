#include "field/prescribed_motion.hpp"

#include "kernels/algebra/nodal.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {

PrescribedMotion::PrescribedMotion(const Discretization& site, int boundary)
    : dim_(site.region.dim),
      boundary_(boundary),
      is_displacement_(site.problem.spec.boundaries[boundary].restraint() ==
                       Restraint::displacement),
      nodes_("PrescribedMotion::nodes", site.conditions.prescribed_nodes[boundary]),
      aim_("PrescribedMotion::aim", dim_ * nodes_.size()),
      velocity_("PrescribedMotion::velocity", aim_.size()),
      work_("PrescribedMotion::work", aim_.size()),
      numbers_("PrescribedMotion::numbers", 2),
      sharing_(site.problem.split.prescribed(site.side, boundary)) {
  const Problem& problem = site.problem;
  const std::vector<Point> points =
      site.region.points_of(site.conditions.prescribed_nodes[boundary]);
  if (problem.inlets.count(boundary) > 0) {
    profile_ = &problem.inlets.at(boundary);
    for (const auto& shape : profile_->shapes()) shapes_.emplace_back("InletProfile::shape", shape);
    if (site.geometry.motion == Geometry::Motion::of_mesh) flux_.emplace(site, boundary);
  } else {
    VectorValue value = problem.spec.boundaries[boundary].value.components;
    value.resize(dim_);
    value_.emplace(value, points);
  }
  // The first step starts from the initial state, also where that disagrees with the data.
  const VectorSpec& initial = is_displacement_ ? problem.spec.solid.initial_displacement
                                               : problem.spec.fluid.initial_velocity;
  reached_ = {"PrescribedMotion::reached", sample(initial.components, dim_, 0, points)};
}

void PrescribedMotion::begin_step(const Step& step) {
  if (value_) {
    value_->evaluate(step.end, aim_);
  } else {
    const std::vector<double> amplitudes = profile_->amplitudes(step.end);
    fill(aim_, 0);
    for (int k = 0; k < length(shapes_); ++k) add(amplitudes[k], shapes_[k], aim_);
    const Value& flow_rate = profile_->flow_rate();
    flow_rate_ = step.theta * flow_rate.at(step.end) + (1 - step.theta) * flow_rate.at(step.start);
  }
  if (is_displacement_) {
    combine(1 / step.size, aim_, -1 / step.size, reached_, velocity_);
  } else {
    combine(step.theta, aim_, 1 - step.theta, reached_, velocity_);
  }
}

void PrescribedMotion::follow_mesh(Span<double> velocity) {
  if (!flux_) return;
  gather_nodes(dim_, nodes_, flux_->row(), work_);
  // The first shape makes up for what the moved faces miss of the flow rate.
  const Span<double> missing = numbers_.part(0, 1);
  const Span<double> other = numbers_.part(1, 1);
  const Space own_entries(work_.size());
  own_entries.dot(work_, velocity_, missing);
  assign({sharing_.ranks().is_first() ? flow_rate_ : 0}, other);
  add(1, other, missing);
  own_entries.dot(work_, shapes_.front(), other);
  sharing_.ranks().sum_each(numbers_);
  divide(missing, other, missing);
  combine(1, velocity_, {-1, missing}, shapes_.front(), velocity_);
  impose(velocity);
}

void PrescribedMotion::serialize(Archive& archive, const std::string& side) {
  archive.field(side + ".prescribed." + std::to_string(boundary_), reached_, sharing_);
}

void PrescribedMotion::impose(Span<double> velocity) const {
  scatter_nodes(dim_, nodes_, 1, velocity_, 0, velocity);
}

Deferred PrescribedMotion::power(Input<double> forces) const {
  gather_nodes(dim_, nodes_, forces, work_);
  return Space::share_of_dot(velocity_, work_);
}

}  // namespace thetafsi
