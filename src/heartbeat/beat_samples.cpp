#include "heartbeat/beat_samples.hpp"

#include <algorithm>
#include <limits>

namespace thetafsi {
namespace {

/// An opening with nearly no flow is measured against this share of the largest flow.
constexpr double resting_flow_share = 1e-3;

/// Differences between beats without any flow or pressure are zero, whatever divides them.
constexpr double tiniest_scale = std::numeric_limits<double>::min();

Eigen::ArrayXXd flow_sizes(const BeatSamples& a, const BeatSamples& b) {
  const Eigen::ArrayXXd sizes = a.flows.cwiseAbs().cwiseMax(b.flows.cwiseAbs());
  return sizes.max(resting_flow_share * sizes.maxCoeff() + tiniest_scale);
}

double peak_pressure(const BeatSamples& a, const BeatSamples& b) {
  return a.pressures.cwiseAbs().cwiseMax(b.pressures.cwiseAbs()).maxCoeff() + tiniest_scale;
}

}  // namespace

Eigen::VectorXd scaled_difference(const BeatSamples& beat, const BeatSamples& reference) {
  const Eigen::ArrayXd peak_flows = flow_sizes(beat, reference).rowwise().maxCoeff();
  Eigen::MatrixXd rows(2 * beat.flows.rows(), beat.flows.cols());
  rows << (beat.flows - reference.flows).array().colwise() / peak_flows,
      (beat.pressures - reference.pressures) / peak_pressure(beat, reference);
  return rows.reshaped();
}

double distance_between(const BeatSamples& beat, const BeatSamples& reference, int inlet) {
  const Eigen::ArrayXXd rows =
      scaled_difference(beat, reference).reshaped(2 * beat.flows.rows(), beat.flows.cols());
  const Eigen::ArrayXd mean_flows = (beat.flows - reference.flows).rowwise().mean();
  const Eigen::ArrayXd mean_sizes = flow_sizes(beat, reference).rowwise().mean();
  const auto own = beat.pressures.row(inlet);
  const auto other = reference.pressures.row(inlet);
  const double peak = peak_pressure(beat, reference);
  return std::max({std::sqrt(rows.square().rowwise().mean().maxCoeff()),
                   (mean_flows.abs() / mean_sizes).maxCoeff(),
                   std::abs(own.maxCoeff() - other.maxCoeff()) / peak,
                   std::abs(own.minCoeff() - other.minCoeff()) / peak});
}

}  // namespace thetafsi
