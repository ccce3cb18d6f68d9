#include "problem/wall_directions.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <deque>

namespace thetafsi {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

/// Of the local radius: the distance over which the normals are averaged.
constexpr double averaging_reach = 0.5;

/// On a flat wall the normals do not vary at all. This much of its longest direction then decides.
constexpr double tie_break = 1e-9;

Vector3d vector_of(const Point& point) {
  return Vector3d(point.data());
}

/// The lining as a surface of its own. Fields on it have a row for each vertex of the wall.
class Lining {
 public:
  Lining(const Region& wall, const std::vector<int>& faces)
      : wall_(wall),
        faces_(faces),
        faces_at_(wall.vertex_count()),
        areas_(Eigen::VectorXd::Zero(wall.vertex_count())) {
    for (const int face : faces) {
      for (int a = 0; a < wall.dim; ++a) {
        faces_at_[vertex(face, a)].push_back(face);
        areas_[vertex(face, a)] += norm(wall.area_vector(wall.faces[face])) / wall.dim;
      }
    }
  }

  [[nodiscard]] int vertex(int face, int corner) const {
    return wall_.vertex(wall_.faces[face].nodes[corner % wall_.dim]);
  }
  [[nodiscard]] Vector3d place(int vertex) const {
    return vector_of(wall_.points[wall_.node_of_vertex[vertex]]);
  }
  [[nodiscard]] const std::vector<int>& faces_at(int vertex) const { return faces_at_[vertex]; }

  /// With the weights of Max (1999), which are exact for vertices on a sphere.
  [[nodiscard]] std::vector<Vector3d> normals(const std::vector<int>& mirrors) const {
    std::vector<Vector3d> result(wall_.vertex_count(), Vector3d::Zero());
    for (const int face : faces_) {
      for (int a = 0; a < wall_.dim; ++a) {
        double weight = 1;
        for (int b = 1; b < wall_.dim; ++b)
          weight /= (place(vertex(face, a + b)) - place(vertex(face, a))).squaredNorm();
        result[vertex(face, a)] +=
            weight *
            vector_of(wall_.area_vector(wall_.faces[face], coordinates_of_node(wall_.dim - 1, a)));
      }
    }
    for (const int face : mirrors) {
      const Vector3d across = vector_of(wall_.area_vector(wall_.faces[face])).normalized();
      for (int a = 0; a < wall_.dim; ++a) {
        Vector3d& normal = result[vertex(face, a)];
        // A plane that the lining meets at a slant is no mirror of it.
        if (std::abs(normal.dot(across)) < normal.norm() / 2) normal -= normal.dot(across) * across;
      }
    }
    for (Vector3d& normal : result) normal.normalize();
    return result;
  }

  [[nodiscard]] std::vector<Matrix3d> spreads(const std::vector<Vector3d>& normals) const {
    Eigen::MatrixXd products(wall_.vertex_count(), 9);
    for (int k = 0; k < wall_.vertex_count(); ++k)
      products.row(k) = (normals[k] * normals[k].transpose()).reshaped();
    products = averaged(products, averaging_reach * radii(normals));
    const Vector3d longest = longest_direction();
    std::vector<Matrix3d> result;
    result.reserve(normals.size());
    for (int k = 0; k < wall_.vertex_count(); ++k)
      result.emplace_back(products.row(k).reshaped(3, 3) -
                          tie_break * longest * longest.transpose());
    return result;
  }

  /// The point of a face that is nearest to `target`, and the square of its distance.
  [[nodiscard]] std::pair<double, Vector3d> nearest_on(int face, const Vector3d& target) const {
    Matrix3d arms;
    for (int a = 0; a < 3; ++a) arms.col(a) = place(vertex(face, a)) - target;
    Vector3d weights;
    const Vector3d normal = (arms.col(1) - arms.col(0)).cross(arms.col(2) - arms.col(0));
    for (int a = 0; a < 3; ++a)
      weights[a] = normal.dot(arms.col((a + 1) % 3).cross(arms.col((a + 2) % 3)));
    if (wall_.dim == 3 && weights.minCoeff() >= 0) {
      weights /= weights.sum();
      return {(arms * weights).squaredNorm(), weights};
    }
    std::pair<double, Vector3d> best{Box::huge, Vector3d::Zero()};
    for (int a = 0; a < simplex::edges(wall_.dim - 1); ++a) {
      const Vector3d edge = arms.col((a + 1) % 3) - arms.col(a);
      const double share = std::clamp(-arms.col(a).dot(edge) / edge.squaredNorm(), 0.0, 1.0);
      weights = (1 - share) * Vector3d::Unit(a) + share * Vector3d::Unit((a + 1) % 3);
      if (const double square = (arms * weights).squaredNorm(); square < best.first)
        best = {square, weights};
    }
    return best;
  }

  /// Walks from a face to the nearest one, so it does not jump to another branch.
  [[nodiscard]] int descend(int face, const Vector3d& target) const {
    double least = nearest_on(face, target).first;
    for (int from = -1; from != face;) {
      from = face;
      for (int a = 0; a < wall_.dim; ++a) {
        for (const int next : faces_at_[vertex(from, a)]) {
          if (const double square = nearest_on(next, target).first; square < least)
            std::tie(least, face) = std::pair(square, next);
        }
      }
    }
    return face;
  }

