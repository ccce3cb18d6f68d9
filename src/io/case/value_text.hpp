#pragma once

#include "case/spec.hpp"

namespace thetafsi {

/// A value as a checkpoint at time t records it. A table that does not repeat may grow after t.
std::string text_of(const VectorSpec& vector, double t);

}  // namespace thetafsi
