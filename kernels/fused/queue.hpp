#pragma once

// On the GPU loop, light operations are not launched one by one. They wait here, for as long as
// they can share a launch, and run as if in order. docs/architecture.md explains how.

#include "kernels/fused/footprint.hpp"

namespace thetafsi::fused {

struct Request {
  const char* label;
  int kind;
  const void* operation;
  int bytes;
  Items items;
  /// One block must take all of its items.
  bool is_indivisible;
  bool is_double;
};

void enqueue(const Request& request, const Footprint& footprint);

}  // namespace thetafsi::fused
