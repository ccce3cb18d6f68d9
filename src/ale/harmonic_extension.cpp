#include "ale/harmonic_extension.hpp"

#include "ale/layer_bending.hpp"
#include "ale/rim_drag.hpp"
#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// Of coupling.tolerance. Any mesh gives a right answer, so this only has to keep it smooth.
constexpr double negligible_residual = 0.01;

std::vector<double> mesh_stiffness(const Region& region, const Region& whole) {
  const double mean = whole.volume() / whole.cell_count();
  std::vector<double> stiffness(region.cell_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    stiffness[cell] = mean / region.geometry(cell).volume;
  }
  return stiffness;
}

HostMatrix linear_embedding(const Region& region) {
  CompressedRows rows;
  rows.columns = region.vertex_count();
  for (const auto& [a, b] : region.parents) {
    SparseRow row{{a, 0.5}};
    row[b] += 0.5;
    rows.append(row);
  }
  return for_each_component(to_host_matrix(rows), region.dim);
}

HostMatrix from_interface(const Domain& domain) {
  const CompressedRows rows =
      rows_to_nodes(domain.interface_nodes.fluid, domain.regions.fluid.node_count());
  return for_each_component(to_host_matrix(rows), domain.dim());
}

HostMatrix vertex_values(const Region& region) {
  CompressedRows rows;
  rows.columns = region.node_count();
  for (const int node : region.node_of_vertex) rows.append(SparseRow{{node, 1}});
  return for_each_component(to_host_matrix(rows), region.dim);
}

}  // namespace

HarmonicExtension::HarmonicExtension(const Problem& problem)
    : dim_(problem.domain.dim()),
      tolerance_(negligible_residual * problem.spec.coupling.tolerance),
      vertex_nodes_("HarmonicExtension::vertex_nodes", problem.domain.regions.fluid.node_of_vertex),
      embedding_(to_device<double>("HarmonicExtension::embedding",
                                   linear_embedding(problem.domain.regions.fluid))) {
  const Region& fluid = problem.domain.regions.fluid;
  const RegionSplit& split = problem.split.regions.fluid;
  const Problem& whole = problem.whole();
  NodeProjectors constraints =
      mesh_projectors(whole.domain, whole.conditions.fluid, whole.spec.boundaries);
  if (split.nodes.is_split()) constraints = constraints.renumbered(split.nodes.entries_by_id());
  const std::vector<double> stiffness = mesh_stiffness(fluid, whole.domain.regions.fluid);
  const LayerBending all_layers(whole.domain.regions.fluid);
  const LayerBending layers(all_layers, fluid, split);
  HostMatrix from_wall = rim_drag(whole, all_layers.in_thin_cell());
  imports_ = {problem.split.interface, from_wall, split.vectors};
  from_wall = imports_.rows_from(from_wall, split.vectors);
  onto_interface_ = {"HarmonicExtension::onto_interface",
                     imports_.rows_from(from_interface(whole.domain), split.vectors)};
  vertices_.emplace(problem, assemble_laplacian(fluid, stiffness, {}), split.vertices,
                    at_vertices(fluid, constraints), vertex_values(fluid) * from_wall,
                    LaplaceSolver::Reach::whole_region);
  if (all_layers.midpoints().empty()) return;

  const HostMatrix bends = for_each_component(layers.bends(), dim_);
  const auto [laplacian, from_flat_cells] = layers.laplacian(stiffness);
  bends_.emplace(problem, laplacian, layers.sharing(),
                 constraints.renumbered(layers.edge_of_node()), bends * from_wall,
                 LaplaceSolver::Reach::along_wall);
  midpoints_ = {"HarmonicExtension::midpoints", layers.midpoints()};
  bends_of_field_ = to_device<double>("HarmonicExtension::bends", bends);
  from_flat_cells_ = {"HarmonicExtension::flat_cells", for_each_component(from_flat_cells, dim_)};
}

void HarmonicExtension::extend(Input<double> on_interface, double reduction, Span<double> field) {
  on_interface = imports_.read(on_interface);
  gather_nodes<double>(dim_, vertex_nodes_, field, vertices_->unknowns());
  if (bends_) bends_of_field_.apply(field, bends_->unknowns());

  const Deferred negligible = tolerance_ * vertices_->impose(on_interface);
  vertices_->solve(reduction, negligible);
  embedding_.apply(vertices_->unknowns(), field);
  if (bends_) {
    fill(bends_->right_side(), 0);
    from_flat_cells_.add(-1, vertices_->unknowns(), bends_->right_side());
    bends_->sharing().sum(bends_->right_side());
    bends_->impose(on_interface);
    bends_->solve(reduction, negligible);
    scatter_nodes<double>(dim_, midpoints_, 1, bends_->unknowns(), 1, field);
  }
  onto_interface_.apply(on_interface, field);
}

}  // namespace thetafsi
