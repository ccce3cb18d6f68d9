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
      product.add_term({p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]}, of_a * of_b);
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

Polynomial Polynomial::with(int axis, const Polynomial& value) const {
  Polynomial result;
  for (const auto& [powers, coefficient] : terms_) {
    Powers others = powers;
    others[axis] = 0;
    Polynomial term;
    term.add_term(others, coefficient);
    for (int k = 0; k < powers[axis]; ++k) term = term * value;
    result = result + term;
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

// By Horner's scheme, in the first coordinate that occurs.
std::string Polynomial::text() const {
  for (int axis = 0; axis <= time_axis; ++axis) {
    Polynomial quotient;
    for (const auto& [powers, coefficient] : terms_) {
      Powers lower = powers;
      if (--lower[axis] >= 0) quotient.add_term(lower, coefficient);
    }
    if (quotient.terms_.empty()) continue;
    const std::string rest = at_zero(axis).text();
    return fmt::format("({})*{}{}", quotient.text(), "xyzt"[axis],
                       rest.empty() ? "" : "+(" + rest + ")");
  }
  return terms_.empty() ? "" : fmt::format("{}", terms_.begin()->second);
}

}  // namespace thetafsi
