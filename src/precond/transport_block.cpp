#include "precond/transport_block.hpp"

#include "fem/assembly.hpp"
#include "mesh/cell_tables.hpp"
#include "precond/vertex_transport.hpp"
#include "problem/conditions.hpp"

namespace thetafsi {
namespace {

/// The Schwarz method's eigenvalues reach about 2, with imaginary parts of up to 1.
constexpr double schwarz_damping = 0.85;

std::vector<bool> held_nodes(const NodeProjectors& projectors, int count) {
  std::vector<bool> is_held(count);
  for (int k = projectors.sliding; k < length(projectors.nodes); ++k)
    is_held[projectors.nodes[k]] = true;
  return is_held;
}

FaceEntries face_entries(const Problem& problem, double robin, const ComponentMatrix& target) {
  const Region& region = problem.domain.regions.fluid;
  std::vector<double> robins(region.faces.size());
  std::vector<double> openings(region.faces.size());
  std::vector<Point> areas(region.node_count());
  for (int k = 0; k < length(region.faces); ++k) {
    const Region::Face& face = region.faces[k];
    if (face.on_interface) robins[k] = robin;
    if (face.on_interface || !problem.gives_way(k)) continue;
    openings[k] = 1;
    for (int n = 0; n < region.face_node_count(); ++n)
      areas[face.nodes[n]] = areas[face.nodes[n]] + region.area_vector(face);
  }
  std::vector<double> normals;
  for (const Point& area : areas) {
    for (int i = 0; i < region.dim; ++i) normals.push_back(area[i] == 0 ? 0 : area[i] / norm(area));
  }
  return {target, rows_of(assemble_scalar_face_mass(region, robins)),
          rows_of(assemble_scalar_face_mass(region, openings)), normals};
}

TransportMatrices coarse_matrices(const Problem& problem, double robin) {
  const Region& region = problem.domain.regions.fluid;
  TransportMatrices matrices = vertex_transport(
      region, problem.spec.fluid.viscosity,
      held_nodes(at_vertices(region, problem.conditions.fluid.projectors), region.vertex_count()));
  for (const Region::Face& face : region.faces) {
    const double share = robin * norm(region.area_vector(face)) / region.dim;
    for (int a = 0; face.on_interface && a < region.dim; ++a) {
      const int vertex = region.vertex(face.nodes[a]);
      matrices.diffusion.coeffRef(vertex, vertex) += share;
    }
  }
  return matrices;
}

SchwarzMatrix schwarz_matrix(const Problem& problem, const CellBatches& cells) {
  const Region& region = problem.domain.regions.fluid;
  std::vector<double> cell_counts(region.node_count());
  for (const int node : region.cell_nodes) ++cell_counts[node];
  return {cells, region.cell_nodes,
          held_nodes(problem.conditions.fluid.projectors, region.node_count()),
          problem.split.regions.fluid.nodes.summed(std::move(cell_counts))};
}

/// Only an entry between two shared nodes can be shared.
Sharing sharing_of_entries(const ComponentMatrix& matrix, const Sharing& nodes) {
  if (!nodes.is_split()) return {};
  const std::vector<bool> is_shared = nodes.shared_entries();
  const std::vector<int> starts = download(matrix.starts());
  const std::vector<int> columns = download(matrix.indices());
  std::vector<int> entries;
  std::vector<long> keys;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int k = starts[row]; k < starts[row + 1] && is_shared[row]; ++k) {
      const bool is_padding = k > starts[row] && columns[k] == columns[k - 1];
      if (is_padding || !is_shared[columns[k]]) continue;
      entries.push_back(k);
      keys.push_back(long{nodes.id(row)} * nodes.total() + nodes.id(columns[k]));
    }
  }
  return Sharing::by_keys(nodes.ranks(), length(columns), entries, keys);
}

DegreeTransfer degree_transfer(const Region& region) {
  return {region.dim, region.vertex_count(), region.parents};
}

}  // namespace

TransportBlock::TransportBlock(const Problem& problem, double robin, const CellBatches& cells,
                               CellEntries cell_entries)
    : cell_entries_(std::move(cell_entries)),
      fine_(schwarz_matrix(problem, cells)),
      vectors_(problem.split.regions.fluid.vectors),
      entries_(sharing_of_entries(fine_.matrix(), problem.split.regions.fluid.nodes)),
      faces_(face_entries(problem, robin, fine_.matrix())),
      transfer_(degree_transfer(problem.domain.regions.fluid)),
      coarse_(coarse_matrices(problem.whole(), robin),
              Demand(problem.split.regions.fluid.vertices)),
      projection_(problem.conditions.fluid.projectors),
      coarse_projection_(
          at_vertices(problem.domain.regions.fluid, problem.conditions.fluid.projectors)),
      residual_("TransportBlock::residual", cells.vector_size()),
      coarse_b_("TransportBlock::coarse_b",
                long{cells.dim()} * problem.domain.regions.fluid.vertex_count()),
      coarse_x_("TransportBlock::coarse_x", coarse_b_.size()) {}

void TransportBlock::follow(double mass, Input<float> momentum, Input<float> vertex_momentum,
                            Input<float> thickening) const {
  cell_entries_(fine_.cell_entries());
  fine_.assemble();
  faces_.add(momentum);
  // A cell's block needs whole entries, and a product needs shares.
  entries_.sum(fine_.matrix().values());
  fine_.invert();
  entries_.share(fine_.matrix().values());
  coarse_.update(mass, vertex_momentum, thickening);
}

// The matrix leaves the held nodes out by itself.
Span<float> TransportBlock::residual(Input<float> b, Span<float> x) const {
  projection_.apply_to_sliding(x);
  fine_.matrix().apply(x, residual_, -1, b);
  vectors_.discount<float>(1, b, residual_);
  projection_.apply_to_sliding(residual_);
  return residual_;
}

void TransportBlock::operator()(Input<float> b, Span<float> x) const {
  fine_.inverse().apply(b, x, schwarz_damping);
  vectors_.sum(x);
  transfer_.restrict_to_vertices(residual(b, x), coarse_b_);
  coarse_projection_.apply(coarse_b_);
  coarse_(coarse_b_, coarse_x_);
  coarse_projection_.apply(coarse_x_);
  transfer_.add_prolonged(coarse_x_, x);
  const Span<float> left = residual(b, x);
  vectors_.sum(left);
  vectors_.share(x);
  fine_.inverse().apply(left, x, schwarz_damping, x);
  vectors_.sum(x);
  projection_.apply(x);
}

}  // namespace thetafsi
