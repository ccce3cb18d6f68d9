#pragma once

#include <functional>

#include "problem/problem.hpp"

namespace thetafsi {

/// An inlet or an outlet: a boundary of the fluid that flow may cross.
struct Opening {
  /// What its condition gives.
  enum class Kind { flow, pressure, circuit };

  /// Among the case's boundaries.
  int boundary = 0;
  Kind kind = Kind::flow;
  std::string name;
  /// Of the whole fluid.
  std::vector<int> faces;
  double area = 0;
};

/// In the order of the case's boundaries.
std::vector<Opening> openings_of(const Problem& problem);

/// The groups or the condition, as the user gave them.
std::string label_of(const FaceSelection& faces);

/// Over time, what a boundary with these faces of the fluid prescribes: the inflow, or the pressure
/// on its first face. Empty for other boundaries. Keeps a reference to the problem.
std::function<double(double)> given_signal(const Problem& problem, int boundary,
                                           const std::vector<int>& faces);

}  // namespace thetafsi
