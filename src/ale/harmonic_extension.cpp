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

std::vector<double> mesh_stiffness(const Region& region) {
  const double mean = region.volume() / region.cell_count();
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
      interface_nodes_("HarmonicExtension::interface_nodes", problem.domain.interface_nodes.fluid),
      vertex_nodes_("HarmonicExtension::vertex_nodes", problem.domain.regions.fluid.node_of_vertex),
      embedding_(to_device<double>("HarmonicExtension::embedding",
                                   linear_embedding(problem.domain.regions.fluid))) {
  const Region& fluid = problem.domain.regions.fluid;
  const NodeProjectors constraints =
      mesh_projectors(problem.domain, problem.conditions.fluid, problem.spec.boundaries);
  const std::vector<double> stiffness = mesh_stiffness(fluid);
  const LayerBending layers(fluid);
  const HostMatrix from_wall = rim_drag(problem, layers.in_thin_cell());
  vertices_.emplace(problem, assemble_laplacian(fluid, stiffness, {}),
                    at_vertices(fluid, constraints), vertex_values(fluid) * from_wall,
                    LaplaceSolver::Reach::whole_region);
  if (layers.midpoints().empty()) return;

  const HostMatrix bends = for_each_component(layers.bends(), dim_);
  const auto [laplacian, from_flat_cells] = layers.laplacian(stiffness);
  bends_.emplace(problem, laplacian, constraints.renumbered(layers.edge_of_node()),
                 bends * from_wall, LaplaceSolver::Reach::along_wall);
  midpoints_ = {"HarmonicExtension::midpoints", layers.midpoints()};
  bends_of_field_ = to_device<double>("HarmonicExtension::bends", bends);
  from_flat_cells_ = {"HarmonicExtension::flat_cells", for_each_component(from_flat_cells, dim_)};
}

void HarmonicExtension::extend(Input<double> on_interface, double reduction, Span<double> field) {
  gather_nodes<double>(dim_, vertex_nodes_, field, vertices_->unknowns());
  if (bends_) bends_of_field_.apply(field, bends_->unknowns());

  const double negligible = tolerance_ * vertices_->impose(on_interface);
  vertices_->solve(reduction, negligible);
  embedding_.apply(vertices_->unknowns(), field);
  if (bends_) {
    fill(bends_->right_side(), 0);
    from_flat_cells_.add(-1, vertices_->unknowns(), bends_->right_side());
    bends_->impose(on_interface);
    bends_->solve(reduction, negligible);
    scatter_nodes<double>(dim_, midpoints_, 1, bends_->unknowns(), 1, field);
  }
  scatter_nodes(dim_, interface_nodes_, 1, on_interface, 0, field);
}

}  // namespace thetafsi
