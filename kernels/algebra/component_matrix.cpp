#include "kernels/algebra/component_matrix.hpp"

#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {
namespace detail {

template <int Components>
struct ComponentProduct {
  device::View<const int> starts;
  device::View<const int> indices;
  device::View<const float> values;
  device::View<const float> x;
  device::View<const float> b;
  device::View<float> y;
  float a;

  KOKKOS_FUNCTION void operator()(int row) const {
    float sums[Components] = {};
    for (int k = starts(row); k < starts(row + 1); ++k) {
      for (int i = 0; i < Components; ++i) sums[i] += values(k) * x(Components * indices(k) + i);
    }
    store(row, sums);
  }

#ifndef THETAFSI_GPU
  /// A node's components are read with the numbers after them, which the sum's last lanes discard.
  /// The last node has none after it, and can only be the last of a row.
  void by_nodes(int row) const {
    using Node = simd::Types<float>::Half;
    constexpr int stride = ComponentMatrix::stride;
    const int end = starts(row + 1);
    int k = starts(row);
    if (k == end || Components * (indices(end - 1) + 1L) == long(x.extent(0))) return (*this)(row);
    const auto term = [this](int at) {
      return values(at) * simd::load<Node>(&x(Components * long{indices(at)}));
    };
    Node sums[stride] = {};
    for (; k + stride <= end; k += stride) {
      THETAFSI_UNROLL
      for (int j = 0; j < stride; ++j) sums[j] += term(k + j);
    }
    for (; k < end; ++k) sums[0] += term(k);
    store(row, (sums[0] + sums[1]) + (sums[2] + sums[3]));
  }
#endif

  template <class Sums>
  KOKKOS_FUNCTION void store(int row, const Sums& sums) const {
    for (int i = 0; i < Components; ++i) {
      const int at = Components * row + i;
      y(at) = b.extent(0) > 0 ? a * sums[i] + b(at) : a * sums[i];
    }
  }
};

template <int Components>
void apply_by_component(const ComponentMatrix& matrix, Input<float> x, Span<float> y, double a,
                        Input<float> b) {
  using device::view;
  const ComponentProduct<Components> product{view(matrix.starts()),
                                             view(matrix.indices()),
                                             view(matrix.values()),
                                             view(x),
                                             view(b),
                                             view(y),
                                             float(a)};
  const char* label = "ThetaFSI::ComponentMatrix::apply";
  const int cost = 1 + 2 * (matrix.values().size() / matrix.rows());
#ifndef THETAFSI_GPU
  if (Components > 1 && device::start().loop == device::Loop::cpu) {
    device::for_each(
        label, matrix.rows(), [product](int row) { product.by_nodes(row); }, cost);
    return;
  }
#endif
  device::for_each(label, matrix.rows(), product, cost);
}

}  // namespace detail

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
  using detail::apply_by_component;
  const int components = y.size() / rows();
  const auto run = components == 1
                       ? apply_by_component<1>
                       : (components == 2 ? apply_by_component<2> : apply_by_component<3>);
  run(*this, x, y, a, b);
}

}  // namespace thetafsi
