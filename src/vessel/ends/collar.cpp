#include "vessel/ends/collar.hpp"

#include <Eigen/Eigenvalues>
#include <queue>

namespace thetafsi {

Collar::Collar(const Surface& surface, const std::vector<int>& triangles) {
  double area = 0;
  Point sum{};
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const int t : triangles) {
    const Point own = surface.area_vector(t);
    const Eigen::Vector3d normal(unit(own).data());
    area += norm(own);
    sum += own;
    centre += norm(own) * surface.centre(t);
    spread += norm(own) * normal * normal.transpose();
  }
  if (area == 0) return;
  flatness = norm(sum) / area;
  centre = (1 / area) * centre;
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  const Eigen::Vector3d least = solver.computeDirect(spread).eigenvectors().col(0);
  axis = {{least[0], least[1], least[2]}};
}

Vicinity::Vicinity(const Surface& whole)
    : surface(whole), fans(triangles_of_points(whole)), distances_(fans.size(), Box::huge) {}

std::vector<int> Vicinity::band(const std::vector<int>& sources, double from, double to) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const int point : sources) queue.emplace(distances_[point] = 0, point);
  std::vector<int> reached;
  std::vector<int> triangles;
  while (!queue.empty()) {
    const auto [distance, point] = queue.top();
    queue.pop();
    if (distance > distances_[point]) continue;
    reached.push_back(point);
    for (const int t : fans[point]) {
      if (distance >= from) triangles.push_back(t);
      for (const int other : surface.triangles[t]) {
        const double further = distance + norm(surface.points[other] - surface.points[point]);
        if (further < std::min(to, distances_[other]))
          queue.emplace(distances_[other] = further, other);
      }
    }
  }
  for (const int point : reached) distances_[point] = Box::huge;
  std::sort(triangles.begin(), triangles.end());
  triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
  return triangles;
}

}  // namespace thetafsi
