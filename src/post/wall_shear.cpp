#include "post/wall_shear.hpp"

#include "case/errors.hpp"
#include "kernels/incidence.hpp"
#include "mesh/cell_tables.hpp"
#include "physics/mesh_motion.hpp"

namespace thetafsi {
namespace {

void append_turned_cell(const Region& region, const Region::Face& face, std::vector<int>& list) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(face.cell);
  std::array<int, 4> corners{};
  corners[dim] = dim * (dim + 1) / 2;
  for (int a = 0; a < dim; ++a) {
    corners[a] = static_cast<int>(std::find(nodes, nodes + dim + 1, face.nodes[a]) - nodes);
    corners[dim] -= corners[a];
  }
  for (int a = 0; a <= dim; ++a) list.push_back(nodes[corners[a]]);
  for (int e = 0; e < simplex::edges(dim); ++e) {
    list.push_back(nodes[simplex::midpoint(dim, corners[simplex::edge_start(e)],
                                           corners[simplex::edge_end(e)])]);
  }
}

}  // namespace

WallShear::WallShear(const Problem& problem) : spec_(problem.spec) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<int> cell_nodes;
  std::vector<double> areas;
  for (int k = 0; k < length(fluid.faces); ++k) {
    const BoundarySpec* boundary = problem.boundary_at(Side::fluid, k);
    if (boundary != nullptr && !boundary->holds_still()) continue;
    const Region::Face& face = fluid.faces[k];
    append_turned_cell(fluid, face, cell_nodes);
    std::copy_n(face.nodes.begin(), fluid.face_node_count(), std::back_inserter(face_nodes_));
    areas.resize(face_nodes_.size(), norm(fluid.area_vector(face)));
  }
  const UsedValues nodes = used_values(face_nodes_);
  nodes_ = nodes.values;
  std::vector<double> weights;
  for (int node = 0; node < length(nodes_); ++node) {
    double total = 0;
    for (int k = nodes.starts[node]; k < nodes.starts[node + 1]; ++k)
      total += areas[nodes.places[k]];
    for (int k = nodes.starts[node]; k < nodes.starts[node + 1]; ++k) {
      weights.push_back(areas[nodes.places[k]] / total);
      face_nodes_[nodes.places[k]] = node;
    }
  }
  undeformed_ = {"WallShear::undeformed", positions_of(fluid)};
  faces_ = {fluid.dim,
            {"WallShear::cell_nodes", cell_nodes},
            {"WallShear::starts", nodes.starts},
            {"WallShear::uses", nodes.places},
            {"WallShear::weights", weights},
            {"WallShear::work", fluid.dim * face_nodes_.size()}};
  stress_ = Array<double>("WallShear::stress", fluid.dim * nodes_.size());
  sum_ = Array<double>("WallShear::sum", stress_.size());
  sum_of_magnitudes_ = Array<double>("WallShear::sum_of_magnitudes", nodes_.size());
}

void WallShear::accumulate(const Fluid& fluid, const Step& step) {
  const double duration = step.end - std::max(step.start, spec_.output.average_from);
  if (duration <= 1e-9 * step.size) return;
  // The velocity at t^{n+theta} makes this the midpoint rule.
  const Input<double> positions =
      fluid.mesh() != nullptr ? fluid.mesh()->midstep_positions() : Input<double>(undeformed_);
  wall_shear_stress(faces_, spec_.fluid.viscosity, positions, fluid.unknowns(), stress_);
  accumulate_shear(duration, stress_, sum_, sum_of_magnitudes_);
  duration_ += duration;
}

std::vector<double> WallShear::stress(const Fluid& fluid) const {
  const Input<double> positions =
      fluid.mesh() != nullptr ? fluid.mesh()->positions() : Input<double>(undeformed_);
  wall_shear_stress(faces_, spec_.fluid.viscosity, positions, fluid.velocity(), stress_);
  return download(stress_);
}

WallShear::Averages WallShear::averages() const {
  const std::vector<double> sum = download(sum_);
  Averages result{download(sum_of_magnitudes_), std::vector<double>(nodes_.size())};
  for (int node = 0; node < length(nodes_); ++node) {
    if (!(result.tawss[node] > 0)) continue;
    Point net{};
    std::copy_n(&sum[static_cast<std::size_t>(faces_.dim) * node], faces_.dim, net.begin());
    result.osi[node] = std::max(0.0, (1 - norm(net) / result.tawss[node]) / 2);
    result.tawss[node] /= duration_;
  }
  return result;
}

void WallShear::exchange(Archive& archive, double t) {
  if (archive.is_reading() && spec_.output.average_from >= t) return;
  double from = spec_.output.average_from;
  archive.numbers("shear", from, duration_);
  if (from != spec_.output.average_from) {
    throw input_error(
        "output.average_from is {:g}, but the checkpoint's averages begin at {:g}; keep that, or "
        "choose {:g} or later",
        spec_.output.average_from, from, t);
  }
  archive.field("shear.sum", sum_);
  archive.field("shear.sum_of_magnitudes", sum_of_magnitudes_);
}

}  // namespace thetafsi
