#pragma once

#include <string>
#include <vector>

#include "kernels/formula.hpp"
#include "mesh/point.hpp"

namespace thetafsi {

/// A number, or an expression in t, x, y and z.
class Value {
 public:
  explicit Value(double number = 0) : program_{{formula::Operation::constant, number}} {}

  /// Throws an input error that begins with `origin`.
  static Value parse(const std::string& expression, const std::string& origin);

  /// Throws a solve error if the result is not finite.
  [[nodiscard]] double at(double t, const Point& point = {}) const;

  [[nodiscard]] bool varies_in_space() const;
  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] const std::vector<formula::Instruction>& program() const { return program_; }

 private:
  std::vector<formula::Instruction> program_;
  std::string origin_;
};

/// One value for each component. Empty stands for zero.
using VectorValue = std::vector<Value>;

}  // namespace thetafsi
