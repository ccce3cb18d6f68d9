#include "coupling/pressure_level.hpp"

#include "kernels/vector.hpp"

namespace thetafsi {

PressureLevel::PressureLevel(const Fluid& fluid)
    : fluid_(fluid),
      uniform_("PressureLevel::uniform", fluid.unknowns().size()),
      forces_("PressureLevel::forces", uniform_.size()),
      work_("PressureLevel::work", uniform_.size()) {
  fill(uniform_.after(fluid.velocity().size()), 1);
  fluid.pressure_forces(uniform_.after(fluid.velocity().size()), forces_);
  squared_forces_ = dot(forces_, forces_);
}

double PressureLevel::level_of(Input<double> forces) const {
  return squared_forces_ > 0 ? dot(forces_, forces) / squared_forces_ : 0;
}

void PressureLevel::adjust_guess(Input<double> b) const {
  fluid_.multiply(fluid_.unknowns(), work_);
  combine(1, b, -1, work_, work_);
  add(level_of(work_), uniform_, fluid_.unknowns());
}

double PressureLevel::norm_without_level(Input<double> b) const {
  combine(1, b, -level_of(b), forces_, work_);
  return norm(fluid_.inverse_diagonal(), work_);
}

}  // namespace thetafsi
