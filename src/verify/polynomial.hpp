#pragma once

#include <array>
#include <map>
#include <string>

#include "mesh/point.hpp"

namespace thetafsi {

/// A polynomial in x, y and z, so that manufactured forces are derived and not typed.
class Polynomial {
 public:
  Polynomial(double constant = 0);
  static Polynomial coordinate(int axis);

  friend Polynomial operator+(Polynomial a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -1 * b; }

  [[nodiscard]] Polynomial derivative(int axis) const;
  /// From 0 along the axis.
  [[nodiscard]] Polynomial integral(int axis) const;
  /// Its values on the plane where that coordinate is 0.
  [[nodiscard]] Polynomial at_zero(int axis) const;

  [[nodiscard]] double at(const Point& point) const;
  /// As an expression of a case file; empty for zero.
  [[nodiscard]] std::string text() const;

 private:
  using Powers = std::array<int, 3>;
  void add_term(const Powers& powers, double coefficient);

  std::map<Powers, double> terms_;
};

}  // namespace thetafsi
