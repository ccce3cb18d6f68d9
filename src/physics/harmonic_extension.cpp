#include "physics/harmonic_extension.hpp"

#include "kernels/vector.hpp"
#include "linalg/factorization.hpp"
#include "linalg/multigrid.hpp"
#include "physics/assembly.hpp"
#include "physics/preconditioners.hpp"

namespace thetafsi {
namespace {

/// Of coupling.tolerance. Any mesh gives a right answer, so this only has to keep it smooth.
constexpr double negligible_residual = 0.01;

HostMatrix for_each_component(const HostMatrix& scalar, int dim) {
  CompressedRows rows;
  rows.columns = dim * static_cast<int>(scalar.cols());
  for (int row = 0; row < dim * scalar.rows(); ++row) {
    std::vector<std::pair<int, double>> entries;
    for (HostMatrix::InnerIterator entry(scalar, row / dim); entry; ++entry) {
      entries.emplace_back(dim * entry.index() + row % dim, entry.value());
    }
    rows.append(entries);
  }
  return to_host_matrix(rows);
}

HostMatrix stiffened_laplacian(const Region& region) {
  const double mean = region.volume() / region.cell_count();
  std::vector<double> weights(region.cell_count());
  for (int cell = 0; cell < region.cell_count(); ++cell)
    weights[cell] = mean / region.geometry(cell).volume;
  return for_each_component(assemble_laplacian(region, weights, {}), region.dim);
}

HostMatrix linear_embedding(const Region& region) {
  CompressedRows rows;
  rows.columns = region.vertex_count();
  for (const auto& [a, b] : region.parents) {
    std::map<int, double> row{{a, 0.5}};
    row[b] += 0.5;
    rows.append(row);
  }
  return for_each_component(to_host_matrix(rows), region.dim);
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
    : HarmonicExtension(problem,
                        at_vertices(problem.domain.regions.fluid,
                                    mesh_projectors(problem.domain, problem.conditions.fluid,
                                                    problem.spec.boundaries)),
                        stiffened_laplacian(problem.domain.regions.fluid)) {}

HarmonicExtension::HarmonicExtension(const Problem& problem, const NodeProjectors& projectors,
                                     const HostMatrix& matrix)
    : dim_(problem.domain.dim()),
      tolerance_(negligible_residual * problem.spec.coupling.tolerance),
      interface_nodes_("HarmonicExtension::interface_nodes", problem.domain.interface_nodes.fluid),
      vertex_nodes_("HarmonicExtension::vertex_nodes", problem.domain.regions.fluid.node_of_vertex),
      matrix_(to_device<double>("HarmonicExtension::matrix", matrix)),
      narrow_matrix_(to_device<float>("HarmonicExtension::matrix", matrix)),
      embedding_(to_device<double>("HarmonicExtension::embedding",
                                   linear_embedding(problem.domain.regions.fluid))),
      projection_(projectors),
      narrow_projection_(projectors),
      x_("HarmonicExtension::unknowns", matrix.rows()),
      zero_("HarmonicExtension::zero", matrix.rows()),
      solver_("mesh", *this, x_, std::make_unique<ConjugateGradients>(x_.size()),
              problem.spec.solver.max_iterations, false) {
  const HostMatrix regular = constrained(matrix, projectors);
  inverse_ = factorizes(problem)
                 ? factorize(regular)
                 : algebraic_multigrid(regular, translations(projectors, x_.size()));
  Eigen::VectorXd entries = matrix.diagonal();
  diagonal_ = {"HarmonicExtension::diagonal", std::vector(entries.begin(), entries.end())};
  entries = entries.cwiseInverse();
  inverse_diagonal_ = {"HarmonicExtension::inverse_diagonal",
                       std::vector(entries.begin(), entries.end())};
}

void HarmonicExtension::multiply(Input<double> x, Span<double> y) const {
  matrix_.apply(x, y);
  projection_.apply(y);
}

void HarmonicExtension::multiply(Input<float> x, Span<float> y) const {
  narrow_matrix_.apply(x, y);
  narrow_projection_.apply(y);
}

void HarmonicExtension::extend(Input<double> on_interface, double reduction, Span<double> field) {
  scatter_nodes(dim_, interface_nodes_, 1, on_interface, 0, field);
  gather_nodes<double>(dim_, vertex_nodes_, field, x_);
  solver_.restart(false);
  const double start = solver_.begin(zero_);
  solver_.reduce(std::max(reduction * start, tolerance_ * norm(diagonal_, x_)));
  embedding_.apply(x_, field);
  scatter_nodes(dim_, interface_nodes_, 1, on_interface, 0, field);
}

}  // namespace thetafsi
