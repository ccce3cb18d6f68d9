#include "kernels/algebra/component_matrix.hpp"

#include "kernels/algebra/row_product.hpp"

namespace thetafsi {

ComponentMatrix::ComponentMatrix(const std::string& label, const CompressedRows& rows)
    : starts_(label + "::starts", rows.starts),
      indices_(label + "::indices", rows.indices),
      values_(label + "::values", rows.values) {}

ComponentMatrix ComponentMatrix::with_new_values(const std::string& label) const {
  ComponentMatrix result = *this;
  result.values_ = Array<float>(label + "::values", values_.size());
  return result;
}

void ComponentMatrix::apply(Input<float> x, Span<float> y, double a, Input<float> b) const {
  if (y.empty()) return;
  multiply_rows<float>("ThetaFSI::ComponentMatrix::apply", {starts_, indices_, values_},
                       y.size() / rows(), a, x, 1, b, y);
}

}  // namespace thetafsi
