// A rank's part of a Problem. All is cut from the whole, and nothing is laid anew, so it does not
// depend on where the cuts are.

#include <stdexcept>

#include "problem/partition.hpp"
#include "problem/problem.hpp"

namespace thetafsi {
namespace {

/// Gives ids new numbers in the order of their first use.
struct FirstUse {
  explicit FirstUse(int count) : numbers(count, -1) {}
  int number_of(int id) {
    if (numbers[id] < 0) {
      numbers[id] = length(ids);
      ids.push_back(id);
    }
    return numbers[id];
  }

  std::vector<int> numbers;
  std::vector<int> ids;
};

Region part_of_region(const Region& whole, const std::vector<int>& rank_of_cell, const Ranks& ranks,
                      RegionSplit& split) {
  Region part;
  part.dim = whole.dim;
  if (whole.empty()) return part;
  FirstUse cells(whole.cell_count());
  FirstUse nodes(whole.node_count());
  FirstUse vertices(whole.vertex_count());
  for (int cell = 0; cell < whole.cell_count(); ++cell) {
    if (rank_of_cell[cell] != ranks.rank()) continue;
    const int number = cells.number_of(cell);
    if (whole.is_curved(cell)) part.curved_cells.push_back(number);
    for (int n = 0; n < simplex::nodes(whole.dim); ++n)
      part.cell_nodes.push_back(nodes.number_of(whole.nodes_of(cell)[n]));
  }
  // A cell's vertices come before its edges.
  for (const int node : nodes.ids) {
    const auto [a, b] = whole.parents[node];
    if (a == b) part.node_of_vertex.push_back(part.node_count());
    part.parents.push_back({vertices.number_of(a), vertices.number_of(b)});
    part.points.push_back(whole.points[node]);
  }
  for (int index = 0; index < length(whole.faces); ++index) {
    Region::Face face = whole.faces[index];
    face.cell = cells.numbers[face.cell];
    if (face.cell < 0) continue;
    for (int n = 0; n < whole.face_node_count(); ++n) face.nodes[n] = nodes.numbers[face.nodes[n]];
    part.faces.push_back(face);
    split.face_ids.push_back(index);
  }
  part.known_volume = part.volume();
  split.cells = {ranks, cells.ids, whole.cell_count()};
  split.nodes = {ranks, nodes.ids, whole.node_count()};
  split.vertices = {ranks, vertices.ids, whole.vertex_count()};
  split.unknowns = split.vectors = split.nodes.repeated(whole.dim);
  return part;
}

void cut_interface(const Domain& whole, const std::vector<int>& rank_of_fluid_cell, Domain& part,
                   Split& split) {
  part.has_both_sides = whole.has_both_sides;
  part.interface.dim = whole.dim();
  if (!whole.is_coupled()) return;
  const std::vector<BothSides<int>> cells = cells_at_interface(whole);
  const int per_face = whole.regions.fluid.face_node_count();
  FirstUse nodes(whole.interface.node_count);
  for (int face = 0; face < length(cells); ++face) {
    if (rank_of_fluid_cell[cells[face].fluid] != split.ranks.rank()) continue;
    for (int k = per_face * face; k < per_face * (face + 1); ++k)
      part.interface.face_nodes.push_back(nodes.number_of(whole.interface.face_nodes[k]));
    part.interface.face_areas.push_back(whole.interface.face_areas[face]);
  }
  part.interface.node_count = length(nodes.ids);
  for (const Side side : both_sides) {
    const std::vector<int> numbers = split.regions[side].nodes.entries_by_id();
    for (const int id : nodes.ids)
      part.interface_nodes[side].push_back(numbers[whole.interface_nodes[side][id]]);
  }
  split.interface =
      Sharing(split.ranks, nodes.ids, whole.interface.node_count).repeated(whole.dim());
}

Conditions part_of_conditions(const Conditions& whole, RegionSplit& split) {
  Conditions part;
  if (!split.nodes.is_split()) {
    split.prescribed.resize(whole.prescribed_nodes.size());
    return whole;
  }
  for (const int id : split.face_ids) part.boundary_of_face.push_back(whole.boundary_of_face[id]);
  for (const std::vector<int>& nodes : whole.prescribed_nodes) {
    const auto [own, sharing] = split.nodes.subset(nodes);
    part.prescribed_nodes.push_back(own);
    split.prescribed.push_back(sharing.repeated(whole.projectors.dim));
  }
  part.projectors = whole.projectors.renumbered(split.nodes.entries_by_id());
  return part;
}

WallModel part_of_wall(const WallModel& whole, const Split& split) {
  if (whole.blocks.empty()) return whole;
  WallModel part;
  part.materials = whole.materials;
  part.typical = whole.typical;
  part.is_plain = whole.is_plain;
  part.is_nearly_incompressible = whole.is_nearly_incompressible;
  part.lining = split.own_faces(Side::solid, whole.lining);
  for (int k = 0; k < 3; ++k)
    part.directions[k] = split.regions.solid.nodes.part_of(whole.directions[k]);
  const std::vector<int> numbers = split.regions.solid.cells.entries_by_id();
  for (const CellBlock& block : whole.blocks) {
    CellBlock& own = part.blocks.emplace_back(CellBlock{{}, block.law, {}});
    const long per_cell = block.points.size() == 1 ? 0 : length(block.points) / length(block.cells);
    if (per_cell == 0) own.points = block.points;
    for (int k = 0; k < length(block.cells); ++k) {
      if (numbers[block.cells[k]] < 0) continue;
      own.cells.push_back(numbers[block.cells[k]]);
      own.points.insert(own.points.end(), block.points.begin() + k * per_cell,
                        block.points.begin() + (k + 1) * per_cell);
    }
  }
  return part;
}

}  // namespace

Problem::Problem(const std::shared_ptr<const Problem>& whole_problem, const Ranks& ranks)
    : spec(whole_problem->spec),
      is_sealed(whole_problem->is_sealed),
      inlets(whole_problem->inlets),
      notes(whole_problem->notes),
      whole_(whole_problem),
      whole_unknowns_(whole_problem->unknowns()) {
  const Problem& all = *whole_problem;
  BothSides<std::vector<int>> rank_of_cell;
  ranks.on_first([&] { rank_of_cell = partition(all.domain, ranks.count()); });
  split.ranks = ranks;
  for (const Side side : both_sides) {
    ranks.broadcast(rank_of_cell[side]);
    domain.regions[side] =
        part_of_region(all.domain.regions[side], rank_of_cell[side], ranks, split.regions[side]);
    conditions[side] = part_of_conditions(all.conditions[side], split.regions[side]);
  }
  RegionSplit& fluid = split.regions.fluid;
  fluid.unknowns = fluid.vectors.followed_by(fluid.vertices);
  cut_interface(all.domain, rank_of_cell.fluid, domain, split);
  wall = part_of_wall(all.wall, split);
  fluid_parts.of_vertex = fluid.vertices.part_of(all.fluid_parts.of_vertex);
  fluid_parts.bounds = all.fluid_parts.bounds;
  fluid_parts.volumes = all.fluid_parts.volumes;
  for (auto& [boundary, inlet] : inlets) inlet.keep_part(fluid.prescribed[boundary]);
}

const Problem& Problem::whole() const {
  if (!split.ranks.are_several()) return *this;
  if (whole_.expired()) throw std::logic_error("the whole problem is gone after set-up");
  return *whole_.lock();
}

}  // namespace thetafsi