 private:
  /// Solves u - div(reach^2 grad u) = values, with weights on the edges that are always positive.
  [[nodiscard]] Eigen::MatrixXd averaged(const Eigen::MatrixXd& values,
                                         const Eigen::VectorXd& reach) const {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(areas_.size() + 12 * faces_.size());
    for (int k = 0; k < areas_.size(); ++k)
      entries.emplace_back(k, k, areas_[k] > 0 ? areas_[k] : 1);
    for (const int face : faces_) {
      const double area = norm(wall_.area_vector(wall_.faces[face]));
      for (int e = 0; e < 3; ++e) {
        const int a = vertex(face, e);
        const int b = vertex(face, e + 1);
        const double weight =
            2.0 / 3 * area * reach[a] * reach[b] / (place(a) - place(b)).squaredNorm();
        entries.insert(entries.end(),
                       {{a, a, weight}, {b, b, weight}, {a, b, -weight}, {b, a, -weight}});
      }
    }
    Eigen::SparseMatrix<double> matrix(areas_.size(), areas_.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(areas_.asDiagonal() *
                                                                            values);
  }

  /// Of a cylinder with the lining's mean curvature, which is averaged over the vessel's radius.
  [[nodiscard]] Eigen::VectorXd radii(const std::vector<Vector3d>& normals) const {
    Eigen::VectorXd curvatures = Eigen::VectorXd::Zero(areas_.size());
    for (const int face : faces_) {
      double sum = 0;
      for (int e = 0; e < 3; ++e) {
        const Vector3d edge = place(vertex(face, e + 1)) - place(vertex(face, e));
        sum += (normals[vertex(face, e + 1)] - normals[vertex(face, e)]).dot(edge) /
               edge.squaredNorm();
      }
      const double share = norm(wall_.area_vector(wall_.faces[face])) / 3;
      for (int a = 0; a < 3; ++a)
        curvatures[vertex(face, a)] += 2.0 / 3 * sum * share / areas_[vertex(face, a)];
    }
    const double area = areas_.sum();
    const double typical = std::max(areas_.dot(curvatures.cwiseAbs()) / area, 1 / std::sqrt(area));
    curvatures = averaged(curvatures, Eigen::VectorXd::Constant(areas_.size(), 0.5 / typical));
    return curvatures.cwiseAbs().cwiseMax(typical / 4).cwiseInverse();
  }

  [[nodiscard]] Vector3d longest_direction() const {
    Vector3d centre = Vector3d::Zero();
    for (int k = 0; k < areas_.size(); ++k) centre += areas_[k] * place(k);
    centre /= areas_.sum();
    Matrix3d moments = Matrix3d::Zero();
    for (int k = 0; k < areas_.size(); ++k)
      moments += areas_[k] * (place(k) - centre) * (place(k) - centre).transpose();
    return Eigen::SelfAdjointEigenSolver<Matrix3d>().computeDirect(moments).eigenvectors().col(2);
  }

  const Region& wall_;
  const std::vector<int>& faces_;
  std::vector<std::vector<int>> faces_at_;
  Eigen::VectorXd areas_;
};

/// Normals on opposite faces of a wall point apart.
void add_aligned(double weight, const Vector3d& normal, const Vector3d& reference, Vector3d& sum) {
  sum += (normal.dot(reference) < -0.5 ? -weight : weight) * normal;
}

}  // namespace

WallDirections::WallDirections(const Region& wall, const std::vector<int>& lining,
                               const std::vector<int>& mirrors, bool is_channel)
    : wall_(wall), is_channel_(is_channel) {
  const Lining surface(wall, lining);
  normals_ = surface.normals(mirrors);
  spreads_ = wall.dim == 3 ? surface.spreads(normals_)
                           : std::vector<Matrix3d>(normals_.size(), Matrix3d::Zero());
  std::vector<std::vector<int>> neighbours(wall.vertex_count());
  for (const auto& [a, b] : wall.parents) {
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }
  std::vector<int> nearest_face(wall.vertex_count(), -1);
  std::deque<int> reached;
  for (int vertex = 0; vertex < wall.vertex_count(); ++vertex) {
    if (surface.faces_at(vertex).empty()) continue;
    nearest_face[vertex] = surface.faces_at(vertex).front();
    reached.push_back(vertex);
  }
  for (; !reached.empty(); reached.pop_front()) {
    for (const int vertex : neighbours[reached.front()]) {
      if (nearest_face[vertex] >= 0) continue;
      const Vector3d place = surface.place(vertex);
      const int face = nearest_face[vertex] = surface.descend(nearest_face[reached.front()], place);
      const Vector3d weights = surface.nearest_on(face, place).second;
      spreads_[vertex].setZero();
      for (int a = 0; a < wall.dim; ++a) {
        normals_[vertex] += weights[a] * normals_[surface.vertex(face, a)];
        spreads_[vertex] += weights[a] * spreads_[surface.vertex(face, a)];
      }
      normals_[vertex].normalize();
      reached.push_back(vertex);
    }
  }
}

Vector3d WallDirections::radial(int cell, const Barycentric& at) const {
  const int* nodes = wall_.nodes_of(cell);
  Vector3d sum = Vector3d::Zero();
  for (int a = 0; a <= wall_.dim; ++a)
    add_aligned(at[a], normals_[wall_.vertex(nodes[a])], normals_[wall_.vertex(nodes[0])], sum);
  return sum.normalized();
}

Vector3d WallDirections::axial(int cell, const Barycentric& at, const Vector3d& radial) const {
  if (wall_.dim == 2) return is_channel_ ? Vector3d::UnitZ().cross(radial) : Vector3d::UnitZ();
  Matrix3d spread = Matrix3d::Zero();
  for (int a = 0; a <= 3; ++a) spread += at[a] * spreads_[wall_.vertex(wall_.nodes_of(cell)[a])];
  const Vector3d first = radial.unitOrthogonal();
  const Vector3d second = radial.cross(first);
  const double widest = std::atan2(2 * first.dot(spread * second),
                                   first.dot(spread * first) - second.dot(spread * second)) /
                        2;
  return std::cos(widest) * second - std::sin(widest) * first;
}

}  // namespace thetafsi
