#pragma once

// A user's expression in reverse Polish form. The host and the device run the same interpreter,
// so boundary data that varies in space never has to be copied to the device.

#include <cmath>

#include "kernels/runtime/annotations.hpp"

namespace thetafsi::formula {

/// Of the interpreter's stack, which each thread holds.
constexpr int max_depth = 32;

// clang-format off
enum class Operation : int {
  constant, t, x, y, z,
  // One operand.
  negate, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, log, log10, sqrt, abs, sign,
  floor, ceil,
  // Two operands.
  add, subtract, multiply, divide, power, atan2, min, max, mod, less, less_equal, greater,
  greater_equal, equal, not_equal, both, either,
  // Condition, then, else.
  select,
};
// clang-format on

struct Instruction {
  Operation operation;
  double constant;
};

THETAFSI_INLINE constexpr int operands(Operation operation) {
  if (operation < Operation::negate) return 0;
  if (operation < Operation::add) return 1;
  return operation < Operation::select ? 2 : 3;
}

// clang-format off
THETAFSI_INLINE double unary(Operation operation, double a) {
  switch (operation) {
    case Operation::sin: return ::sin(a);
    case Operation::cos: return ::cos(a);
    case Operation::tan: return ::tan(a);
    case Operation::asin: return ::asin(a);
    case Operation::acos: return ::acos(a);
    case Operation::atan: return ::atan(a);
    case Operation::sinh: return ::sinh(a);
    case Operation::cosh: return ::cosh(a);
    case Operation::tanh: return ::tanh(a);
    case Operation::exp: return ::exp(a);
    case Operation::log: return ::log(a);
    case Operation::log10: return ::log10(a);
    case Operation::sqrt: return ::sqrt(a);
    case Operation::abs: return ::fabs(a);
    case Operation::sign: return a == 0 ? a : a / ::fabs(a);
    case Operation::floor: return ::floor(a);
    case Operation::ceil: return ::ceil(a);
    default: return -a;
  }
}

THETAFSI_INLINE double binary(Operation operation, double a, double b) {
  switch (operation) {
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::power: return b == 2 ? a * a : ::pow(a, b);
    case Operation::atan2: return ::atan2(a, b);
    case Operation::min: return a < b ? a : (a >= b ? b : a + b);  // The sum keeps a NaN.
    case Operation::max: return a > b ? a : (a <= b ? b : a + b);
    case Operation::mod: return a - b * ::floor(a / b);
    case Operation::less: return a < b ? 1 : 0;
    case Operation::less_equal: return a <= b ? 1 : 0;
    case Operation::greater: return a > b ? 1 : 0;
    case Operation::greater_equal: return a >= b ? 1 : 0;
    case Operation::equal: return a == b ? 1 : 0;
    case Operation::not_equal: return a != b ? 1 : 0;
    case Operation::both: return a != 0 && b != 0 ? 1 : 0;
    default: return a != 0 || b != 0 ? 1 : 0;
  }
}
// clang-format on

/// `variables` holds t, x, y and z.
THETAFSI_INLINE double evaluate(const Instruction* program, int size,
                                const double (&variables)[4]) {
  double stack[max_depth] = {};
  int top = -1;
  for (int k = 0; k < size; ++k) {
    const Operation operation = program[k].operation;
    const int taken = operands(operation);
    top += 1 - taken;
    if (operation == Operation::constant) {
      stack[top] = program[k].constant;
    } else if (taken == 0) {
      stack[top] = variables[static_cast<int>(operation) - static_cast<int>(Operation::t)];
    } else if (taken == 1) {
      stack[top] = unary(operation, stack[top]);
    } else if (taken == 2) {
      stack[top] = binary(operation, stack[top], stack[top + 1]);
    } else {
      stack[top] = stack[top] != 0 ? stack[top + 1] : stack[top + 2];
    }
  }
  return stack[0];
}

}  // namespace thetafsi::formula
