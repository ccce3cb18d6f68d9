#include "precond/convection_block.hpp"

#include "boundary/outlets.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/space.hpp"
#include "mesh/integrals.hpp"
#include "precond/vertex_transport.hpp"

namespace thetafsi {
namespace {

/// A change of the flow by this share is worth a new preconditioner within a step.
constexpr double tolerable_lag = 0.1;

/// The commutator fails for rough pressures where the flow changes within a cell, as beside a wall
/// without boundary layers. So many times its diagonal keeps their eigenvalues away from zero.
constexpr double local_gain = 3;

CompressedRows cell_means_at_vertices(const Region& region, const Eigen::VectorXd& volumes,
                                      double factor) {
  std::vector<SparseRow> rows(region.vertex_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const double share = factor * region.geometry(cell).volume / (region.dim + 1);
    for (int a = 0; a <= region.dim; ++a) {
      const int vertex = region.vertex(region.nodes_of(cell)[a]);
      rows[vertex][cell] = share / volumes[vertex];
    }
  }
  CompressedRows means;
  means.columns = region.cell_count();
  for (const SparseRow& row : rows) means.append(row);
  return means;
}

}  // namespace

ConvectionBlock::ConvectionBlock(const Problem& problem, double robin, const CellBatches& cells,
                                 TransportBlock::CellEntries cell_entries)
    : problem_(problem),
      vectors_(cells.vector_size(), problem.split.regions.fluid.vectors),
      vertices_(problem.split.regions.fluid.vertices),
      transport_(problem, robin, cells, std::move(cell_entries)),
      outlets_(Outlets::free_flux_rows(problem).leftCols(cells.vector_size()), vectors_.sharing()),
      momentum_("ConvectionBlock::momentum", cells.vector_size()),
      momentum_change_("ConvectionBlock::momentum_change", cells.vector_size()),
      vertex_momentum_("ConvectionBlock::vertex_momentum",
                       long{cells.dim()} * problem.domain.regions.fluid.vertex_count()),
      pressure_("ConvectionBlock::pressure", problem.domain.regions.fluid.vertex_count()) {
  const Region& fluid = problem.domain.regions.fluid;
  const Region& whole = problem.whole().domain.regions.fluid;
  const TransportMatrices matrices =
      vertex_transport(whole, /*diffusion=*/1, std::vector<bool>(whole.vertex_count()));
  const LevelSlice slice(matrices.diffusion, Demand(vertices_), /*least_rows=*/0);
  pressure_convection_ = matrices.on_device(slice);
  momentum_handover_ = slice.handover(fluid.dim);
  pressure_handover_ = slice.handover();
  carried_ = Array<float>("ConvectionBlock::carried",
                          vertices_.is_split() ? pressure_convection_->rows() : 0);

  Eigen::VectorXd volumes(fluid.vertex_count());
  std::vector<double> inverses;
  std::vector<double> weights;
  for (int vertex = 0; vertex < fluid.vertex_count(); ++vertex) {
    const int id = vertices_.id(vertex);
    volumes[vertex] = matrices.volumes[id];
    inverses.push_back(1 / volumes[vertex]);
    weights.push_back(local_gain * (inverses.back() / matrices.diffusion.coeff(id, id)));
  }
  inverse_volumes_ = {"ConvectionBlock::inverse_volumes", inverses};
  local_weights_ = {"ConvectionBlock::local_weights", weights};
  local_ = Array<float>("ConvectionBlock::local", weights.size());
  means_at_vertices_ = {"ConvectionBlock::means_at_vertices", means_at_vertices(fluid, volumes)};
  if (!problem.spec.fluid.thinning.thins()) return;
  thickening_of_cells_ = {"ConvectionBlock::thickening_of_cells",
                          cell_means_at_vertices(fluid, volumes, 1 / problem.spec.fluid.viscosity)};
  thickening_ = Array<float>("ConvectionBlock::thickening", pressure_.size());
}

void ConvectionBlock::follow(Input<double> convective_velocity, Input<float> added_viscosities,
                             double delta) {
  const double density = problem_.spec.fluid.density;
  narrow(density, convective_velocity, momentum_);
  momentum_square_ = vectors_.dot(momentum_, momentum_);
  means_at_vertices_.apply(momentum_, vertex_momentum_);
  pressure_convection_->update(0, 0, momentum_handover_.collect(vertex_momentum_));
  multiply_add<float>(1, local_weights_, pressure_convection_->diagonal().first(local_.size()), 0,
                      local_weights_, local_);
  if (!thickening_.empty()) {
    thickening_of_cells_.apply(added_viscosities, thickening_);
    multiply_add<float>(2 * problem_.spec.fluid.viscosity, inverse_volumes_, thickening_, 1, local_,
                        local_);
  }
  vertices_.sum(local_);
  transport_.follow(density / delta, momentum_, vertex_momentum_, thickening_);
  outlets_.prepare(std::cref(transport_), Outlets::resistances(problem_.spec, delta));
}

Deferred ConvectionBlock::excess_lag(Input<double> convective_velocity) const {
  narrow(problem_.spec.fluid.density, convective_velocity, momentum_change_);
  add(-1, momentum_, momentum_change_);
  const Deferred square = vectors_.dot(momentum_change_, momentum_change_);
  return square - tolerable_lag * tolerable_lag * momentum_square_;
}

LinearMap ConvectionBlock::velocity_inverse() const {
  return [this](Input<float> b, Span<float> x) {
    transport_(b, x);
    outlets_.correct(x);
  };
}

PressureConvection ConvectionBlock::on_pressure() const {
  return {[this](Input<float> integrals, Span<float> carried) {
            multiply_add<float>(1, inverse_volumes_, integrals, 0, integrals, pressure_);
            if (carried_.empty()) return pressure_convection_->apply(pressure_, carried);
            pressure_convection_->apply(pressure_handover_.collect(pressure_), carried_);
            copy(carried_.first(carried.size()), carried);
          },
          local_};
}

}  // namespace thetafsi
