#include "post/shear_resolution.hpp"

#include <fmt/format.h>

#include <numeric>

#include "kernels/algebra/vector.hpp"
#include "mesh/integrals.hpp"
#include "post/wall_spacing.hpp"

namespace thetafsi {
namespace {

/// In a fluid at rest, the solves leave a shear stress of up to these shares of the pressure's
/// variation and of its level.
constexpr double noise_of_variation = 1e-6;
constexpr double noise_of_level = 1e-8;

/// A jump of a share d of the stress goes with an error of about this times d^2, as the study
/// "shear" shows for Womersley's flow.
constexpr double error_per_square = 0.55;

double error_of(double jump, double stress) {
  return error_per_square * (jump < stress ? jump * jump / stress : jump);
}

/// The share of each of the wall's vertices in a mean. A velocity that is prescribed up to the wall
/// makes the stress singular at the rim, on any mesh: so the faces there do not count.
std::vector<double> weights_of_vertices(const Problem& problem, const WallSurface& wall) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<bool> is_on_rim(fluid.node_count());
  for (const int face : wall.bordering_faces()) {
    const BoundarySpec& boundary = *problem.boundary_at(Side::fluid, face);
    const bool is_plug =
        boundary.restraint() == Restraint::flow_rate && boundary.profile == Profile::plug;
    if (!is_plug && boundary.restraint() != Restraint::velocity) continue;
    for (int a = 0; a < fluid.dim; ++a) is_on_rim[fluid.faces[face].nodes[a]] = true;
  }
  std::vector<bool> is_left_out(fluid.vertex_count());
  for (const int face : wall.faces()) {
    const int* nodes = fluid.faces[face].nodes.data();
    if (std::none_of(nodes, nodes + fluid.dim, [&](int node) { return is_on_rim[node]; })) continue;
    for (int a = 0; a < fluid.dim; ++a) is_left_out[fluid.vertex(nodes[a])] = true;
  }
  std::vector<double> weights = wall.vertex_areas();
  for (int k = 0; k < length(weights); ++k) {
    if (is_left_out[wall.fluid_vertices()[k]]) weights[k] = 0;
  }
  if (std::accumulate(weights.begin(), weights.end(), 0.0) == 0) weights = wall.vertex_areas();
  const double area = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= area;
  return weights;
}

HostMatrix slope_jumps(const Region& fluid, const WallSurface& wall) {
  // Of a parabola through the nodes of an edge of length 1, at its start.
  constexpr std::array<double, 3> slope{-3, 4, -1};
  CompressedRows rows;
  rows.columns = fluid.node_count();
  for (const auto& [edge, before, spacing] : limiting_edges(fluid, wall)) {
    SparseRow row;
    for (int n = 0; n < 3 && before.height > 0; ++n) {
      row[edge.nodes[n]] += slope[n] / edge.height;
      row[before.nodes[2 - n]] += slope[n] / before.height;
    }
    rows.append(row);
  }
  return for_each_component(to_host_matrix(rows), fluid.dim);
}

}  // namespace

std::string ShearQuality::note() const {
  return fmt::format(
      "the wall shear stress is not resolved: its error is estimated at {:.0f}%, because {}",
      100 * error(),
      layer_error > faceting_error
          ? "the cells at the wall are too thick for the viscous layer; give the mesh boundary "
            "layers, or more of them"
          : "few flat faces stand for a curved wall; refine the wall, or use second-order cells");
}

ShearResolution::Moments::Moments(int size, Sharing of_entries)
    : sharing(std::move(of_entries)),
      sums("ShearResolution::sums", size),
      squares("ShearResolution::squares", size) {}

void ShearResolution::Moments::add(double duration, Input<double> field) const {
  thetafsi::add(duration, field, sums);
  multiply_add(duration, field, field, 1, squares, squares);
}

