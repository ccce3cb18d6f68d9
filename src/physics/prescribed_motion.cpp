#include "physics/prescribed_motion.hpp"

#include "kernels/nodal.hpp"
#include "kernels/vector.hpp"

namespace thetafsi {
namespace {

std::vector<Point> prescribed_points(const Problem& problem, Side side, int boundary) {
  return problem.domain.regions[side].points_of(
      problem.conditions[side].prescribed_nodes[boundary]);
}

VectorValue or_zeros(VectorValue value, int dim) {
  value.resize(dim);
  return value;
}

}  // namespace

PrescribedMotion::PrescribedMotion(const Problem& problem, Side side, int boundary)
    : dim_(problem.domain.dim()),
      is_displacement_(problem.spec.boundaries[boundary].type == BoundaryType::displacement),
      nodes_("PrescribedMotion::nodes", problem.conditions[side].prescribed_nodes[boundary]),
      value_(or_zeros(problem.spec.boundaries[boundary].value.components, dim_),
             prescribed_points(problem, side, boundary)) {
  // The first step starts from the initial state, also where that disagrees with the data.
  const VectorSpec& initial = is_displacement_ ? problem.spec.solid.initial_displacement
                                               : problem.spec.fluid.initial_velocity;
  reached_ = {"PrescribedMotion::reached",
              sample(initial.components, dim_, 0, prescribed_points(problem, side, boundary))};
  velocity_ = Array<double>("PrescribedMotion::velocity", reached_.size());
  work_ = Array<double>("PrescribedMotion::work", reached_.size());
}

void PrescribedMotion::begin_step(const Step& step) {
  value_.evaluate(step.end, work_);
  if (is_displacement_) {
    combine(1 / step.size, work_, -1 / step.size, reached_, velocity_);
  } else {
    combine(step.theta, work_, 1 - step.theta, reached_, velocity_);
  }
  std::swap(work_, reached_);
}

void PrescribedMotion::impose(Span<double> velocity) const {
  scatter_nodes(dim_, nodes_, 1, velocity_, 0, velocity);
}

double PrescribedMotion::power(Input<double> forces) const {
  gather_nodes(dim_, nodes_, forces, work_);
  return dot(work_, velocity_);
}

}  // namespace thetafsi
