#pragma once

#include <tuple>

#include "kernels/algebra/node_matrix.hpp"
#include "kernels/element/cell_table.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// Quadrature on curved faces whose nodes move. "Values" are a vector at each quadrature point.
class MovingFaces {
 public:
  explicit MovingFaces(const FaceTable& table);

  [[nodiscard]] int dim() const { return dim_; }
  [[nodiscard]] int value_count() const { return areas_.size(); }

  /// Takes up the positions of the region's nodes.
  void move(Input<double> positions) const;

  /// Values: the positions.
  [[nodiscard]] Input<double> points() const { return points_; }
  /// Values: the outward normal times the point's share of the area, and that share alone in each
  /// component.
  [[nodiscard]] Input<double> areas() const { return areas_; }
  [[nodiscard]] Input<double> sizes() const { return sizes_; }

  /// Values: `factors` times the derivative of the areas at `positions`, for a motion of the nodes.
  void turn(Input<double> positions, Input<float> motion, Input<double> factors,
            Span<float> changes) const;

  template <class T>
  void interpolate(Input<T> field, Span<T> values) const;

  /// field += a times the nodal forces of forces at the points.
  template <class T>
  void add_tested(double a, Input<T> values, Span<T> field) const;

  /// The outward flux of a P2 vector field.
  [[nodiscard]] Deferred flux(Input<double> velocity) const;
  /// A mean is the quotient of these two, each of which adds up over sets of faces.
  struct Mean {
    Deferred sum;
    Deferred weight;
  };
  /// Of a P1 scalar field.
  [[nodiscard]] Mean mean(Input<double> pressure) const;
  /// Of a P2 vector field.
  [[nodiscard]] Mean mean_magnitude(Input<double> field) const;

 private:
  /// The shape functions at the points, and their transpose.
  template <class T>
  struct ShapeMatrices {
    NodeMatrix<T> to_points;
    NodeMatrix<T> to_nodes;
  };

  /// For values in `work_` that are alike in each component.
  [[nodiscard]] Mean mean_of_work() const;

  int dim_;
  Array<int> face_nodes_;
  /// As [point][node], and [point][vertex].
  Array<double> shapes_;
  Array<double> hats_;
  Array<double> weights_;
  std::tuple<ShapeMatrices<float>, ShapeMatrices<double>> matrices_;
  /// From the vertices to the points, with a row for each value.
  NodeMatrix<double> hat_matrix_;
  Array<double> points_;
  Array<double> areas_;
  Array<double> sizes_;
  Array<double> work_;
};

}  // namespace thetafsi