ShearResolution::ShearResolution(const Problem& problem, const WallSurface& wall)
    : vertices_("ShearResolution::vertices", wall.fluid_vertices()),
      work_("ShearResolution::work", problem.domain.dim() * wall.fluid_vertices().size()) {
  const Region& fluid = problem.whole().domain.regions.fluid;
  const WallSurface whole(problem.whole());
  weights_ = wall.vertices().part_of(weights_of_vertices(problem.whole(), whole));
  for (int k = 0; k < length(weights_); ++k) weights_[k] *= wall.vertices().owns(k) ? 1 : 0;
  faceting_error_ = faceting_error(fluid, whole);
  const Sharing vectors = wall.vertices().repeated(fluid.dim);
  const HostMatrix jumps = slope_jumps(fluid, whole);
  has_layers_ = jumps.nonZeros() > 0;
  if (has_layers_) {
    imports_ = {problem.split.regions.fluid.vectors, jumps, vectors};
    slope_jumps_ =
        to_device<double>("ShearResolution::slope_jumps", imports_.rows_from(jumps, vectors));
  }
  for (int k = 0; k < of_pressure; ++k) moments_.emplace_back(work_.size(), vectors);
  moments_.emplace_back(vertices_.size(), wall.vertices());
}

void ShearResolution::add(double duration, const ShearSource& flow, Input<double> stress,
                          Input<double> correction) {
  moments_[of_stress].add(duration, stress);
  moments_[of_correction].add(duration, correction);
  if (has_layers_) {
    slope_jumps_.apply(imports_.read(flow.velocity), work_, flow.viscosity);
    moments_[of_inner_jump].add(duration, work_);
  }
  const Span<double> pressure = work_.first(vertices_.size());
  gather_nodes<double>(1, vertices_, flow.pressure, pressure);
  moments_[of_pressure].add(duration, pressure);
  duration_ += duration;
}

void ShearResolution::forget() {
  for (const Moments& moments : moments_) {
    fill(moments.sums, 0);
    fill(moments.squares, 0);
  }
  duration_ = 0;
}

ShearResolution::Sizes ShearResolution::sizes_of(Quantity quantity) const {
  const std::vector<double> sums = download(moments_[quantity].sums);
  const std::vector<double> squares = download(moments_[quantity].squares);
  std::array<double, 3> totals{};
  auto& [level, of_mean, whole] = totals;
  for (int k = 0; k < length(sums); ++k) {
    const double weight = weights_[k / (length(sums) / length(weights_))];
    level += weight * sums[k] / duration_;
    of_mean += weight * std::pow(sums[k] / duration_, 2);
    whole += weight * squares[k] / duration_;
  }
  moments_[quantity].sharing.ranks().sum_each(totals.data(), length(totals));
  return {std::sqrt(of_mean), std::sqrt(std::max(0.0, whole - of_mean)), std::abs(level)};
}

ShearQuality ShearResolution::quality() const {
  if (duration_ == 0) return {};
  const Sizes stress = sizes_of(of_stress);
  const Sizes outer = sizes_of(of_correction);
  const Sizes inner = sizes_of(of_inner_jump);
  const Sizes pressure = sizes_of(of_pressure);
  const double size = std::hypot(stress.mean, stress.pulsation);
  const double whole = std::hypot(pressure.mean, pressure.pulsation);
  const double variation =
      std::sqrt(std::max(0.0, whole * whole - pressure.level * pressure.level));
  if (size <= noise_of_variation * variation + noise_of_level * pressure.level) return {};
  // The mean flow and its pulsation have layers of different thickness.
  const double layer_error =
      std::hypot(error_of(std::hypot(outer.mean, inner.mean), stress.mean),
                 error_of(std::hypot(outer.pulsation, inner.pulsation), stress.pulsation));
  return {std::hypot(outer.mean, outer.pulsation) / size, layer_error / size, faceting_error_};
}

void ShearResolution::serialize(Archive& archive) {
  archive.numbers("shear.resolution", duration_);
  for (int k = 0; k < length(moments_); ++k) {
    archive.field(fmt::format("shear.resolution.sums.{}", k), moments_[k].sums,
                  moments_[k].sharing);
    archive.field(fmt::format("shear.resolution.squares.{}", k), moments_[k].squares,
                  moments_[k].sharing);
  }
}

}  // namespace thetafsi
