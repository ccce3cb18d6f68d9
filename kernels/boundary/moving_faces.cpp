#include "kernels/boundary/moving_faces.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

namespace detail {

/// A vector field at a point of a face, and its slopes along the face.
template <int D>
struct FieldOnFace {
  template <class T>
  THETAFSI_INLINE FieldOnFace(const device::View<const int>& face_nodes,
                              const device::View<const double>& hats,
                              const device::View<const T>& field, int point) {
    const int face = point / point_rule_size(D - 1);
    const int q = point % point_rule_size(D - 1);
    for (int i = 0; i < D; ++i) {
      for (int n = 0; n < nodes; ++n) at_nodes[i][n] = field(D * face_nodes(face * nodes + n) + i);
      double slopes[D - 1][D];
      cell::vertex_slopes<D - 1, double>(at_nodes[i], slopes);
      for (int k = 0; k < (D - 1) * D; ++k) {
        tangents[i][k / D] += hats(q * D + k % D) * slopes[k / D][k % D];
      }
    }
  }

  static constexpr int nodes = simplex::nodes(D - 1);
  double at_nodes[D][nodes];
  /// The last column stays zero: the cofactors of a column do not depend on it.
  double tangents[D][D] = {};
};

template <int D>
struct TurnFace {
  device::View<const int> face_nodes;
  device::View<const double> hats;
  device::View<const double> weights;
  device::View<const double> positions;
  device::View<const float> motion;
  device::View<const double> factors;
  device::View<float> changes;

  KOKKOS_FUNCTION void operator()(int point) const {
    const FieldOnFace<D> place(face_nodes, hats, positions, point);
    const FieldOnFace<D> moved(face_nodes, hats, motion, point);
    const auto& a = place.tangents;
    const auto& b = moved.tangents;
    const double size = weights(point % point_rule_size(D - 1)) / (D - 1);
    for (int i = 0; i < D; ++i) {
      const int j = (i + 1) % D;
      const int k = (i + 2) % D;
      const double change =
          D == 2 ? (1 - 2 * i) * b[j][0]
                 : a[j][0] * b[k][1] - a[k][0] * b[j][1] + b[j][0] * a[k][1] - b[k][0] * a[j][1];
      changes(D * point + i) = float(factors(D * point + i) * size * change);
    }
  }
};

template <int D>
struct MeasureFace {
  device::View<const int> face_nodes;
  device::View<const double> shapes;
  device::View<const double> hats;
  device::View<const double> weights;
  device::View<const double> positions;
  device::View<double> points;
  device::View<double> areas;
  device::View<double> sizes;

  KOKKOS_FUNCTION void operator()(int point) const {
    constexpr int nodes = simplex::nodes(D - 1);
    const int q = point % point_rule_size(D - 1);
    const FieldOnFace<D> place(face_nodes, hats, positions, point);
    for (int i = 0; i < D; ++i) {
      double sum = 0;
      for (int n = 0; n < nodes; ++n) sum += shapes(q * nodes + n) * place.at_nodes[i][n];
      points(D * point + i) = sum;
    }
    double cofactors[D][D];
    cell::adjugate(place.tangents, cofactors);
    const double(&normal)[D] = cofactors[D - 1];
    const double size = weights(q) / (D - 1);
    for (int i = 0; i < D; ++i) {
      areas(D * point + i) = (D == 2 ? -size : size) * normal[i];
      sizes(D * point + i) = size * ::sqrt(cell::weighted_sum(normal, normal));
    }
  }
};

/// From `per_face` nodes of each face to its points, with `repeats` equal rows for each point.
/// `functions` are as [point][node].
CompressedRows rows_at_points(const std::vector<int>& nodes, int per_face,
                              const std::vector<double>& functions, int repeats) {
  CompressedRows rows;
  std::vector<std::pair<int, double>> row(per_face);
  for (int face = 0; face < length(nodes); face += per_face) {
    for (int point = 0; point < length(functions); point += per_face) {
      for (int n = 0; n < per_face; ++n) row[n] = {nodes[face + n], functions[point + n]};
      std::sort(row.begin(), row.end());
      for (int k = 0; k < repeats; ++k) rows.append(row);
      rows.columns = std::max(rows.columns, row.back().first + 1);
    }
  }
  return rows;
}

/// Of rows that all have `per_row` entries.
CompressedRows transposed(const CompressedRows& rows, int per_row) {
  const Incidence uses = invert(rows.indices, rows.columns);
  CompressedRows result{length(rows.starts) - 1, uses.starts, {}, {}};
  for (const int place : uses.places) {
    result.indices.push_back(place / per_row);
    result.values.push_back(rows.values[place]);
  }
  return result;
}

}  // namespace detail

