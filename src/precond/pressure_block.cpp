#include "precond/pressure_block.hpp"

#include <Eigen/LU>
#include <numeric>

#include "boundary/mean_pressure_constraint.hpp"
#include "boundary/outlets.hpp"
#include "core/host_threads.hpp"
#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/frontal/frontal_inverse.hpp"
#include "linalg/multigrid.hpp"
#include "linalg/split_matrix.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// Of a cell's height. Iteration counts change little between a third and an eighth.
constexpr double layer_share = 0.2;

/// For each vertex. A vessel has about twenty times as many unknowns.
constexpr double most_laplacian_bytes = 1500;

/// How readily each face gives way to pressure: the inverse of the Robin coefficient plus the
/// inertia of the layer of fluid that moves with the face.
std::vector<double> face_admittances(const Problem& problem, const Form& form) {
  const Region& region = problem.domain.regions.fluid;
  std::vector<double> admittances(region.faces.size());
  for (int k = 0; k < length(region.faces); ++k) {
    if (problem.gives_way(k)) {
      admittances[k] = 1 / ((problem.boundary_at(Side::fluid, k) == nullptr ? form.robin : 0) +
                            form.mass * moving_layer(region, region.faces[k]));
    }
  }
  return admittances;
}

/// Conjugate gradients with the diagonal, to twelve digits of the residual.
Eigen::VectorXd solve_closely(const HostMatrix& matrix, Eigen::VectorXd residual) {
  const Eigen::VectorXd scales = diagonal_of(matrix).cwiseInverse();
  const double goal = 1e-24 * residual.squaredNorm();
  Eigen::VectorXd x = Eigen::VectorXd::Zero(residual.size());
  Eigen::VectorXd direction = x;
  Eigen::VectorXd image = x;
  double last = 1;
  for (long k = 0; k < 2 * x.size() && residual.squaredNorm() > goal; ++k) {
    const double energy = residual.dot(scales.cwiseProduct(residual));
    direction = scales.cwiseProduct(residual) + energy / std::exchange(last, energy) * direction;
    in_ranges(length(x), 4 * rows_per_task, [&](int begin, int end) {
      for (int row = begin; row < end; ++row) image[row] = matrix.row(row).dot(direction);
    });
    const double step = energy / direction.dot(image);
    x += step * direction;
    residual -= step * image;
  }
  return x;
}

}  // namespace

double moving_layer(const Region& fluid, const Region::Face& face) {
  return layer_share *
         (fluid.dim * fluid.geometry(face.cell).volume / norm(fluid.area_vector(face)));
}

Preconditioner laplacian_inverse(const HostMatrix& laplacian, double most_bytes,
                                 const Sharing& sharing) {
  if (most_bytes > 0) {
    if (LinearMap factors = frontal_inverse(laplacian, 1, most_bytes * double(laplacian.rows()),
                                            FactorPrecision::sixteen_bits, sharing))
      return {std::move(factors), {}, "Cholesky factor"};
  }
  SmoothModes constants{std::vector<int>(laplacian.rows() + 1),
                        Eigen::MatrixXd::Ones(laplacian.rows(), 1)};
  std::iota(constants.node_starts.begin(), constants.node_starts.end(), 0);
  return {algebraic_multigrid(laplacian, constants, sharing), {}, "algebraic multigrid"};
}

PressureBlock::PressureBlock(const Problem& problem, const Form& form)
    : problem_(problem),
      vertices_(problem.split.regions.fluid.vertices),
      mass_(form.mass),
      admittances_(face_admittances(problem, form)) {
  const Region& region = problem.domain.regions.fluid;
  laplacian_ =
      assemble_laplacian(region, std::vector(region.cell_count(), 1 / form.mass), admittances_);
  const std::vector<double> shifts = MeanPressureConstraint::laplacian_shifts(problem, form);
  const std::vector<double> volumes = volume_integral_row(region);
  for (int k = 0; k < length(volumes); ++k) laplacian_.coeffRef(k, k) += shifts[k] * volumes[k];
  for (const double volume : vertices_.summed(volumes))
    viscous_inverse_.push_back(2 * form.shear / volume);
}

std::vector<double> PressureBlock::diagonal() const {
  std::vector<double> result = summed_diagonal(laplacian_, vertices_);
  for (int k = 0; k < length(result); ++k) result[k] = 1 / (1 / result[k] + viscous_inverse_[k]);
  return result;
}

