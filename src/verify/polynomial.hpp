#pragma once

#include <array>
#include <map>
#include <string>

#include "core/point.hpp"

namespace thetafsi {

/// A polynomial in x, y, z and t, so that manufactured forces are derived and not typed.
class Polynomial {
 public:
  static constexpr int time_axis = 3;

  Polynomial(double constant = 0);
  static Polynomial coordinate(int axis);

  friend Polynomial operator+(Polynomial a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -1 * b; }

  [[nodiscard]] Polynomial derivative(int axis) const;
  /// From 0 along the axis.
  [[nodiscard]] Polynomial integral(int axis) const;
  /// Its values on the plane where that coordinate is 0.
  [[nodiscard]] Polynomial at_zero(int axis) const { return with(axis, 0); }

  /// With another polynomial in place of that coordinate.
  [[nodiscard]] Polynomial with(int axis, const Polynomial& value) const;

  /// It must not depend on t.
  [[nodiscard]] double at(const Point& point) const;
  /// As an expression of a case file; empty for zero.
  [[nodiscard]] std::string text() const;

 private:
  using Powers = std::array<int, 4>;
  void add_term(const Powers& powers, double coefficient);

  std::map<Powers, double> terms_;
};

}  // namespace thetafsi