MovingFaces::MovingFaces(const FaceTable& table)
    : dim_(table.dim),
      face_nodes_("MovingFaces::face_nodes", table.nodes),
      areas_("MovingFaces::areas", table.vertices.size() * point_rule_size(dim_ - 1)),
      sizes_("MovingFaces::sizes", areas_.size()),
      work_("MovingFaces::work", areas_.size()) {
  std::vector<double> shapes;
  std::vector<double> hats;
  std::vector<double> weights;
  for (const auto& [at, weight] : point_rule(dim_ - 1)) {
    for (int n = 0; n < simplex::nodes(dim_ - 1); ++n)
      shapes.push_back(shape_value(dim_ - 1, n, at));
    hats.insert(hats.end(), at.begin(), at.begin() + dim_);
    weights.push_back(weight);
  }
  shapes_ = {"MovingFaces::shapes", shapes};
  hats_ = {"MovingFaces::hats", hats};
  weights_ = {"MovingFaces::weights", weights};
  const int nodes = simplex::nodes(dim_ - 1);
  const CompressedRows to_points = detail::rows_at_points(table.nodes, nodes, shapes, 1);
  const CompressedRows to_nodes = detail::transposed(to_points, nodes);
  const std::string label = "MovingFaces::shape_matrix";
  std::get<0>(matrices_) = {{label, to_points, dim_}, {label, to_nodes, dim_}};
  std::get<1>(matrices_) = {{label, to_points, dim_}, {label, to_nodes, dim_}};
  hat_matrix_ = {"MovingFaces::hat_matrix",
                 detail::rows_at_points(table.vertices, dim_, hats, dim_), 1};
  points_ = Array<double>("MovingFaces::points", areas_.size());
}

void MovingFaces::move(Input<double> positions) const {
  const auto run = [&](auto kernel) {
    kernel = {view(face_nodes_), view(shapes_), view(hats_),  view(weights_),
              view(positions),   view(points_), view(areas_), view(sizes_)};
    device::for_each("ThetaFSI::MovingFaces::move", areas_.size() / dim_, kernel, 20 * dim_);
  };
  if (dim_ == 2) {
    run(detail::MeasureFace<2>{});
  } else {
    run(detail::MeasureFace<3>{});
  }
}

void MovingFaces::turn(Input<double> positions, Input<float> motion, Input<double> factors,
                       Span<float> changes) const {
  const auto run = [&](auto kernel) {
    kernel = {view(face_nodes_), view(hats_),   view(weights_), view(positions),
              view(motion),      view(factors), view(changes)};
    device::for_each("ThetaFSI::MovingFaces::turn", areas_.size() / dim_, kernel, 40 * dim_);
  };
  if (dim_ == 2) {
    run(detail::TurnFace<2>{});
  } else {
    run(detail::TurnFace<3>{});
  }
}

template <class T>
void MovingFaces::interpolate(Input<T> field, Span<T> values) const {
  std::get<ShapeMatrices<T>>(matrices_).to_points.apply(field, values);
}

template <class T>
void MovingFaces::add_tested(double a, Input<T> values, Span<T> field) const {
  std::get<ShapeMatrices<T>>(matrices_).to_nodes.add(a, values, field);
}

template void MovingFaces::interpolate<float>(Input<float>, Span<float>) const;
template void MovingFaces::interpolate<double>(Input<double>, Span<double>) const;
template void MovingFaces::add_tested<float>(double, Input<float>, Span<float>) const;
template void MovingFaces::add_tested<double>(double, Input<double>, Span<double>) const;

Deferred MovingFaces::flux(Input<double> velocity) const {
  interpolate<double>(velocity, work_);
  return dot(work_, areas_);
}

MovingFaces::Mean MovingFaces::mean_of_work() const {
  return {dot(work_, sizes_), total(sizes_)};
}

MovingFaces::Mean MovingFaces::mean(Input<double> pressure) const {
  hat_matrix_.apply(pressure, work_);
  return mean_of_work();
}

MovingFaces::Mean MovingFaces::mean_magnitude(Input<double> field) const {
  interpolate<double>(field, work_);
  const int dim = dim_;
  const auto values = view(work_);
  device::for_each(
      "ThetaFSI::MovingFaces::magnitudes", sizes_.size() / dim,
      KOKKOS_LAMBDA(int point) {
        double square = 0;
        for (int k = dim * point; k < dim * (point + 1); ++k) square += values(k) * values(k);
        for (int k = dim * point; k < dim * (point + 1); ++k) values(k) = ::sqrt(square);
      },
      2 * dim);
  return mean_of_work();
}

}  // namespace thetafsi
