#include "simulation/field_parts.hpp"

#include "mesh/cell_tables.hpp"
#include "post/viscosity_field.hpp"
#include "post/wall_stresses.hpp"

namespace thetafsi {
namespace {

FieldPart part_of(const Problem& problem, Side side, std::vector<NamedField> fields,
                  const std::vector<double>& displacement) {
  const Region& region = problem.domain.regions[side];
  FieldPart part{name_of(side), region.dim, region.points, region.cell_nodes, std::move(fields)};
  if (side == Side::solid || problem.spec.fluid.moving_domain)
    part.fields.push_back({"displacement", displacement});
  for (int k = 0; problem.spec.fluid.moving_domain && k < length(displacement); ++k) {
    part.points[k / region.dim][k % region.dim] += displacement[k];
  }
  return part;
}

FieldPart fluid_part(const Problem& problem, const Fluid& fluid) {
  const Region& region = problem.domain.regions.fluid;
  std::vector<double> displacement;
  if (fluid.mesh() != nullptr) {
    displacement = download(fluid.mesh()->positions());
    const std::vector<double> undeformed = positions_of(region);
    for (int k = 0; k < length(displacement); ++k) displacement[k] -= undeformed[k];
  }
  const std::vector<double> velocity = download(fluid.velocity());
  FieldPart part =
      part_of(problem, Side::fluid,
              {{"velocity", velocity}, {"pressure", region.at_nodes(download(fluid.pressure()))}},
              displacement);
  if (const FluidSpec& spec = problem.spec.fluid; spec.thinning.thins())
    part.fields.push_back({"viscosity", viscosity_field(spec, region, part.points, velocity,
                                                        problem.split.regions.fluid.nodes)});
  return part;
}

FieldPart solid_part(const Problem& problem, const Solid& solid) {
  const WallState state = solid.state();
  auto [von_mises, stress, strain] = wall_stresses(
      problem.domain.regions.solid, problem.wall.blocks, state, problem.split.regions.solid.nodes);
  FieldPart part = part_of(problem, Side::solid,
                           {{"velocity", download(solid.velocity())},
                            {"von_mises", std::move(von_mises)},
                            {"max_principal_stress", std::move(stress)},
                            {"max_principal_strain", std::move(strain)}},
                           state.displacement);
  if (const auto& [around, along, across] = problem.wall.directions;
      problem.split.ranks.any(!around.empty())) {
    part.fields.insert(part.fields.end(), {{"circumferential_direction", around},
                                           {"axial_direction", along},
                                           {"radial_direction", across}});
  }
  return part;
}

FieldPart wall_part(const FieldPart& around, const WallShear& shear) {
  const auto [tawss, osi, rrt, ecap] = shear.averages();
  FieldPart part{"wall",
                 around.dim - 1,
                 {},
                 shear.wall().face_nodes(),
                 {{"wall_shear_stress", download(shear.stress())},
                  {"tawss", tawss},
                  {"osi", osi},
                  {"rrt", rrt},
                  {"ecap", ecap}}};
  for (const int node : shear.wall().fluid_nodes()) part.points.push_back(around.points[node]);
  return part;
}

}  // namespace

std::vector<FieldPart> field_parts(const Problem& problem, const ThetaMethod& method,
                                   const WallShear* shear) {
  std::vector<FieldPart> parts;
  if (method.fluid() != nullptr) parts.push_back(fluid_part(problem, *method.fluid()));
  if (method.solid() != nullptr) parts.push_back(solid_part(problem, *method.solid()));
  if (shear != nullptr) parts.push_back(wall_part(parts.front(), *shear));
  return parts;
}

std::vector<FieldPart> whole_parts(std::vector<FieldPart> parts, const Problem& problem,
                                   const WallShear* shear, const WallSurface* whole_wall) {
  if (!problem.split.ranks.are_several()) return parts;
  std::vector<FieldPart> result;
  for (FieldPart& part : parts) {
    const Side side = part.name == name_of(Side::fluid) ? Side::fluid : Side::solid;
    const bool is_surface = part.name != name_of(side);
    const Sharing& nodes = is_surface ? shear->wall().nodes() : problem.split.regions[side].nodes;
    for (NamedField& field : part.fields) {
      const double width =
          nodes.ranks().max(double(field.values.size()) / std::max(length(part.points), 1));
      field.values = nodes.gather(std::move(field.values), static_cast<int>(width));
    }
    std::vector<Point> points = nodes.gather(std::move(part.points));
    if (!nodes.ranks().is_first()) continue;
    const std::vector<int>& cells =
        is_surface ? whole_wall->face_nodes() : problem.whole().domain.regions[side].cell_nodes;
    result.push_back({part.name, part.dim, std::move(points), cells, std::move(part.fields)});
  }
  return result;
}

}  // namespace thetafsi
