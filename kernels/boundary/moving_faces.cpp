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

}  // namespace detail

MovingFaces::MovingFaces(const FaceTable& table)
    : dim_(table.dim),
      face_nodes_("MovingFaces::face_nodes", table.nodes),
      face_vertices_("MovingFaces::face_vertices", table.vertices),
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
  const UsedValues used = used_values(table.nodes);
  nodes_ = {"MovingFaces::nodes", used.values};
  starts_ = {"MovingFaces::starts", used.starts};
  uses_ = {"MovingFaces::uses", used.places};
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
  const int dim = dim_;
  const int nodes = simplex::nodes(dim - 1);
  const int points = point_rule_size(dim - 1);
  const auto face_nodes = view(face_nodes_);
  const auto shapes = view(shapes_);
  const auto in = view(field);
  const auto out = view(values);
  device::for_each(
      "ThetaFSI::MovingFaces::interpolate", face_nodes_.size() / nodes,
      KOKKOS_LAMBDA(int face) {
        for (int q = 0; q < points; ++q) {
          for (int i = 0; i < dim; ++i) {
            double sum = 0;
            for (int n = 0; n < nodes; ++n) {
              sum += shapes(q * nodes + n) * in(dim * face_nodes(face * nodes + n) + i);
            }
            out(dim * (face * points + q) + i) = T(sum);
          }
        }
      },
      dim * nodes * points);
}

template <class T>
void MovingFaces::add_tested(double a, Input<T> values, Span<T> field) const {
  const int dim = dim_;
  const int nodes = simplex::nodes(dim - 1);
  const int points = point_rule_size(dim - 1);
  const auto node = view(nodes_);
  const auto starts = view(starts_);
  const auto uses = view(uses_);
  const auto shapes = view(shapes_);
  const auto in = view(values);
  const auto out = view(field);
  device::for_each(
      "ThetaFSI::MovingFaces::add_tested", nodes_.size(),
      KOKKOS_LAMBDA(int k) {
        for (int use = starts(k); use < starts(k + 1); ++use) {
          const int face = uses(use) / nodes;
          const int n = uses(use) % nodes;
          for (int i = 0; i < dim; ++i) {
            double sum = 0;
            for (int q = 0; q < points; ++q) {
              sum += shapes(q * nodes + n) * in(dim * (face * points + q) + i);
            }
            out(dim * node(k) + i) += T(a * sum);
          }
        }
      },
      3 * dim * points);
}

template void MovingFaces::interpolate<float>(Input<float>, Span<float>) const;
template void MovingFaces::interpolate<double>(Input<double>, Span<double>) const;
template void MovingFaces::add_tested<float>(double, Input<float>, Span<float>) const;
template void MovingFaces::add_tested<double>(double, Input<double>, Span<double>) const;

double MovingFaces::flux(Input<double> velocity) const {
  interpolate<double>(velocity, work_);
  return dot(work_, areas_);
}

double MovingFaces::mean(Input<double> pressure) const {
  const int dim = dim_;
  const int points = point_rule_size(dim - 1);
  const auto vertices = view(face_vertices_);
  const auto hats = view(hats_);
  const auto sizes = view(sizes_);
  const auto p = view(pressure);
  const double integral = device::sum(
      "ThetaFSI::MovingFaces::mean", sizes_.size(), KOKKOS_LAMBDA(int k) {
        const int face = k / (dim * points);
        return sizes(k) * hats(k % (dim * points)) * p(vertices(dim * face + k % dim));
      });
  return dim * integral / total(sizes_);
}

double MovingFaces::mean_magnitude(Input<double> field) const {
  interpolate<double>(field, work_);
  const int dim = dim_;
  const auto sizes = view(sizes_);
  const auto values = view(work_);
  const double integral = device::sum(
      "ThetaFSI::MovingFaces::mean_magnitude", sizes_.size() / dim, KOKKOS_LAMBDA(int point) {
        double square = 0;
        for (int k = dim * point; k < dim * (point + 1); ++k) square += values(k) * values(k);
        return sizes(dim * point) * ::sqrt(square);
      });
  return dim * integral / total(sizes_);
}

}  // namespace thetafsi
