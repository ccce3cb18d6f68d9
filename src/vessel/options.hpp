#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace thetafsi {

/// Those of `thetafsi vessel`.
struct VesselOptions {
  std::filesystem::path surface;
  /// "mm", "cm" or "m".
  std::string units;
  std::filesystem::path folder;
  std::optional<double> size;
  /// By default, as many as the flow's layer at the wall needs.
  std::optional<int> boundary_layers;
  int wall_layers = 1;
  /// Empty for the default.
  std::string thickness;
  /// Numbers of openings, from 1 by falling area.
  std::vector<int> inlets{1};
  double extend = 0;
  std::filesystem::path inflow;
  bool rigid = false;
  bool overwrite = false;

  /// The surface's unit of length.
  [[nodiscard]] double centimetres() const {
    return units == "mm" ? 0.1 : (units == "m" ? 100 : 1);
  }
};

}  // namespace thetafsi