Eigen::MatrixXd PressureBlock::outlet_admittances() const {
  const std::vector<int> outlets = Outlets::boundaries_of(problem_.spec);
  const Region& fluid = problem_.domain.regions.fluid;
  Eigen::MatrixXd g = Eigen::MatrixXd::Zero(laplacian_.rows(), length(outlets));
  for (int k = 0; k < length(outlets); ++k) {
    for (const int index : problem_.conditions.fluid.faces_of(outlets[k])) {
      const Region::Face& face = fluid.faces[index];
      const double share = admittances_[index] * norm(fluid.area_vector(face)) / fluid.dim;
      for (int a = 0; a < fluid.dim; ++a) g(fluid.vertex(face.nodes[a]), k) += share;
    }
  }
  return g;
}

HostMatrix PressureBlock::bordered_laplacian(const std::vector<double>& resistances) const {
  const Eigen::MatrixXd g = outlet_admittances();
  std::vector<Eigen::Triplet<double>> entries;
  auto size = static_cast<int>(laplacian_.rows());
  for (int k = 0; k < length(resistances); ++k) {
    if (resistances[k] <= 0) continue;
    for (int vertex = 0; vertex < g.rows(); ++vertex) {
      if (g(vertex, k) == 0) continue;
      entries.emplace_back(vertex, size, -g(vertex, k));
      entries.emplace_back(size, vertex, -g(vertex, k));
    }
    entries.emplace_back(size, size,
                         g.col(k).sum() + (vertices_.ranks().is_first() ? 1 / resistances[k] : 0));
    ++size;
  }
  HostMatrix border(size, size);
  border.setFromTriplets(entries.begin(), entries.end());
  HostMatrix padded = laplacian_;
  padded.conservativeResize(size, size);
  return padded + border;
}

Sharing PressureBlock::bordered_sharing(const Problem& problem, const HostMatrix& bordered) {
  std::vector<int> outlets(bordered.rows() - problem.domain.regions.fluid.vertex_count());
  std::iota(outlets.begin(), outlets.end(), 0);
  return problem.split.regions.fluid.vertices.followed_by(
      {problem.split.ranks, outlets, length(outlets)});
}

// A resistance puts the pressure R Q behind its face, which turns L into L - g g' / (1/R + sum g),
// where g is the face's admittance by vertex. Woodbury's identity needs L^-1 g to many digits here.
LinearMap PressureBlock::with_outlets(LinearMap inverse,
                                      const std::vector<double>& resistances) const {
  if (resistances.empty()) return inverse;
  const Ranks& ranks = vertices_.ranks();
  Eigen::MatrixXd g = outlet_admittances();
  for (int k = 0; k < g.cols(); ++k) vertices_.sum(g.col(k).data(), 1);
  g = whole_columns(g, vertices_);
  const HostMatrix laplacian = whole_matrix(laplacian_, vertices_, Known::on_all);
  Eigen::MatrixXd z = Eigen::MatrixXd::Zero(g.rows(), g.cols());
  in_parallel(length(resistances), [&](int k) {
    if (k % ranks.count() == ranks.rank()) z.col(k) = solve_closely(laplacian, g.col(k));
  });
  ranks.sum_each(z.data(), z.size());
  const auto r = Eigen::VectorXd::Map(resistances.data(), g.cols()).asDiagonal();
  Eigen::MatrixXd capacitance = -g.transpose() * z;
  capacitance.diagonal() += g.colwise().sum();
  capacitance = r * capacitance;
  capacitance.diagonal().array() += 1;
  if (vertices_.is_split()) z = z(vertices_.ids(), Eigen::all).eval();
  return with_correction(std::move(inverse), z.cast<float>(), capacitance.inverse() * r, ranks);
}

Preconditioner PressureBlock::negative_inverse(const std::vector<double>& resistances,
                                               const PressureConvection& convection) const {
  const Preconditioner of_laplacian = laplacian_inverse(
      laplacian_, problem_.spec.solver.may_factorize() ? most_laplacian_bytes : 0, vertices_);
  LinearMap cycle = with_outlets(of_laplacian.apply, resistances);
  if (convection.carry) {
    cycle = [cycle, convection, mass = mass_,
             carried = Array<float>("PressureBlock::carried", laplacian_.rows())](Input<float> r,
                                                                                  Span<float> z) {
      convection.carry(r, carried);
      combine(1, r, 1 / mass, carried, carried);
      cycle(carried, z);
    };
  }
  cycle = for_summed(cycle, vertices_);
  const LinearMap inverse = [cycle, local = convection.local,
                             viscous =
                                 Array<float>("PressureBlock::viscous_inverse", viscous_inverse_)](
                                Input<float> r, Span<float> z) {
    cycle(r, z);
    if (!local.empty()) multiply_add<float>(1, local, r, 1, z, z);
    multiply_add(-1, viscous, r, -1, z, z);
  };
  return {inverse, diagonal(), of_laplacian.description};
}

}  // namespace thetafsi
