#include "verify/polynomial.hpp"

#include <fmt/format.h>

namespace thetafsi {

Polynomial::Polynomial(double constant) {
  add_term({}, constant);
}

void Polynomial::add_term(const Powers& powers, double coefficient) {
  if ((terms_[powers] += coefficient) == 0) terms_.erase(powers);
}

Polynomial Polynomial::coordinate(int axis) {
  return Polynomial(1).integral(axis);
}

Polynomial operator+(Polynomial a, const Polynomial& b) {
  for (const auto& [powers, coefficient] : b.terms_) a.add_term(powers, coefficient);
  return a;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  for (const auto& [p, of_a] : a.terms_) {
    for (const auto& [q, of_b] : b.terms_) {
      product.add_term({p[0] + q[0], p[1] + q[1], p[2] + q[2]}, of_a * of_b);
    }
  }
  return product;
}

Polynomial Polynomial::derivative(int axis) const {
  Polynomial result;
  for (const auto& [powers, coefficient] : terms_) {
    Powers lower = powers;
    --lower[axis];
    result.add_term(lower, coefficient * powers[axis]);
  }
  return result;
}

Polynomial Polynomial::integral(int axis) const {
  Polynomial result;
  for (const auto& [powers, coefficient] : terms_) {
    Powers higher = powers;
    ++higher[axis];
    result.add_term(higher, coefficient / higher[axis]);
  }
  return result;
}

Polynomial Polynomial::at_zero(int axis) const {
  Polynomial result;
  for (const auto& [powers, coefficient] : terms_) {
    if (powers[axis] == 0) result.add_term(powers, coefficient);
  }
  return result;
}

double Polynomial::at(const Point& point) const {
  double sum = 0;
  for (const auto& [powers, coefficient] : terms_) {
    double term = coefficient;
    for (int axis = 0; axis < 3; ++axis) {
      for (int k = 0; k < powers[axis]; ++k) term *= point[axis];
    }
    sum += term;
  }
  return sum;
}

std::string Polynomial::text() const {
  std::string result;
  for (const auto& [powers, coefficient] : terms_) {
    result += fmt::format("{:+}", coefficient);
    for (int axis = 0; axis < 3; ++axis) {
      for (int k = 0; k < powers[axis]; ++k) result += {'*', "xyz"[axis]};
    }
  }
  return result;
}

}  // namespace thetafsi
