#pragma once

#include "problem/conditions.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The velocity on a flow_rate boundary: some shapes in space, times amplitudes that vary in time.
/// The discrete flux is the given flow rate, whatever the form of the faces.
///
/// The parabolic and Womersley profiles are those of fully developed flow in a straight pipe that
/// has the boundary as its cross-section, by finite elements on its faces.
class InletProfile {
 public:
  /// Throws an input error if other conditions leave the boundary no node to carry the flow.
  InletProfile(const CaseSpec& spec, const Region& fluid, const Conditions& conditions,
               int boundary);

  [[nodiscard]] const Value& flow_rate() const { return flow_rate_; }
  /// Each is a vector at every one of the boundary's prescribed nodes.
  [[nodiscard]] const std::vector<std::vector<double>>& shapes() const { return shapes_; }
  [[nodiscard]] std::vector<double> amplitudes(double t) const;
  [[nodiscard]] std::vector<double> velocity(double t) const;

  /// For a rank that holds only some of those nodes.
  void keep_part(const Sharing& sharing) {
    for (std::vector<double>& shape : shapes_) shape = sharing.part_of(shape);
  }

 private:
  Value flow_rate_;
  /// Zero unless the profile is Womersley's.
  double period_ = 0;
  /// The first carries a flux of 1. For a Womersley profile, two more for each harmonic carry
  /// none: its real shape less the first, and its imaginary shape.
  std::vector<std::vector<double>> shapes_;
};

}  // namespace thetafsi
