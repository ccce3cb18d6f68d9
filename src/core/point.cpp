#include "core/point.hpp"

#include <fmt/ranges.h>

namespace thetafsi {

std::string describe(const Point& point, int dim) {
  return fmt::format("({:g})", fmt::join(point.begin(), point.begin() + dim, ", "));
}

}  // namespace thetafsi
