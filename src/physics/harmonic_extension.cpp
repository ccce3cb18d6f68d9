#include "physics/harmonic_extension.hpp"

#include "kernels/transfer.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization.hpp"
#include "linalg/multigrid.hpp"
#include "mesh/integrals.hpp"
#include "physics/preconditioners.hpp"
#include "physics/rim_drag.hpp"

namespace thetafsi {
namespace {

/// Of coupling.tolerance. Any mesh gives a right answer, so this only has to keep it smooth.
constexpr double negligible_residual = 0.01;

/// The thin cells' midpoints have no coarse level of their own. The smoother must carry their
/// motion across the layers, so it reaches far down the spectrum.
constexpr int layer_smoothing_degree = 3;
constexpr double layer_smoothing_range = 20;

HostMatrix boundary_values(const Problem& problem, const ExtensionSpace& space,
                           const NodeProjectors& projectors) {
  const int dim = problem.domain.dim();
  const std::vector<int>& on_interface = problem.domain.interface_nodes.fluid;
  std::vector<int> place(problem.domain.regions.fluid.node_count(), -1);
  for (int k = 0; k < length(on_interface); ++k) place[on_interface[k]] = k;
  CompressedRows copies;
  copies.columns = length(on_interface);
  for (const int node : space.nodes()) {
    copies.append(place[node] < 0 ? SparseRow{} : SparseRow{{place[node], 1}});
  }
  const HostMatrix drag = rim_drag(problem, space);
  const HostMatrix free_part = matrix_of(projectors, dim * length(space.nodes())) * drag;
  return for_each_component(to_host_matrix(copies), dim) + HostMatrix(drag - free_part).pruned();
}

SmoothModes translations(const NodeProjectors& projectors, int size) {
  std::vector<int> starts;
  for (int row = 0; row <= size; row += projectors.dim) starts.push_back(row);
  const Eigen::MatrixXd values =
      Eigen::MatrixXd::Identity(projectors.dim, projectors.dim).replicate(size / projectors.dim, 1);
  return {starts, matrix_of(projectors, size) * values};
}

}  // namespace

HarmonicExtension::HarmonicExtension(const Problem& problem)
    : HarmonicExtension(problem, ExtensionSpace(problem.domain.regions.fluid)) {}

HarmonicExtension::HarmonicExtension(const Problem& problem, const ExtensionSpace& space)
    : HarmonicExtension(
          problem, space,
          mesh_projectors(problem.domain, problem.conditions.fluid, problem.spec.boundaries),
          space.laplacian()) {}

HarmonicExtension::HarmonicExtension(const Problem& problem, const ExtensionSpace& space,
                                     const NodeProjectors& on_nodes, const HostMatrix& laplacian)
    : dim_(problem.domain.dim()),
      tolerance_(negligible_residual * problem.spec.coupling.tolerance),
      interface_nodes_("HarmonicExtension::interface_nodes", problem.domain.interface_nodes.fluid),
      unknown_nodes_("HarmonicExtension::unknown_nodes", space.nodes()),
      matrix_(dim_, rows_of(laplacian)),
      embedding_(to_device<double>("HarmonicExtension::embedding",
                                   for_each_component(space.embedding(), dim_))),
      boundary_values_("HarmonicExtension::boundary_values",
                       boundary_values(problem, space, space.restricted(on_nodes))),
      projection_(space.restricted(on_nodes)),
      narrow_projection_(space.restricted(on_nodes)),
      x_("HarmonicExtension::unknowns", dim_ * laplacian.rows()),
      zero_("HarmonicExtension::zero", x_.size()),
      solver_("mesh", *this, x_, std::make_unique<ConjugateGradients>(x_.size()),
              problem.spec.solver.max_iterations, false) {
  std::vector<double> entries(x_.size());
  for (int k = 0; k < x_.size(); ++k) entries[k] = laplacian.coeff(k / dim_, k / dim_);
  inverse_ =
      factorizes(problem)
          ? factorize(constrained(for_each_component(laplacian, dim_), space.restricted(on_nodes)))
          : multigrid(problem.domain.regions.fluid, space, on_nodes, entries);
  diagonal_ = {"HarmonicExtension::diagonal", entries};
  for (double& entry : entries) entry = 1 / entry;
  inverse_diagonal_ = {"HarmonicExtension::inverse_diagonal", entries};
}

LinearMap HarmonicExtension::multigrid(const Region& fluid, const ExtensionSpace& space,
                                       const NodeProjectors& on_nodes,
                                       const std::vector<double>& diagonal) const {
  const NodeProjectors on_vertices = at_vertices(fluid, on_nodes);
  const int linear_size = dim_ * fluid.vertex_count();
  LinearMap linear_inverse = algebraic_multigrid(
      constrained(for_each_component(space.linear_laplacian(), dim_), on_vertices),
      translations(on_vertices, linear_size));
  if (space.is_linear()) return linear_inverse;

  std::vector<std::array<int, 2>> parents;
  for (const int node : space.nodes()) parents.push_back(fluid.parents[node]);
  const DegreeTransfer transfer(dim_, fluid.vertex_count(), parents);
  const Chebyshev smoother([this](Input<float> x, Span<float> y) { multiply(x, y); }, diagonal,
                           layer_smoothing_degree, layer_smoothing_range);
  return multigrid_cycle(
      smoother,
      {linear_size,
       [transfer, projection = Projection<float>(on_vertices)](Input<float> r, Span<float> b) {
         transfer.restrict_to_vertices(r, b);
         projection.apply(b);
       },
       linear_inverse,
       [transfer](Input<float> coarse, Span<float> x) { transfer.add_prolonged(coarse, x); }});
}

void HarmonicExtension::multiply(Input<double> x, Span<double> y) const {
  matrix_.apply<double>(x, y);
  projection_.apply(y);
}

void HarmonicExtension::multiply(Input<float> x, Span<float> y) const {
  matrix_.apply<float>(x, y);
  narrow_projection_.apply(y);
}

void HarmonicExtension::extend(Input<double> on_interface, double reduction, Span<double> field) {
  gather_nodes<double>(dim_, unknown_nodes_, field, x_);
  projection_.apply(x_);
  boundary_values_.add(1, on_interface, x_);
  solver_.restart(false);
  const double start = solver_.begin(zero_);
  solver_.reduce(std::max(reduction * start, tolerance_ * norm(diagonal_, x_)));
  embedding_.apply(x_, field);
  scatter_nodes(dim_, interface_nodes_, 1, on_interface, 0, field);
}

}  // namespace thetafsi
