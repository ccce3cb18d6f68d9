#include "precond/added_mass.hpp"

#include <limits>

#include "boundary/outlets.hpp"
#include "field/forms.hpp"
#include "mesh/integrals.hpp"
#include "precond/pressure_block.hpp"
#include "precond/wall_factors.hpp"

namespace thetafsi {
namespace {

/// The interface gives way so many times less than the wall does. That keeps L regular in a cavity
/// without an open end.
constexpr double closed_interface_ratio = 1e3;

HostMatrix closed_laplacian(const Problem& problem, double delta, double impedance) {
  const Form form =
      flow_form(problem.spec.fluid, delta) + Form::of_robin(closed_interface_ratio * impedance);
  return PressureBlock(problem, form).bordered_laplacian(Outlets::resistances(problem.spec, delta));
}

/// (q, v.n) on the interface, for the fluid's P1 functions q.
HostMatrix interface_flux(const Domain& domain, Eigen::Index rows) {
  const Region& fluid = domain.regions.fluid;
  const int dim = fluid.dim;
  std::vector<int> on_interface(fluid.node_count());
  for (int k = 0; k < domain.interface.node_count; ++k)
    on_interface[domain.interface_nodes.fluid[k]] = k;
  std::vector<Eigen::Triplet<double>> entries;
  for (const Region::Face& face : fluid.faces) {
    if (!face.on_interface) continue;
    const std::vector<FacePoint> points = face_points(fluid, face);
    for (int a = 0; a < dim; ++a) {
      for (int k = 0; k < dim * fluid.face_node_count(); ++k) {
        double sum = 0;
        for (const FacePoint& point : points)
          sum += point.weight * point.at[a] * point.shapes[k / dim] * point.normal[k % dim];
        entries.emplace_back(fluid.vertex(face.nodes[a]),
                             dim * on_interface[face.nodes[k / dim]] + k % dim, sum);
      }
    }
  }
  HostMatrix flux(rows, long{dim} * domain.interface.node_count);
  flux.setFromTriplets(entries.begin(), entries.end());
  return flux;
}

double mean_moving_layer(const Region& fluid) {
  double area = 0;
  double volume = 0;
  for (const Region::Face& face : fluid.faces) {
    const double size = face.on_interface ? norm(fluid.area_vector(face)) : 0;
    area += size;
    volume += size * moving_layer(fluid, face);
  }
  return volume / area;
}

}  // namespace

bool uses_added_mass(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const CouplingSpec& coupling = spec.coupling;
  return problem.domain.is_coupled() && problem.domain.dim() == 3 &&
         coupling.scheme == Scheme::robin && !coupling.alpha &&
         coupling.acceleration == Acceleration::anderson &&
         coupling.criterion == Criterion::residual &&
         suits_wall_factors(problem,
                            wall_form(problem.wall.typical, spec.time.theta * spec.time.step));
}

AddedMass::AddedMass(const Problem& problem, double impedance)
    : problem_(problem),
      delta_(problem.spec.time.theta * problem.spec.time.step),
      laplacian_(closed_laplacian(problem, delta_, impedance)),
      sharing_(PressureBlock::bordered_sharing(problem, laplacian_)),
      flux_(interface_flux(problem.domain, laplacian_.rows())),
      inverse_(
          laplacian_inverse(laplacian_, std::numeric_limits<double>::infinity(), sharing_).apply),
      fluxes_of_(to_device<float>("AddedMass::fluxes_of", flux_)),
      forces_of_(to_device<float>("AddedMass::forces_of", flux_.transpose())),
      fluxes_("AddedMass::fluxes", laplacian_.rows()),
      pressure_("AddedMass::pressure", laplacian_.rows()) {
  const double layer = mean_moving_layer(problem.whole().domain.regions.fluid);
  layer_mass_ = problem.spec.fluid.density * layer;
  layer_friction_ = problem.spec.fluid.viscosity / layer;
}

void AddedMass::pressure_forces(double delta, Input<float> velocity, Span<float> forces) const {
  fluxes_of_.apply(velocity, fluxes_);
  inverse_(fluxes_, pressure_);
  forces_of_.apply(pressure_, forces, delta_ / delta);
}

HostMatrix AddedMass::border(double delta) const {
  const Domain& domain = problem_.domain;
  const int dim = domain.dim();
  const int split = domain.regions.solid.vector_size();
  HostMatrix trace(flux_.cols(), split);
  trace.reserve(Eigen::VectorXi::Ones(trace.rows()));
  for (int k = 0; k < trace.rows(); ++k)
    trace.insert(k, dim * domain.interface_nodes.solid[k / dim] + k % dim) = 1;
  const HostMatrix flux = flux_ * trace * matrix_of(problem_.conditions.solid.projectors, split);

  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < flux.rows(); ++row) {
    for (HostMatrix::InnerIterator entry(flux, row); entry; ++entry) {
      entries.emplace_back(split + row, entry.index(), entry.value());
      entries.emplace_back(entry.index(), split + row, entry.value());
    }
    for (HostMatrix::InnerIterator entry(laplacian_, row); entry; ++entry)
      entries.emplace_back(split + row, split + entry.index(), -delta / delta_ * entry.value());
  }
  HostMatrix matrix(split + flux.rows(), split + flux.rows());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace thetafsi
