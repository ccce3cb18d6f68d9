#include "precond/convection_block.hpp"

#include "boundary/outlets.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/space.hpp"
#include "precond/vertex_transport.hpp"

namespace thetafsi {
namespace {

/// A change of the flow by this share is worth a new preconditioner within a step.
constexpr double tolerable_lag = 0.1;

}  // namespace

ConvectionBlock::ConvectionBlock(const Problem& problem, double robin, const CellBatches& cells,
                                 TransportBlock::CellEntries cell_entries)
    : problem_(problem),
      transport_(problem, robin, cells, std::move(cell_entries)),
      outlets_(Outlets::free_flux_rows(problem).leftCols(cells.vector_size())),
      vertex_nodes_("ConvectionBlock::vertex_nodes", problem.domain.regions.fluid.node_of_vertex),
      momentum_("ConvectionBlock::momentum", cells.vector_size()),
      momentum_change_("ConvectionBlock::momentum_change", cells.vector_size()),
      vertex_momentum_("ConvectionBlock::vertex_momentum",
                       long{cells.dim()} * vertex_nodes_.size()),
      pressure_("ConvectionBlock::pressure", vertex_nodes_.size()) {
  const TransportMatrices matrices = vertex_transport(problem.domain.regions.fluid, /*diffusion=*/0,
                                                      std::vector<bool>(vertex_nodes_.size()));
  pressure_convection_ = matrices.on_device();
  const Eigen::VectorXd inverses = matrices.volumes.cwiseInverse();
  inverse_volumes_ = {"ConvectionBlock::inverse_volumes",
                      std::vector<double>(inverses.begin(), inverses.end())};
}

void ConvectionBlock::follow(Input<double> convective_velocity, double delta) {
  const double density = problem_.spec.fluid.density;
  narrow(density, convective_velocity, momentum_);
  momentum_square_ = Space(momentum_.size()).dot(momentum_, momentum_);
  gather_nodes<float>(problem_.domain.dim(), vertex_nodes_, momentum_, vertex_momentum_);
  pressure_convection_->update(0, 0, vertex_momentum_);
  transport_.follow(density / delta, momentum_, vertex_momentum_);
  outlets_.prepare(std::cref(transport_), Outlets::resistances(problem_.spec, delta));
}

bool ConvectionBlock::lags_behind(Input<double> convective_velocity) const {
  narrow(problem_.spec.fluid.density, convective_velocity, momentum_change_);
  add(-1, momentum_, momentum_change_);
  return Space(momentum_.size()).dot(momentum_change_, momentum_change_) >
         tolerable_lag * tolerable_lag * momentum_square_;
}

LinearMap ConvectionBlock::velocity_inverse() const {
  return [this](Input<float> b, Span<float> x) {
    transport_(b, x);
    outlets_.correct(x);
  };
}

LinearMap ConvectionBlock::on_pressure() const {
  return [this](Input<float> integrals, Span<float> carried) {
    multiply_add<float>(1, inverse_volumes_, integrals, 0, integrals, pressure_);
    pressure_convection_->apply(pressure_, carried);
  };
}

}  // namespace thetafsi
