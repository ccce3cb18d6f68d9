#include "coupling/pressure_level.hpp"

#include "kernels/algebra/vector.hpp"

namespace thetafsi {

PressureLevel::PressureLevel(const Field& flow)
    : flow_(flow), work_("PressureLevel::work", flow.space().size()) {
  const Problem& problem = flow.site().problem;
  const Space& space = flow.space();
  for (int part = 0; part < problem.fluid_parts.count(); ++part) {
    if (problem.is_sealed[part]) continue;
    std::vector<double> ones(space.velocity_size());
    for (const int other : problem.fluid_parts.of_vertex) ones.push_back(other == part ? 1 : 0);
    const Array<double> uniform("PressureLevel::uniform", ones);
    const Array<double> forces("PressureLevel::forces", uniform.size());
    flow.site().operators.apply_gradient(space.pressure(uniform), space.velocity(forces));
    space.sharing().sum(forces);
    space.constrain(forces);
    parts_.push_back({uniform, forces, space.dot(forces, forces)});
  }
}

double PressureLevel::level_of(const OpenPart& part, Input<double> forces) const {
  return part.squared_forces > 0
             ? double(flow_.space().dot(part.forces, forces)) / part.squared_forces
             : 0;
}

// The parts share no node, so each level is found without regard to the others.
void PressureLevel::adjust_guess(Input<double> b) const {
  flow_.evaluate(flow_.unknowns(), work_);
  combine(1, b, -1, work_, work_);
  for (const OpenPart& part : parts_) add(level_of(part, work_), part.uniform, flow_.unknowns());
}

double PressureLevel::norm_without_level(Input<double> b) const {
  Input<double> rest = b;
  for (const OpenPart& part : parts_) {
    combine(1, rest, -level_of(part, b), part.forces, work_);
    rest = work_;
  }
  return flow_.space().residual_norm(rest);
}

}  // namespace thetafsi
