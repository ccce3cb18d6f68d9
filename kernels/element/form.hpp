#pragma once

namespace thetafsi {

/// The coefficients of the bilinear form that serves both the fluid and the wall:
/// mass (u, v) + 2 shear (D u, D v) + lame_lambda (div u, div v) + robin (u, v) on the interface.
/// A form is a sum of named terms, such as Form::of_mass(rho / delta) + Form::of_strain(mu).
struct Form {
  static constexpr Form of_mass(double mass) { return {mass, 0, 0, 0}; }
  static constexpr Form of_strain(double shear, double lame_lambda = 0) {
    return {0, shear, lame_lambda, 0};
  }
  static constexpr Form of_robin(double alpha) { return {0, 0, 0, alpha}; }

  constexpr Form operator+(const Form& other) const {
    return {mass + other.mass, shear + other.shear, lame_lambda + other.lame_lambda,
            robin + other.robin};
  }
  friend constexpr Form operator*(double factor, const Form& form) {
    return {factor * form.mass, factor * form.shear, factor * form.lame_lambda,
            factor * form.robin};
  }

  double mass = 0;
  double shear = 0;
  double lame_lambda = 0;
  double robin = 0;
};

}  // namespace thetafsi
