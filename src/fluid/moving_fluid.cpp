#include "fluid/moving_fluid.hpp"

#include "mesh/cell_tables.hpp"

namespace thetafsi {

MovingFluid::MovingFluid(const Problem& problem, double robin, Input<double> displacement)
    : NonlinearFluid(problem, robin),
      mesh_(problem, batches_, undeformed_, displacement),
      narrow_row_("MovingFluid::narrow_row", outlets_ ? vector_size_ : 0) {
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    if (problem.inlets.count(index) > 0 || problem.spec.boundaries[index].is_outlet()) {
      ends_.try_emplace(index, face_table_of(region_, conditions_.faces_of(index)));
    }
  }
  MovingFluid::compute_momentum(momentum_);
}

void MovingFluid::compute_momentum(Span<double> momentum) const {
  apply_mass(problem_.spec.fluid.density, mesh_.positions(), velocity_, momentum);
}

Input<double> MovingFluid::moved_flux_row(int boundary) const {
  const MovingFaces& faces = ends_.at(boundary);
  const Span<double> row = work_.first(vector_size_);
  faces.move(mesh_.midstep_positions());
  fill(row, 0);
  faces.add_tested(1, faces.areas(), row);
  return row;
}

void MovingFluid::move_outlets() {
  const std::vector<int> outlets = Outlets::boundaries_of(problem_.spec);
  for (int k = 0; k < length(outlets); ++k) {
    const Input<double> row = moved_flux_row(outlets[k]);
    narrow(1, row, narrow_row_);
    outlets_->move(k, row, narrow_row_);
  }
}

void MovingFluid::begin_step(const Step& step) {
  mesh_.begin_step();
  move_outlets();
  NonlinearFluid::begin_step(step);
}

void MovingFluid::follow_wall(Input<double> velocity) {
  mesh_.follow(step_, velocity);
  move_outlets();
  for (PrescribedMotion& motion : motions_) {
    if (ends_.count(motion.boundary()) == 0) continue;
    motion.keep_flow_rate(moved_flux_row(motion.boundary()));
    motion.impose(unknowns_);
  }
  place(mesh_.midstep_positions(), mesh_.velocity());
}

void MovingFluid::finish_own_fields(const Step& step, EnergyBalance& balance) {
  NonlinearFluid::finish_own_fields(step, balance);
  mesh_.finish_step(step);
}

void MovingFluid::serialize(Archive& archive) {
  mesh_.serialize(archive);
  NonlinearFluid::serialize(archive);
}

}  // namespace thetafsi
