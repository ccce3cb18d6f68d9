#pragma once

#include <memory>
#include <stdexcept>

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// What cannot be mended, with all that a picture of it needs.
struct SurfaceDefect : std::runtime_error {
  SurfaceDefect(const Surface& whole, const Point& where, const std::string& problem,
                const std::string& remedy)
      : std::runtime_error(problem + " at " + describe(where, 3) + "; " + remedy),
        surface(std::make_shared<Surface>(whole)),
        place(where) {}

  std::shared_ptr<const Surface> surface;
  Point place;
};

/// What was assumed or changed, for the user to know.
using Notes = std::vector<std::string>;

}  // namespace thetafsi
