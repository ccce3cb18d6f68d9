#pragma once

#include <filesystem>
#include <map>
#include <string_view>
#include <vector>

#include "core/point.hpp"

namespace thetafsi {

/// Triangles as a file has them: they may repeat points, and need not fit together.
struct SurfaceFile {
  std::vector<Point> points;
  std::vector<std::array<int, 3>> triangles;
  /// Scalars on the points, by name.
  std::map<std::string, std::vector<double>> arrays;

  void add_polygon(const std::vector<int>& corners);
};

/// Reads .stl, .vtp, .ply or .obj. Anything else, and a damaged file, is an input error.
SurfaceFile read_surface_file(const std::filesystem::path& file);

// VTK's readers of these three formats would double the libraries that every run has to load.
// Their errors do not name the file.
SurfaceFile parse_stl(std::string_view bytes);
SurfaceFile parse_obj(std::string_view text);
SurfaceFile parse_ply(std::string_view bytes);

}  // namespace thetafsi
