#include "simulation/memory_estimate.hpp"

#include "field/forms.hpp"
#include "precond/added_mass.hpp"
#include "precond/preconditioners.hpp"
#include "precond/wall_factors.hpp"

namespace thetafsi {
namespace {

/// The shared libraries, with Gmsh's.
constexpr double base_mb = 70;

/// Every rank reads the whole mesh, and sets up the whole levels of multigrid.
double host_mb_of_rank(const Problem& problem, double bytes, int ranks) {
  constexpr double unsplit_bytes_per_unknown = 250;
  const double unsplit = ranks > 1 ? unsplit_bytes_per_unknown * problem.domain.unknowns() : 0;
  return base_mb + (unsplit + bytes / ranks) / (1 << 20U);
}

/// At any step that the run may take: long ones suit factors.
bool factorizes_wall(const Problem& problem) {
  const TimeSpec& time = problem.spec.time;
  const double step = time.adaptive ? time.max_step : time.step;
  return !problem.domain.regions.solid.empty() &&
         suits_wall_factors(problem, wall_form(problem.wall.typical, time.theta * step));
}

int curved_cell_count(const Problem& problem) {
  const auto& [fluid, solid] = problem.domain.regions;
  return length(fluid.curved_cells) + length(solid.curved_cells);
}

/// What the nonlinear models and adaptive steps add.
double nonlinear_bytes(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const auto& [fluid, solid] = problem.domain.regions;
  // The state at the quadrature points, and the cells' results.
  const double per_cell = problem.domain.dim() == 2 ? 800 : 2400;
  const bool is_factorized = suits_factorization(problem);
  double bytes = 0;
  if (!spec.fluid.is_linear()) {
    bytes += per_cell * fluid.cell_count() + (is_factorized ? 5000.0 : 750.0) * fluid.vector_size();
  }
  // The materials and the prestrain at each point, on both sides; and the vectors of GMRES.
  if (!problem.wall.is_plain)
    bytes += 2 * per_cell * solid.cell_count() + 250.0 * solid.vector_size();
  if (!problem.wall.is_linear() || !problem.wall.is_plain) {
    bytes += per_cell * solid.cell_count() + (is_factorized ? 1000.0 : 50.0) * solid.vector_size();
  }
  if (spec.time.adaptive) bytes += (is_factorized ? 3000.0 : 400.0) * problem.domain.unknowns();
  return bytes;
}

/// With the matrix that they are made from. Adaptive steps keep the factors of four sizes.
double wall_factor_bytes(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const Region& solid = problem.domain.regions.solid;
  if (suits_factorization(problem) || !factorizes_wall(problem)) return 0;
  // A renewal's matrix comes on top of all else, and factors in single precision are twice as
  // large.
  const double further =
      (problem.wall.is_plain ? 0 : 900) + (problem.wall.is_nearly_incompressible ? 400 : 0);
  return ((spec.time.adaptive ? 5000.0 : 2100.0) + further) * solid.vector_size();
}

/// The state at the quadrature points, the cells' results, and the vectors of GMRES.
double nonlinear_device_bytes(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const auto& [fluid, solid] = problem.domain.regions;
  const double per_cell = problem.domain.dim() == 2 ? 650 : 1900;
  double bytes = 0;
  if (!spec.fluid.is_linear()) bytes += per_cell * fluid.cell_count() + 400.0 * fluid.vector_size();
  if (spec.fluid.moving_domain) bytes += 330.0 * fluid.vector_size();
  if (!problem.wall.is_linear()) bytes += per_cell * solid.cell_count();
  if (!problem.wall.is_plain) bytes += per_cell * solid.cell_count() + 250.0 * solid.vector_size();
  return bytes;
}

/// The factors, or the matrix that stands in for them. Adaptive steps keep those of four sizes.
double assembled_wall_device_bytes(const Problem& problem) {
  const TimeSpec& time = problem.spec.time;
  if (!assembles_wall(problem)) return 0;
  const double size = problem.domain.regions.solid.vector_size();
  // The fill grows with the wall: it was measured from 19,000 to 240,000 unknowns.
  const double per_unknown =
      70 * std::pow(size, 0.22) * (problem.wall.is_nearly_incompressible ? 2 : 1);
  return (time.adaptive ? 4 : 1) * per_unknown * size;
}

/// Ordered pairs of P2 nodes that share a cell, by the smallest simplex that holds both.
double node_pairs(const Region& region) {
  const double vertices = region.vertex_count();
  const double edges = region.node_count() - vertices;
  const double cells = region.cell_count();
  if (region.dim == 2) return vertices + 7 * edges + 12 * cells;
  const double triangles = (4 * cells + length(region.faces)) / 2;
  return vertices + 7 * edges + 12 * triangles + 6 * cells;
}

}  // namespace

double expected_memory_mb(const Problem& problem, int ranks) {
  // Fitted to measured peaks.
  constexpr double matrix_free_bytes = 850;
  constexpr double factorized_bytes = 3800;
  constexpr double monolithic_bytes = 200;
  const double per_unknown =
      (suits_factorization(problem) ? factorized_bytes : matrix_free_bytes) +
      (problem.spec.coupling.scheme == Scheme::monolithic ? monolithic_bytes : 0);
  // Geometry and results in both precisions, and the table that they are made from.
  const double per_curved_cell = problem.domain.dim() == 2 ? 1200 : 4000;
  const double bytes = per_unknown * problem.domain.unknowns() +
                       per_curved_cell * curved_cell_count(problem) + nonlinear_bytes(problem) +
                       wall_factor_bytes(problem);
  return host_mb_of_rank(problem, bytes, ranks);
}

// Fitted to runs of the GPU loop on a CPU: the device holds the Views, and the host the rest.
GpuFootprint expected_gpu_footprint(const Problem& problem, int ranks) {
  const CaseSpec& spec = problem.spec;
  const bool is_plane = problem.domain.dim() == 2;
  const double unknowns = problem.domain.unknowns();
  const double per_unknown = (is_plane ? 530 : 730) + (spec.time.adaptive ? 250 : 0) +
                             (spec.coupling.scheme == Scheme::monolithic ? 200 : 0);
  const double curved_bytes = (is_plane ? 800.0 : 2500.0) * curved_cell_count(problem);
  const double device_bytes = per_unknown * unknowns + curved_bytes +
                              nonlinear_device_bytes(problem) +
                              assembled_wall_device_bytes(problem);

  // The wall's matrix, with the copies and the fronts of its factorisation.
  const double per_wall_unknown = is_plane ? 1000 : 2500;
  const double wall_bytes =
      assembles_wall(problem) ? per_wall_unknown * problem.domain.regions.solid.vector_size() : 0;
  const double host_bytes = 300 * unknowns + curved_bytes / 2 + wall_bytes;
  return {device_bytes / ranks / (1 << 20U), host_mb_of_rank(problem, host_bytes, ranks)};
}

bool assembles_wall(const Problem& problem) {
  return !problem.wall.is_plain || factorizes_wall(problem);
}

double wall_matrix_entries(const Problem& problem) {
  const auto& [fluid, solid] = problem.domain.regions;
  const double of_wall = solid.dim * solid.dim * node_pairs(solid);
  if (!uses_added_mass(problem)) return of_wall;
  const double of_laplacian = 2.0 * fluid.node_count() - fluid.vertex_count();
  // A face's 3 pressures meet its 18 velocities, on both sides of the diagonal.
  return of_wall + of_laplacian + 2.0 * 3 * 18 * problem.domain.interface.face_count();
}

bool has_large_factors(const Problem& problem, bool on_gpu) {
  return (!on_gpu && suits_factorization(problem)) || factorizes_wall(problem);
}

}  // namespace thetafsi
