#pragma once

#include "io/surface/surface_file.hpp"
#include "vessel/remesh/lumen_surface.hpp"

namespace thetafsi {

/// The wall's nominal thickness, as `--thickness` gives it.
class Thickness {
 public:
  /// Throws an input error unless the option is a share, a length or an array of the file.
  Thickness(const std::string& option, const SurfaceFile& file);

  /// At each point, in the surface's units.
  [[nodiscard]] std::vector<double> on(const LumenSurface& lumen, Notes& notes) const;

  /// Such as "0.15 of the local radius".
  [[nodiscard]] std::string description(const std::string& units) const;

 private:
  std::string option_;
  double share_ = 0;
  double length_ = 0;
  /// The file's own surface, if an array gives the thickness.
  Surface source_;
  std::vector<double> values_;
};

}  // namespace thetafsi
