#pragma once

#include "heartbeat/outlet_tuner.hpp"

namespace thetafsi {

/// What is known of a case's heartbeat before its first step.
struct HeartbeatPlan {
  /// Throws an input error if the openings cannot carry that heartbeat.
  HeartbeatPlan(const Problem& problem, std::vector<Opening> case_openings);

  /// Gives the problem's tuned outlets the constants that its preconditioners are made for. Those
  /// ignore any values that the tuning starts from, so a written case resumes bit for bit.
  /// It also notes a wall that starts far from the periodic state.
  void complete(Problem& problem) const;

  std::vector<Opening> openings;
  ReducedModel model;
  /// The opening through which most enters.
  int inlet = 0;
  /// From the model alone; and for the first beat, with any values that the case starts from.
  Tuning estimate;
  Tuning first;
  /// The model's periodic beat with the latter.
  BeatSamples expected;
  /// What the model expects to go wrong.
  std::vector<std::string> doubts;
};

}  // namespace thetafsi
