#include "precond/convection_block.hpp"

#include "boundary/outlets.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// From this mean share of convection in the diagonal, upwind multigrid is the better velocity
/// block.
constexpr double dominant_share = 0.2;

/// The lumped mass makes rough pressures too small. An excess costs GMRES less than a lack does.
constexpr double pressure_gain = 2;

using Piece = std::array<int, 4>;

/// A cell's simplices between its nodes: one at each corner, and the rest around the shortest
/// diagonal.
std::vector<Piece> pieces_of(const Region& region, int cell) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(cell);
  const auto between = [&](int a, int b) {
    return nodes[a == b ? a : simplex::midpoint(dim, a, b)];
  };
  std::vector<Piece> pieces(dim + 1);
  for (int a = 0; a <= dim; ++a) {
    for (int b = 0; b <= dim; ++b) pieces[a][b] = between(a, b);
  }
  if (dim == 2) {
    pieces.push_back({nodes[3], nodes[4], nodes[5], 0});
    return pieces;
  }
  std::array<std::array<int, 2>, 3> diagonals{{{between(0, 1), between(2, 3)},
                                               {between(0, 2), between(1, 3)},
                                               {between(0, 3), between(1, 2)}}};
  const auto size = [&](const auto& ends) {
    return norm(region.points[ends[0]] - region.points[ends[1]]);
  };
  std::sort(diagonals.begin(), diagonals.end(),
            [&](const auto& a, const auto& b) { return size(a) < size(b); });
  for (const int a : diagonals[1]) {
    for (const int b : diagonals[2]) pieces.push_back({diagonals[0][0], diagonals[0][1], a, b});
  }
  return pieces;
}

/// Sums linear elements. A held node keeps only its diagonal entries.
class TransportAssembly {
 public:
  TransportAssembly(int dim, std::vector<bool> is_held) : dim_(dim), is_held_(std::move(is_held)) {
    // Rows of most meshes fit; the others make room for themselves.
    const int size = length(is_held_);
    sums_.volumes = Eigen::VectorXd::Zero(size);
    sums_.diffusion.resize(size, size);
    sums_.slopes.resize(dim, sums_.diffusion);
    const Eigen::VectorXi room = Eigen::VectorXi::Constant(size, dim == 2 ? 12 : 32);
    sums_.diffusion.reserve(room);
    for (HostMatrix& slope : sums_.slopes) slope.reserve(room);
  }

  void add(const Piece& nodes, const CellGeometry& geometry, double diffusion) {
    const double volume = std::abs(geometry.volume);
    for (int a = 0; a <= dim_; ++a) {
      sums_.volumes[nodes[a]] += volume / (dim_ + 1);
      for (int b = 0; b <= dim_; ++b) {
        if (a != b && (is_held_[nodes[a]] || is_held_[nodes[b]])) continue;
        sums_.diffusion.coeffRef(nodes[a], nodes[b]) +=
            diffusion * volume * dot(geometry.gradients[a], geometry.gradients[b]);
        for (int i = 0; i < dim_; ++i) {
          sums_.slopes[i].coeffRef(nodes[a], nodes[b]) +=
              volume / (dim_ + 1) * geometry.gradients[b][i];
        }
      }
    }
  }

  TransportMatrices finish() {
    sums_.diffusion.makeCompressed();
    for (HostMatrix& slope : sums_.slopes) slope.makeCompressed();
    return std::move(sums_);
  }

 private:
  int dim_;
  std::vector<bool> is_held_;
  TransportMatrices sums_;
};

TransportMatrices transport_on_cells(const Region& region) {
  TransportAssembly assembly(region.dim, std::vector<bool>(region.vertex_count()));
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    Piece vertices{};
    for (int a = 0; a <= region.dim; ++a) vertices[a] = region.vertex(region.nodes_of(cell)[a]);
    assembly.add(vertices, region.geometry(cell), 0);
  }
  return assembly.finish();
}

