#include "field/folding.hpp"

#include "core/errors.hpp"
#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

/// Of the vessel's radius. No artery's wall moves so far, and a sound mesh follows any less.
constexpr double implausible_motion = 0.5;

constexpr const char* advice_on_motion =
    "check the wall's moduli and supports, the pressures, and the units of all";

/// The largest displacement of the wall within a cell's length of its nearest point.
double wall_motion_near(const Domain& domain, int cell, const std::vector<double>& positions) {
  const Region& fluid = domain.regions.fluid;
  const auto distance = [&, centre = centre_of(fluid, cell)](int node) {
    return norm(fluid.points[node] - centre);
  };
  double nearest = Box::huge;
  for (const int node : domain.interface_nodes.fluid) nearest = std::min(nearest, distance(node));
  const double reach = nearest + cell_length(fluid, cell);
  double largest = 0;
  for (const int node : domain.interface_nodes.fluid) {
    Point moved{};
    for (int i = 0; i < fluid.dim; ++i) moved[i] = positions[fluid.dim * node + i];
    if (distance(node) <= reach) largest = std::max(largest, norm(moved - fluid.points[node]));
  }
  return largest;
}

std::string cause_in_fluid(const Domain& domain, int cell, const std::vector<double>& positions) {
  const Region& fluid = domain.regions.fluid;
  const double motion = wall_motion_near(domain, cell, positions);
  const double share = motion / lumen_radius(domain);
  const std::string moved =
      fmt::format("the wall has moved by {:.3g} there, {:.0f}% of the lumen's mean radius", motion,
                  100 * share);
  if (!(share < implausible_motion)) return moved + "; " + advice_on_motion;
  const std::vector<int>& wall = domain.interface_nodes.fluid;
  const int* nodes = fluid.nodes_of(cell);
  if (std::all_of(nodes, nodes + fluid.dim + 1,
                  [&wall](int node) { return std::count(wall.begin(), wall.end(), node) > 0; })) {
    return moved +
           ", and all of the cell's vertices lie on the wall, so it cannot give way; mesh the "
           "fluid with a boundary layer, or with a vertex inside there";
  }
  return fmt::format(
      "{}, and squeezes or bends this cell, which is {:.3g} long and {:.3g} thick; unless the wall "
      "closes a gap there, refine the mesh along it",
      moved, cell_length(fluid, cell), cell_thickness(fluid, cell));
}

}  // namespace

void FoldGuard::check(Input<double> positions) const {
  const Ranks& ranks = problem_.split.ranks;
  const RegionSplit& split = problem_.split.regions[side_];
  const int own = finder_.find(positions);
  const double lowest = -ranks.max(own < 0 ? -Box::huge : -split.cells.id(own));
  if (lowest == Box::huge) return;
  // The wall that has caused it may be another rank's.
  const std::vector<double> all = split.vectors.gather(download(positions));
  ranks.on_first([&] {
    const auto cell = static_cast<int>(lowest);
    const Domain& domain = problem_.whole().domain;
    throw solve_error(
        "a cell of the {} is inverted, at {} in the undeformed mesh: {}", name_of(side_),
        describe(centre_of(domain.regions[side_], cell), domain.dim()),
        side_ == Side::fluid ? cause_in_fluid(domain, cell, all)
                             : std::string("the wall is crushed; ") + advice_on_motion);
  });
}

}  // namespace thetafsi
