#pragma once

#include <Eigen/Core>

#include "kernels/loops/cell_batches.hpp"
#include "linalg/linear_map.hpp"
#include "mesh/cell_tables.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {

/// The fluid of the unstructured box, with what the tests of the nonlinear cell loops share.
struct BoxOfCells {
  explicit BoxOfCells(int dimension) : dim(dimension) {}

  using Values = std::vector<double>;
  using Function = std::function<void(Input<double>, Span<double>)>;

  template <class Field>
  [[nodiscard]] Values sampled(const Field& field, int size) const {
    Values values;
    for (const Point& point : region.points) {
      const Eigen::Vector3d value = field(Eigen::Vector3d(point.data()));
      values.insert(values.end(), value.data(), value.data() + dim);
    }
    values.resize(size);
    return values;
  }

  static Values result_of(const Function& function, const Values& x) {
    const Array<double> y("y", x.size());
    function(Array<double>("x", x), y);
    return download(y);
  }

  /// The difference between a derivative at x and central differences, in a random direction.
  static double derivative_error(const Function& function, const LinearMap& derivative,
                                 const Values& x, double step) {
    const Values direction = random_values(length(x), 9);
    Values slope(x.size());
    for (const double sign : {-1, 1}) {
      Values shifted = x;
      for (int k = 0; k < length(x); ++k) shifted[k] += sign * step * direction[k];
      const Values y = result_of(function, shifted);
      for (int k = 0; k < length(x); ++k) slope[k] += sign * y[k] / (2 * step);
    }
    result_of(function, x);
    const Array<float> y("y", x.size());
    derivative(Array<float>("v", direction), y);
    const std::vector<float> found = download(y);
    return difference(slope, {found.begin(), found.end()});
  }

  const int dim;
  const Mesh mesh = unstructured_box(dim, dim == 2 ? 0.08 : 0.25);
  const Region region{mesh, cells_of(mesh, Side::fluid, {{"fluid"}, ""}), ""};
  const int vector_size = region.vector_size();
  const int flow_size = vector_size + region.vertex_count();
  const CellBatches batches{table_of(region)};
  const Array<double> straight{"straight", positions_of(region)};
  /// A map that bends the cells and keeps their volume.
  const Array<double> bent{"bent", sampled(
                                       [](Eigen::Vector3d x) -> Eigen::Vector3d {
                                         x[0] += x[1] * x[1];
                                         return x;
                                       },
                                       vector_size)};
  /// With zeros beyond the dimension.
  const Eigen::Matrix3d matrix = [this] {
    Eigen::Matrix3d entries = Eigen::Matrix3d::Zero();
    entries.topLeftCorner(dim, dim) = Eigen::MatrixXd::Map(random_values(9, 4).data(), dim, dim);
    return entries;
  }();
};

}  // namespace thetafsi::test
