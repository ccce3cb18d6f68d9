#include "verify/moving_solution.hpp"

#include <numeric>

#include "ale/mesh_motion.hpp"
#include "verify/boxes.hpp"
#include "verify/error_norms.hpp"

namespace thetafsi {
namespace {

constexpr int time_axis = Polynomial::time_axis;

VectorValue expressions_of(const std::vector<Polynomial>& field, double factor = 1) {
  VectorValue value;
  for (const Polynomial& part : field) {
    const std::string text = (factor * part).text();
    value.push_back(text.empty() ? Value(0) : Value::parse(text, "manufactured data"));
  }
  return value;
}

std::vector<Polynomial> snapshot(std::vector<Polynomial> field, double t, int derivatives = 0) {
  for (Polynomial& part : field) {
    part = (derivatives > 0 ? part.derivative(time_axis) : part).with(time_axis, t);
  }
  return field;
}

}  // namespace

MovingSolution::MovingSolution(int dim, bool bends)
    : dim_(dim), spec_(box_case()), displacement_(dim), velocity_(dim) {
  spec_.fluid.model = FluidModel::navier_stokes;
  spec_.fluid.moving_domain = true;
  spec_.fluid.density = 1.3;
  spec_.fluid.viscosity = 0.05;
  spec_.solid.density = 2.1;
  spec_.solid.material.moduli.shear = 1.6;
  spec_.solid.material.moduli.lame_lambda = 2.4;

  const int up = dim - 1;
  const Polynomial x = Polynomial::coordinate(0);
  const Polynomial t = Polynomial::coordinate(time_axis);
  const Polynomial growth = t * t * t;
  const Polynomial bend = bends ? x * (1 - x) : 0;
  const Polynomial tilt = dim == 3 ? 0.05 * Polynomial::coordinate(1) : 0;
  const Polynomial height = growth * (0.15 * x - 0.05 + tilt + 0.4 * bend);

  // The flow has the interface's velocity on it, and shears below it without a divergence.
  const Polynomial above = Polynomial::coordinate(up) - height;
  const Polynomial shear = growth * (bends ? 2 - 3 * x * x : 2);
  velocity_[0] = above * shear;
  velocity_[up] = height.derivative(time_axis) + height.derivative(0) * velocity_[0] -
                  0.5 * above * above * shear.derivative(0);
  pressure_ = growth * (0.2 - 0.3 * x + 0.4 * Polynomial::coordinate(up) + bend);
  match_wall(height);
  derive_data();
}

MovingSolution::Vector MovingSolution::stress(Side side, int axis) const {
  const bool is_fluid = side == Side::fluid;
  const Vector& field = is_fluid ? velocity_ : displacement_;
  const double shear = is_fluid ? spec_.fluid.viscosity : spec_.solid.material.moduli.shear;
  Vector row;
  Polynomial swelling;
  for (int j = 0; j < dim_; ++j) {
    row.push_back(shear * (field[axis].derivative(j) + field[j].derivative(axis)));
    swelling = swelling + field[j].derivative(j);
  }
  row[axis] =
      row[axis] + (is_fluid ? -1 * pressure_ : spec_.solid.material.moduli.lame_lambda * swelling);
  return row;
}

// The wall's slope across the interface gives it the fluid's force on each undeformed area.
void MovingSolution::match_wall(const Polynomial& height) {
  const int up = dim_ - 1;
  const SolidSpec& solid = spec_.solid;
  for (int i = 0; i < dim_; ++i) {
    const Vector row = stress(Side::fluid, i);
    Polynomial force = row[up];
    for (int j = 0; j < up; ++j) force = force - height.derivative(j) * row[j];
    force = force.with(up, height);
    displacement_[i] =
        i == up
            ? height + (1 / (2 * solid.material.moduli.shear + solid.material.moduli.lame_lambda)) *
                           force * Polynomial::coordinate(up)
            : ((1 / solid.material.moduli.shear) * force - height.derivative(i)) *
                  Polynomial::coordinate(up);
  }
}

void MovingSolution::derive_data() {
  const int up = dim_ - 1;
  BothSides<Vector> forces;
  for (int i = 0; i < dim_; ++i) {
    BothSides<Polynomial> rates{velocity_[i].derivative(time_axis),
                                displacement_[i].derivative(time_axis).derivative(time_axis)};
    for (int j = 0; j < dim_; ++j)
      rates.fluid = rates.fluid + velocity_[j] * velocity_[i].derivative(j);
    for (const Side side : both_sides) {
      Polynomial force = spec_.body(side).density * rates[side];
      for (int j = 0; j < dim_; ++j) force = force - stress(side, i)[j].derivative(j);
      forces[side].push_back(force);
    }
  }
  spec_.fluid.body_force.components = expressions_of(forces.fluid);
  spec_.solid.body_force.components = expressions_of(forces.solid);
  for (const Side side : both_sides) {
    for (int face = 0; face < 2 * up; ++face) {
      spec_.boundaries.push_back(
          boundary_on(box_face(face / 2, face % 2), "traction",
                      expressions_of(stress(side, face / 2), face % 2 == 0 ? -1 : 1), side));
      spec_.boundaries.back().backflow = 0;
    }
  }
  spec_.boundaries.push_back(boundary_on(box_face(up, 0), "velocity", expressions_of(velocity_)));
  spec_.boundaries.push_back(
      boundary_on(box_face(up, 1), "displacement", expressions_of(displacement_)));
}

Manufactured::Errors MovingSolution::errors(const Domain& domain, const ThetaMethod& method) const {
  const double t = method.last().step.end;
  Region fluid = domain.regions.fluid;
  const std::vector<double> positions = download(method.fluid()->mesh()->positions());
  for (int k = 0; k < length(positions); ++k) fluid.points[k / dim_][k % dim_] = positions[k];
  fluid.curved_cells.resize(fluid.cell_count());
  std::iota(fluid.curved_cells.begin(), fluid.curved_cells.end(), 0);
  return Manufactured::errors(fluid, domain.regions.solid, spec_.solid, method,
                              {snapshot(displacement_, t), snapshot(displacement_, t, 1),
                               snapshot(velocity_, t), snapshot({pressure_}, t)});
}

}  // namespace thetafsi
