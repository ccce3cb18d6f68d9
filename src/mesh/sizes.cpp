#include "mesh/sizes.hpp"

#include <numeric>

namespace thetafsi {

Point centre_of(const Region& region, int cell) {
  return (1.0 / (region.dim + 1)) * point_at(region.corners(cell), {1, 1, 1, 1});
}

double cell_length(const Region& region, int cell) {
  const Corners corners = region.corners(cell);
  double longest = 0;
  for (int e = 0; e < simplex::edges(region.dim); ++e) {
    longest =
        std::max(longest, norm(corners[simplex::edge_end(e)] - corners[simplex::edge_start(e)]));
  }
  return longest;
}

double cell_thickness(const Region& region, int cell) {
  double steepest = 0;
  for (const Point& gradient : region.geometry(cell).gradients) {
    steepest = std::max(steepest, norm(gradient));
  }
  return 1 / steepest;
}

double interface_area(const Domain& domain) {
  const std::vector<double>& areas = domain.interface.face_areas;
  return std::accumulate(areas.begin(), areas.end(), 0.0);
}

double lumen_radius(const Domain& domain) {
  return (domain.dim() - 1) * domain.regions.fluid.volume() / interface_area(domain);
}

double wall_thickness(const Domain& domain) {
  const double radius = lumen_radius(domain);
  const double layer = domain.regions.solid.volume() / interface_area(domain);
  return domain.dim() == 2 ? layer : std::sqrt(radius * (radius + 2 * layer)) - radius;
}

}  // namespace thetafsi
