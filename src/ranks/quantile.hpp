#pragma once

#include "ranks/sharing.hpp"

namespace thetafsi {

/// The entry of a summed vector below which this fraction of them lie. None may be negative.
double quantile(std::vector<double> values, int numerator, int denominator, const Sharing& sharing);

}  // namespace thetafsi
