#pragma once

#include <Eigen/Core>

namespace thetafsi {

/// The outward flows and the pressures over one beat, with a row for each opening and a column for
/// each of its equal steps.
struct BeatSamples {
  Eigen::MatrixXd flows;
  Eigen::MatrixXd pressures;
};

/// All differences in a row: each flow's over the peak of that flow, and the pressures' over the
/// peak of them all.
Eigen::VectorXd scaled_difference(const BeatSamples& beat, const BeatSamples& reference);

/// How far a beat is from a reference, relative, at the opening where it is furthest. It looks at
/// the root mean square over time, at the mean flows, and at the inlet's extreme pressures.
double distance_between(const BeatSamples& beat, const BeatSamples& reference, int inlet);

}  // namespace thetafsi
