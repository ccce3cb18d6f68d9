#include "heartbeat/lumped_vessel.hpp"

#include <Eigen/SparseCholesky>

#include "core/errors.hpp"
#include "fem/assembly.hpp"
#include "mesh/integrals.hpp"
#include "mesh/sizes.hpp"
#include "post/wall_surface.hpp"

namespace thetafsi {
namespace {

/// Solves -div(k grad p) = f on P1 fields, with p = 0 at the vertices `held`.
Eigen::MatrixXd solve_diffusion(const Region& fluid, const std::vector<double>& conductivities,
                                const std::set<int>& held, const Eigen::MatrixXd& sources) {
  constexpr double penalty = 1e12;
  Eigen::SparseMatrix<double> matrix = assemble_laplacian(fluid, conductivities, {});
  for (const int vertex : held) matrix.coeffRef(vertex, vertex) *= penalty;
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(matrix);
  if (factors.info() != Eigen::Success)
    throw solve_error("the reduced model of the vessel is singular; check the fluid's mesh");
  return factors.solve(sources);
}

Eigen::VectorXd vertex_volumes(const Region& fluid) {
  const std::vector<double> volumes = volume_integral_row(fluid);
  return Eigen::VectorXd::Map(volumes.data(), length(volumes));
}

/// The pressure drops of the flow u = -k grad p from the whole volume to each opening.
Eigen::MatrixXd drops_per_flow(const Region& fluid, const std::vector<Opening>& openings,
                               const std::vector<double>& conductivities) {
  const Eigen::VectorXd volumes = vertex_volumes(fluid);
  Eigen::MatrixXd sources = Eigen::MatrixXd::Zero(volumes.size(), length(openings));
  for (int k = 0; k < length(openings); ++k) {
    for (const int index : openings[k].faces) {
      const Region::Face& face = fluid.faces[index];
      for (int a = 0; a < fluid.dim; ++a)
        sources(fluid.vertex(face.nodes[a]), k) += conductivities[face.cell] * fluid.area(face);
    }
    sources.col(k) = sources.col(k) / sources.col(k).sum() - volumes / volumes.sum();
  }
  return sources.transpose() * solve_diffusion(fluid, conductivities, {0}, sources);
}

/// For each cell, w / mu with -laplace(w) = 1 and w = 0 on the wall. In a straight pipe of any
/// section, the flow with this conductivity is Poiseuille's. Empty if there is no wall.
std::vector<double> viscous_conductivities(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  std::set<int> wall;
  for (int index = 0; index < length(fluid.faces); ++index) {
    for (int a = 0; a < fluid.dim && is_wall(problem, index); ++a)
      wall.insert(fluid.vertex(fluid.faces[index].nodes[a]));
  }
  if (wall.empty()) return {};
  std::vector<double> result(fluid.cell_count(), 1);
  const Eigen::VectorXd w = solve_diffusion(fluid, result, wall, vertex_volumes(fluid));
  for (int cell = 0; cell < fluid.cell_count(); ++cell) {
    // A line through a parabola's ends misses this much of its mean.
    double mean = std::pow(cell_thickness(fluid, cell), 2) / 12;
    for (int a = 0; a <= fluid.dim; ++a)
      mean += std::max(0.0, w[fluid.vertex(fluid.nodes_of(cell)[a])]) / (fluid.dim + 1);
    result[cell] = mean / problem.spec.fluid.viscosity;
  }
  return result;
}

/// That of a thick tube in plane strain, with the vessel's mean radius, thickness and supports.
double wall_compliance(const Problem& problem) {
  const Domain& domain = problem.domain;
  if (!domain.is_coupled()) return 0;
  const TypicalWall& wall = problem.wall.typical;
  const double area = interface_area(domain);
  const double thickness = wall_thickness(domain);
  double springs = wall.spring * thickness;
  const Region& solid = domain.regions.solid;
  for (int index = 0; index < length(solid.faces); ++index) {
    if (const BoundarySpec* boundary = problem.boundary_at(Side::solid, index))
      springs += boundary->number("stiffness") * solid.area(solid.faces[index]) / area;
  }
  // A plane wall has no hoop stress.
  if (domain.dim() == 2 && springs > 0) return area / springs;
  const double inner = lumen_radius(domain);
  const double outer = inner + thickness;
  const double give =
      inner / (outer * outer - inner * inner) *
      (inner * inner / (wall.lame_lambda + wall.shear) + outer * outer / wall.shear);
  return area / (2 / give + springs);
}

}  // namespace

LumpedVessel lumped_vessel(const Problem& problem, const std::vector<Opening>& openings) {
  const Region& fluid = problem.domain.regions.fluid;
  const std::vector<double> inviscid(fluid.cell_count(), 1 / problem.spec.fluid.density);
  const std::vector<double> viscous = viscous_conductivities(problem);
  LumpedVessel vessel{wall_compliance(problem), drops_per_flow(fluid, openings, inviscid),
                      Eigen::MatrixXd::Zero(length(openings), length(openings))};
  if (!viscous.empty()) vessel.resistance = drops_per_flow(fluid, openings, viscous);
  return vessel;
}

}  // namespace thetafsi
