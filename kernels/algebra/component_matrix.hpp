#pragma once

#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// A matrix for scalar fields that also acts on each component of a vector field.
class ComponentMatrix {
 public:
  /// Products are fastest on rows whose lengths are multiples of this.
  static constexpr int stride = 4;

  ComponentMatrix() = default;
  ComponentMatrix(const std::string& label, const CompressedRows& rows);
  /// A matrix of zeros that shares the pattern.
  [[nodiscard]] ComponentMatrix with_new_values(const std::string& label) const;

  [[nodiscard]] int rows() const { return starts_.size() - 1; }

  /// y = a A x + b. An empty b is zero, and b may be y.
  void apply(Input<float> x, Span<float> y, double a = 1, Input<float> b = {}) const;

  /// Its compressed rows. The values may be changed.
  [[nodiscard]] Input<int> starts() const { return starts_; }
  [[nodiscard]] Input<int> indices() const { return indices_; }
  [[nodiscard]] Span<float> values() const { return values_; }

 private:
  Array<int> starts_;
  Array<int> indices_;
  Array<float> values_;
};

}  // namespace thetafsi
