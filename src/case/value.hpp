#pragma once

#include <memory>
#include <string>
#include <vector>

#include "case/units.hpp"
#include "case/waveform.hpp"
#include "core/point.hpp"
#include "kernels/boundary/formula.hpp"

namespace thetafsi {

/// A number, an expression in t, x, y and z, or a table over t.
class Value {
 public:
  explicit Value(double number = 0) : program_{{formula::Operation::constant, number}} {}
  explicit Value(Waveform table) : table_(std::make_shared<Waveform>(std::move(table))) {}

  /// Throws an input error that begins with `origin`.
  static Value parse(const std::string& expression, const std::string& origin,
                     Units units = Units::unknown);

  /// Throws a solve error if the result is not finite.
  [[nodiscard]] double at(double t, const Point& point = {}) const;

  /// Throws an input error if it uses a coordinate that the mesh lacks.
  void require_dimension(int dim) const;

  [[nodiscard]] bool uses(formula::Operation operation) const;
  [[nodiscard]] bool varies_in_space() const;
  [[nodiscard]] bool is_zero() const;
  /// Null unless it is one.
  [[nodiscard]] const Waveform* table() const { return table_.get(); }
  /// As the user wrote it; empty for a number or a table.
  [[nodiscard]] const std::string& expression() const { return expression_; }
  [[nodiscard]] const std::vector<formula::Instruction>& program() const { return program_; }

 private:
  std::vector<formula::Instruction> program_;
  std::shared_ptr<const Waveform> table_;
  std::string expression_;
  std::string origin_;
};

/// One value for each component. Empty stands for zero.
using VectorValue = std::vector<Value>;

inline bool is_zero(const VectorValue& value) {
  return std::all_of(value.begin(), value.end(), [](const Value& part) { return part.is_zero(); });
}

}  // namespace thetafsi
