#include "coupling/pressure_level.hpp"

#include "kernels/algebra/vector.hpp"

namespace thetafsi {

PressureLevel::PressureLevel(const Problem& problem, const Fluid& fluid)
    : fluid_(fluid), work_("PressureLevel::work", fluid.unknowns().size()) {
  const int split = fluid.velocity().size();
  for (int part = 0; part < problem.fluid_parts.count(); ++part) {
    if (problem.is_sealed[part]) continue;
    std::vector<double> ones(split);
    for (const int other : problem.fluid_parts.of_vertex) ones.push_back(other == part ? 1 : 0);
    const Array<double> uniform("PressureLevel::uniform", ones);
    const Array<double> forces("PressureLevel::forces", uniform.size());
    fluid.pressure_forces(uniform.after(split), forces);
    parts_.push_back({uniform, forces, dot(forces, forces)});
  }
}

double PressureLevel::OpenPart::level_of(Input<double> other_forces) const {
  return squared_forces > 0 ? dot(forces, other_forces) / squared_forces : 0;
}

// The parts share no node, so each level is found without regard to the others.
void PressureLevel::adjust_guess(Input<double> b) const {
  fluid_.multiply(fluid_.unknowns(), work_);
  combine(1, b, -1, work_, work_);
  for (const OpenPart& part : parts_) add(part.level_of(work_), part.uniform, fluid_.unknowns());
}

double PressureLevel::norm_without_level(Input<double> b) const {
  Input<double> rest = b;
  for (const OpenPart& part : parts_) {
    combine(1, rest, -part.level_of(b), part.forces, work_);
    rest = work_;
  }
  return norm(fluid_.inverse_diagonal(), rest);
}

}  // namespace thetafsi
