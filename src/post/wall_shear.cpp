#include "post/wall_shear.hpp"

#include "core/errors.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

/// Of 1 - 2 OSI. It keeps the residence time finite where the shear only oscillates.
constexpr double least_net_share = 1e-12;

/// The value of each wall vertex's hat at the fluid's nodes on the wall, a row for each vertex.
HostMatrix hats_in(const Region& fluid, const WallSurface& wall) {
  CompressedRows rows = rows_of(wall.interpolation().transpose());
  for (int& node : rows.indices) node = wall.fluid_nodes()[node];
  rows.columns = fluid.node_count();
  return to_host_matrix(rows);
}

}  // namespace

WallShear::WallShear(const Problem& problem, const Fluid& fluid)
    : spec_(problem.spec),
      fluid_(fluid),
      dim_(problem.domain.dim()),
      wall_(problem),
      at_nodes_(wall_.nodes().repeated(dim_)),
      at_vertices_(wall_.vertices().repeated(dim_)),
      faces_(wall_.on_device()),
      hats_(to_device<double>(
          "WallShear::hats",
          for_each_component(hats_in(problem.domain.regions.fluid, wall_), dim_))),
      interpolation_(to_device<double>("WallShear::interpolation",
                                       for_each_component(wall_.interpolation(), dim_))),
      undeformed_("WallShear::undeformed", positions_of(problem.domain.regions.fluid)),
      tested_forces_("WallShear::tested_forces", hats_.rows()),
      means_("WallShear::means", hats_.rows()),
      correction_("WallShear::correction", hats_.rows()),
      series_("WallShear::series", interpolation_.rows()),
      stress_("WallShear::stress", interpolation_.rows()),
      sum_("WallShear::sum", stress_.size()),
      sum_of_magnitudes_("WallShear::sum_of_magnitudes", wall_.fluid_nodes().size()),
      resolution_(problem, wall_) {
  measure_gradient(stress_);
}

Input<double> WallShear::positions() const {
  return fluid_.mesh() != nullptr ? fluid_.mesh()->positions() : Input<double>(undeformed_);
}

void WallShear::measure(const ShearSource& source, Span<double> stress) const {
  wall_shear_stress(faces_, source, means_, correction_);
  interpolation_.apply(means_, stress);
}

void WallShear::measure_gradient(Span<double> stress) const {
  measure({spec_.fluid.viscosity, spec_.fluid.thinning, positions(), fluid_.velocity(), {}, {}},
          stress);
}

std::vector<double> WallShear::gradient_stress() const {
  const Array<double> stress("WallShear::gradient_stress", stress_.size());
  measure_gradient(stress);
  return download(stress);
}

void WallShear::follow(const Step& step) {
  if (spec_.heartbeat && spec_.heartbeat->is_between_beats(step.start)) {
    fill(sum_, 0);
    fill(sum_of_magnitudes_, 0);
    duration_ = 0;
  }
  double averaged = step.end - std::max(step.start, spec_.output.average_from);
  if (averaged <= 1e-9 * step.size) averaged = 0;
  if (const Input<double> forces = fluid_.midstep_forces(); !forces.empty()) {
    hats_.apply(forces, tested_forces_);
    at_vertices_.sum(tested_forces_);
    const ShearSource flow{
        spec_.fluid.viscosity,
        spec_.fluid.thinning,
        fluid_.mesh() != nullptr ? fluid_.mesh()->midstep_positions() : positions(),
        fluid_.field().unknowns().first(forces.size()),
        fluid_.field().unknowns().after(forces.size()),
        tested_forces_};
    measure(flow, stress_);
    series_.record(step.middle(), stress_);
    if (averaged > 0 && duration_ == 0) resolution_.forget();
    resolution_.add(averaged > 0 ? averaged : step.size, flow, means_, correction_);
  }
  if (averaged > 0) {
    // The stress at t^{n+theta} makes this the midpoint rule.
    accumulate_shear(averaged, stress_, sum_, sum_of_magnitudes_);
    duration_ += averaged;
  }
  if (!series_.empty()) series_.extrapolate(step.end, stress_);
}

WallShear::Averages WallShear::averages() const {
  const std::vector<double> sum = download(sum_);
  const std::vector<double> zeros(sum_of_magnitudes_.size());
  Averages result{download(sum_of_magnitudes_), zeros, zeros, zeros};
  for (int node = 0; node < sum_of_magnitudes_.size(); ++node) {
    if (!(result.tawss[node] > 0)) continue;
    Point net{};
    std::copy_n(&sum[static_cast<std::size_t>(dim_) * node], dim_, net.begin());
    result.osi[node] = std::max(0.0, (1 - norm(net) / result.tawss[node]) / 2);
    result.rrt[node] = duration_ / std::max(norm(net), least_net_share * result.tawss[node]);
    result.tawss[node] /= duration_;
    result.ecap[node] = result.osi[node] / result.tawss[node];
  }
  return result;
}

void WallShear::serialize(Archive& archive, double t) {
  if (archive.has("shear.stress")) {
    archive.field("shear.stress", stress_, at_nodes_);
    series_.serialize(archive, "shear.series", at_nodes_);
    resolution_.serialize(archive);
  } else {
    measure_gradient(stress_);
  }
  if (archive.is_reading() && spec_.output.average_from >= t) return;
  double from = spec_.output.average_from;
  archive.numbers("shear", from, duration_);
  if (from != spec_.output.average_from) {
    throw input_error(
        "output.average_from is {:g}, but the checkpoint's averages begin at {:g}; keep that, or "
        "choose {:g} or later",
        spec_.output.average_from, from, t);
  }
  archive.field("shear.sum", sum_, at_nodes_);
  archive.field("shear.sum_of_magnitudes", sum_of_magnitudes_, wall_.nodes());
}

}  // namespace thetafsi
