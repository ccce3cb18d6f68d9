#include "problem/wall_model.hpp"

#include "io/case/material_numbers.hpp"
#include "kernels/element/point_rule.hpp"
#include "mesh/sizes.hpp"
#include "problem/fiber_axes.hpp"
#include "problem/typical_wall.hpp"
#include "problem/wall_lining.hpp"

namespace thetafsi {
namespace {

/// For each cell of the wall, its index among SolidSpec::materials, or -1.
std::vector<int> material_of_cells(const SolidSpec& solid, const Mesh& mesh, const Region& wall) {
  std::vector<int> cell_of(mesh.cell_count(), -1);
  for (int cell = 0; cell < wall.cell_count(); ++cell) cell_of[wall.mesh_cell_of_cell[cell]] = cell;
  std::vector<int> result(wall.cell_count(), -1);
  for (int index = 0; index < length(solid.materials); ++index) {
    const Groups& region = solid.materials[index].region;
    const std::vector<int> mesh_cells = cells_of(mesh, Side::solid, region);
    if (mesh_cells.empty()) throw input_error("{}: the region has no cells", region.origin);
    for (const int mesh_cell : mesh_cells) {
      const int cell = cell_of[mesh_cell];
      if (cell < 0)
        throw input_error("{}: some of these cells are not in solid.region", region.origin);
      if (result[cell] >= 0) {
        throw input_error(
            "{}: the cell at {} is also in solid.material[{}].region; give each region one "
            "material",
            region.origin, describe(centre_of(wall, cell), wall.dim), result[cell]);
      }
      result[cell] = index;
    }
  }
  const auto bare = std::find(result.begin(), result.end(), -1);
  if (bare == result.end() || solid.missing_key.empty()) return result;
  throw input_error(
      "{}: {} cells have no material, the first at {}; add a [[solid.material]] for their region, "
      "or give solid.{}",
      solid.region.origin, std::count(bare, result.end(), -1),
      describe(centre_of(wall, static_cast<int>(bare - result.begin())), wall.dim),
      solid.missing_key);
}

std::vector<PointMaterial> materials_at_points(const SolidSpec& solid, const MaterialSpec& material,
                                               const Region& wall, const std::vector<int>& cells) {
  if (material.numbers.empty()) return {{material.moduli, solid.density, solid.spring}};
  if (!varies_in_space(material)) return {material_at(material, {}, 0)};
  for (const auto& entry : material.numbers) entry.second.value.require_dimension(wall.dim);
  const std::vector<RulePoint> rule = point_rule(wall.dim);
  std::vector<PointMaterial> points;
  for (const int cell : cells) {
    const NodePoints nodes = wall.node_points(cell);
    for (const RulePoint& where : rule)
      points.push_back(
          material_at(material, curved_point_at(wall.dim, nodes, where.coordinates), wall.dim));
  }
  return points;
}

bool has_large_bulk(const CellBlock& block) {
  return std::any_of(block.points.begin(), block.points.end(), [](const PointMaterial& point) {
    return point.moduli.is_nearly_incompressible();
  });
}

bool has_plain_material(const std::vector<CellBlock>& blocks) {
  if (blocks.size() > 1 || blocks.front().points.size() > 1) return false;
  const Moduli& moduli = blocks.front().points.front().moduli;
  return moduli.c11 == 0 && moduli.k2 == 0;
}

}  // namespace

WallModel::WallModel(const CaseSpec& spec, const Mesh& mesh, const Domain& domain,
                     const Conditions& conditions) {
  const SolidSpec& solid = spec.solid;
  const Region& wall = domain.regions.solid;
  const auto material_of = [&](int index) -> const MaterialSpec& {
    return index < 0 ? solid.material : solid.materials[index];
  };
  std::map<int, std::vector<int>> cells;
  const std::vector<int> indices = material_of_cells(solid, mesh, wall);
  for (int cell = 0; cell < wall.cell_count(); ++cell) cells[indices[cell]].push_back(cell);
  for (const auto& [index, own] : cells) {
    materials.push_back(index);
    blocks.push_back(
        {own, material_of(index).law, materials_at_points(solid, material_of(index), wall, own)});
  }
  lining = lining_of(spec, wall, conditions);

  is_nearly_incompressible = std::any_of(blocks.begin(), blocks.end(), has_large_bulk);
  is_plain = has_plain_material(blocks) && !is_nearly_incompressible && !solid.imaged_pressure;
  if (is_plain) {
    const auto& [moduli, density, spring] = blocks.front().points.front();
    typical = {density, spring, moduli.shear, moduli.lame_lambda};
    return;
  }
  const double slenderness =
      domain.is_coupled() ? lumen_radius(domain) / wall_thickness(domain) : 0;
  typical = typical_wall(wall, blocks, slenderness * solid.imaged_pressure.value_or(0));

  FiberAxes axes(spec, wall, conditions, lining);
  for (int k = 0; k < length(blocks); ++k) {
    if (!numbers_of_law(blocks[k].law).has_fibers) continue;
    axes.orient(material_of(materials[k]), blocks[k]);
    axes.sample(material_of(materials[k]), blocks[k], directions);
  }
}

bool WallModel::is_linear() const {
  return std::all_of(blocks.begin(), blocks.end(), [](const CellBlock& block) {
    return Material{block.law, {}}.is_linear();
  });
}

}  // namespace thetafsi