TransportMatrices transport_on_pieces(const Problem& problem, double robin) {
  const Region& region = problem.domain.regions.fluid;
  const NodeProjectors& projectors = problem.conditions.fluid.projectors;
  std::vector<bool> is_held(region.node_count());
  for (int k = projectors.sliding; k < length(projectors.nodes); ++k)
    is_held[projectors.nodes[k]] = true;
  // On a curved cell the pieces could be flat, so the nodes are put between the vertices.
  const auto place = [&](int node) {
    const auto [a, b] = region.parents[node];
    return 0.5 *
           (region.points[region.node_of_vertex[a]] + region.points[region.node_of_vertex[b]]);
  };
  TransportAssembly assembly(region.dim, is_held);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    for (const Piece& piece : pieces_of(region, cell)) {
      Corners corners{};
      for (int a = 0; a <= region.dim; ++a) corners[a] = place(piece[a]);
      assembly.add(piece, cell_geometry(region.dim, corners), problem.spec.fluid.viscosity);
    }
  }
  TransportMatrices matrices = assembly.finish();
  for (const Region::Face& face : region.faces) {
    const double share = robin * norm(region.area_vector(face)) / region.face_node_count();
    for (int n = 0; face.on_interface && n < region.face_node_count(); ++n) {
      matrices.diffusion.coeffRef(face.nodes[n], face.nodes[n]) += share;
    }
  }
  return matrices;
}

std::vector<double> inverses_of(const Eigen::VectorXd& values) {
  const Eigen::VectorXd inverses = values.cwiseInverse();
  return {inverses.begin(), inverses.end()};
}

}  // namespace

ConvectionBlock::ConvectionBlock(const Problem& problem, double robin)
    : ConvectionBlock(problem, robin, transport_on_cells(problem.domain.regions.fluid)) {}

ConvectionBlock::ConvectionBlock(const Problem& problem, double robin,
                                 const TransportMatrices& on_cells)
    : problem_(problem),
      multigrid_(transport_on_pieces(problem, robin)),
      outlets_(
          Outlets::free_flux_rows(problem).leftCols(problem.domain.regions.fluid.vector_size())),
      projection_(problem.conditions.fluid.projectors),
      pressure_convection_(on_cells.on_device()),
      inverse_volumes_("ConvectionBlock::inverse_volumes", inverses_of(on_cells.volumes)),
      vertex_nodes_("ConvectionBlock::vertex_nodes", problem.domain.regions.fluid.node_of_vertex),
      momentum_("ConvectionBlock::momentum", problem.domain.regions.fluid.vector_size()),
      vertex_momentum_("ConvectionBlock::vertex_momentum",
                       on_cells.slopes.size() * vertex_nodes_.size()),
      pressure_("ConvectionBlock::pressure", vertex_nodes_.size()) {}

void ConvectionBlock::follow(Input<double> convective_velocity, double delta) {
  const double density = problem_.spec.fluid.density;
  narrow(density, convective_velocity, momentum_);
  gather_nodes<float>(problem_.domain.dim(), vertex_nodes_, momentum_, vertex_momentum_);
  pressure_convection_.update(0, 0, vertex_momentum_);
  multigrid_.update(density / delta, momentum_);
  dominates_ = multigrid_.convective_share() > dominant_share;
  if (!dominates_) return;
  outlets_.prepare([this](Input<float> b, Span<float> x) { solve_velocity(b, x); },
                   Outlets::resistances(problem_.spec, delta));
}

void ConvectionBlock::solve_velocity(Input<float> b, Span<float> x) const {
  multigrid_(b, x);
  projection_.apply(x);
}

LinearMap ConvectionBlock::velocity_inverse(const LinearMap& symmetric) const {
  return [this, symmetric](Input<float> b, Span<float> x) {
    if (!dominates_) return symmetric(b, x);
    solve_velocity(b, x);
    outlets_.correct(x);
  };
}

LinearMap ConvectionBlock::on_pressure() const {
  return [this](Input<float> integrals, Span<float> carried) {
    multiply_add<float>(pressure_gain, inverse_volumes_, integrals, 0, integrals, pressure_);
    pressure_convection_.apply(pressure_, carried);
  };
}

}  // namespace thetafsi
