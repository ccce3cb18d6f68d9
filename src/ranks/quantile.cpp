#include "ranks/quantile.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace thetafsi {

double quantile(std::vector<double> values, int numerator, int denominator,
                const Sharing& sharing) {
  const long below =
      long{numerator} * (sharing.is_split() ? sharing.total() : length(values)) / denominator;
  if (!sharing.is_split()) {
    std::nth_element(values.begin(), values.begin() + below, values.end());
    return values[below];
  }
  for (int k = 0; k < length(values); ++k) {
    if (!sharing.owns(k) || std::isnan(values[k]))
      values[k] = std::numeric_limits<double>::infinity();
  }
  std::sort(values.begin(), values.end());
  // Such numbers are in the order of their bits, which a bisection finds one by one.
  std::uint64_t bits = 0;
  double result = 0;
  for (int bit = 62; bit >= 0; --bit) {
    const std::uint64_t more = bits | std::uint64_t{1} << bit;
    double candidate = 0;
    std::memcpy(&candidate, &more, sizeof candidate);
    const auto own = std::lower_bound(values.begin(), values.end(), candidate) - values.begin();
    if (std::isnan(candidate) || sharing.ranks().sum(double(own)) > double(below)) continue;
    bits = more;
    result = candidate;
  }
  return result;
}

}  // namespace thetafsi
