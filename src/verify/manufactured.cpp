#include "verify/manufactured.hpp"

#include "verify/boxes.hpp"
#include "verify/error_norms.hpp"
#include "verify/given_start.hpp"

namespace thetafsi {
namespace {

using Scalar = Manufactured::Scalar;
using Vector = Manufactured::Vector;

Scalar operator+(const Scalar& a, const Scalar& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

Scalar operator*(double factor, const Scalar& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

Scalar derivative(const Scalar& a, int axis) {
  return {a[0].derivative(axis), a[1].derivative(axis), a[2].derivative(axis)};
}

Scalar divergence(const Vector& field) {
  Scalar sum;
  for (int i = 0; i < length(field); ++i) sum = sum + derivative(field[i], i);
  return sum;
}

Vector rate(Vector field) {
  for (Scalar& part : field) part = {0, part[0], part[1]};
  return field;
}

/// Row `axis` of 2 shear D(field) + lame_lambda div(field) I.
Vector linear_stress(const Vector& field, double shear, double lame_lambda, int axis) {
  Vector row;
  for (int j = 0; j < length(field); ++j) {
    row.push_back(shear * (derivative(field[axis], j) + derivative(field[j], axis)));
  }
  row[axis] = row[axis] + lame_lambda * divergence(field);
  return row;
}

/// A full polynomial of the degree, different for each component.
Polynomial shape(int dim, int degree, int component) {
  Polynomial product = 1;
  for (int factor = 0; factor < degree; ++factor) {
    Polynomial plane = 0.3 * std::cos(1.0 + component + 2 * factor);
    for (int axis = 0; axis < dim; ++axis) {
      const Polynomial centred = Polynomial::coordinate(axis) - (axis == dim - 1 ? 0 : 0.5);
      plane = plane + std::sin(1.0 + 3 * component + 5 * factor + 2 * axis) * centred;
    }
    product = product * plane;
  }
  return product;
}

}  // namespace

Manufactured::Manufactured(CaseSpec materials, TimeFunction time, Vector displacement,
                           Vector velocity, Scalar pressure)
    : spec_(std::move(materials)),
      time_(std::move(time)),
      displacement_(std::move(displacement)),
      velocity_(std::move(velocity)),
      pressure_(std::move(pressure)) {
  const int dim = length(velocity_);
  for (const Side side : both_sides) {
    BodySpec& body = side == Side::fluid ? static_cast<BodySpec&>(spec_.fluid) : spec_.solid;
    const Vector speed = side == Side::fluid ? velocity_ : rate(displacement_);
    Vector force = rate(speed);
    for (int i = 0; i < dim; ++i) {
      force[i] = body.density * force[i] + -1 * divergence(stress(side, i));
    }
    body.body_force.components = value_of(force);
    body.initial_velocity.components = value_of(speed);
    for (int face = 0; face < 2 * (dim - 1); ++face) add_traction(side, face / 2, face % 2);
  }
  spec_.solid.initial_displacement.components = value_of(displacement_);
}

Manufactured Manufactured::example_one(CaseSpec materials) {
  const Polynomial x = Polynomial::coordinate(0);
  const Polynomial y = Polynomial::coordinate(1);
  const Polynomial bubble = 1e-3 * x * (1 - x) * y * (1 - y);
  const Vector field{{2 * bubble}, {bubble}};
  const Scalar pressure = -materials.solid.material.moduli.lame_lambda * divergence(field);
  Manufactured exact(std::move(materials), {"exp(t)", "exp(t)", "exp(t)"}, field, field, pressure);
  exact.spec_.boundaries.push_back(boundary_on("y0", "no_slip"));
  exact.add_traction(Side::solid, 1, 1);
  return exact;
}

// The interpolated start has a small discrete divergence, which the paper does not damp.
void Manufactured::start_as_in_paper(ThetaMethod& method) const {
  add_divergence_source(method, value_of(divergence(velocity_)));
  give_past(method, value_of(stress(Side::fluid, length(velocity_) - 1)));
}

Manufactured Manufactured::from_rest(int dim, int degree) {
  CaseSpec materials = box_case();
  materials.fluid.density = 1.3;
  materials.fluid.viscosity = 0.7;
  materials.solid.density = 2.1;
  materials.solid.material.moduli.shear = 1.6;
  materials.solid.material.moduli.lame_lambda = 2.4;
  const double viscosity = materials.fluid.viscosity;
  const int up = dim - 1;
  const Polynomial height = Polynomial::coordinate(up);

  Vector displacement;
  for (int i = 0; i < dim; ++i) displacement.push_back({shape(dim, degree, i)});
  const Vector wall_stress = linear_stress(displacement, materials.solid.material.moduli.shear,
                                           materials.solid.material.moduli.lame_lambda, up);

  // On the interface the flow has the wall's velocity and, through its slope, the wall's shear.
  // Its normal component then follows from div u = 0, and the pressure from the normal stress.
  const Polynomial lift = displacement[up][0].at_zero(up);
  Vector velocity(dim);
  for (int i = 0; i < up; ++i) {
    velocity[i] = {(1 / viscosity) * height * wall_stress[i][0].at_zero(up),
                   displacement[i][0].at_zero(up) - height * lift.derivative(i)};
  }
  const Scalar spreading = divergence(velocity);
  velocity[up] = {-1 * spreading[0].integral(up), lift - spreading[1].integral(up)};
  const Scalar pressure = linear_stress(velocity, viscosity, 0, up)[up] + -1 * wall_stress[up];

  Manufactured exact(
      std::move(materials),
      {"sin(pi*t)^4", "4*pi*sin(pi*t)^3*cos(pi*t)", "pi^2*sin(pi*t)^2*(12-16*sin(pi*t)^2)"},
      displacement, velocity, pressure);
  exact.spec_.boundaries.push_back(
      boundary_on(box_face(up, 0), "velocity", exact.value_of(velocity)));
  exact.spec_.boundaries.push_back(
      boundary_on(box_face(up, 1), "displacement", exact.value_of(displacement)));
  return exact;
}

Vector Manufactured::stress(Side side, int axis) const {
  if (side == Side::solid) {
    return linear_stress(displacement_, spec_.solid.material.moduli.shear,
                         spec_.solid.material.moduli.lame_lambda, axis);
  }
  Vector row = linear_stress(velocity_, spec_.fluid.viscosity, 0, axis);
  row[axis] = row[axis] + -1 * pressure_;
  return row;
}

void Manufactured::add_traction(Side side, int axis, int end) {
  Vector traction = stress(side, axis);
  for (Scalar& part : traction) part = (end == 0 ? -1 : 1) * part;
  spec_.boundaries.push_back(
      boundary_on(box_face(axis, end), "traction", value_of(traction), side));
}

Value Manufactured::value_of(const Scalar& field) const {
  std::map<std::string, Polynomial> by_time;
  for (int k = 0; k < 3; ++k) by_time[time_[k]] = by_time[time_[k]] + field[k];
  std::string text = "0";
  for (const auto& [time, space] : by_time) {
    if (!space.text().empty()) text += "+" + time + "*(" + space.text() + ")";
  }
  return Value::parse(text, "manufactured data");
}

VectorValue Manufactured::value_of(const Vector& field) const {
  VectorValue value;
  for (const Scalar& part : field) value.push_back(value_of(part));
  return value;
}

std::vector<Polynomial> Manufactured::at_time(const Vector& field, double t) const {
  std::vector<Polynomial> result(field.size());
  for (int k = 0; k < 3; ++k) {
    const double factor = Value::parse(time_[k], "manufactured data").at(t);
    for (std::size_t i = 0; i < field.size(); ++i) result[i] = result[i] + factor * field[i][k];
  }
  return result;
}

Manufactured::Errors Manufactured::errors(const Domain& domain, const ThetaMethod& method) const {
  const double t = method.last().step.end;
  return errors(domain.regions.fluid, domain.regions.solid, spec_.solid, method,
                {at_time(displacement_, t), at_time(rate(displacement_), t), at_time(velocity_, t),
                 at_time({pressure_}, t)});
}

Manufactured::Errors Manufactured::errors(const Region& fluid, const Region& solid,
                                          const SolidSpec& material, const ThetaMethod& method,
                                          const std::array<std::vector<Polynomial>, 4>& exact) {
  return {
      relative_energy_error(solid, material, download(method.solid()->displacement()), exact[0]),
      relative_l2_error(solid, download(method.solid()->velocity()), exact[1]),
      relative_l2_error(fluid, download(method.fluid()->velocity()), exact[2]),
      relative_l2_error(fluid, fluid.at_nodes(download(method.fluid()->pressure())), exact[3])};
}

}  // namespace thetafsi
