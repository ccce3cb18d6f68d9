#pragma once

// Surfaces as a segmentation gives them: by marching cubes, from tubes whose shape is known.

#include <filesystem>
#include <functional>
#include <random>

#include "vessel/surface/surface.hpp"

namespace thetafsi::test {

/// Where the field is zero.
Surface marching_cubes(const Box& box, double voxel,
                       const std::function<double(const Point&)>& field);

struct Tube {
  Point start;
  Point end;
  double radius;
};

enum class Ends { open, ragged, capped, round };

/// Tubes that leave the origin, in millimetres, turned and moved at random.
class Scan {
 public:
  /// Its widest tube comes first. The tubes' sizes and angles vary with the seed too.
  static Scan fork(unsigned seed);
  /// Two tubes of one radius, in a line.
  static Scan pipe(unsigned seed, double radius, double length);

  Scan(std::vector<Tube> shape, unsigned seed);

  /// Negative in the lumen, with the tubes' ends rounded.
  [[nodiscard]] double distance(const Point& point) const;

  /// A `mask` has only the values 0 and 1, and so gives steps.
  [[nodiscard]] Surface surface(double voxel, Ends ends, bool mask = false);

  // Defects, at random places away from the ends.
  void punch_pinholes(Surface& surface, int count);
  void flip_triangles(Surface& surface);
  void add_islands(Surface& surface, int count);
  void add_fins_and_repeats(Surface& surface, int count);
  /// Each triangle gets its own points, moved by up to `jitter`.
  void loosen(Surface& surface, double jitter);

  std::vector<Tube> tubes;
  /// How far from the tubes a mask's voxels may be wrong.
  double noise = 0;

 private:
  double uniform(double low, double high);
  int triangle_away_from_ends(const Surface& surface);
  /// How far a point lies past the plane of the nearest end.
  [[nodiscard]] double past_end(const Point& point) const;

  std::mt19937 random_;
};

/// By the file's ending: binary STL, OBJ, text PLY or VTP. The last two get `thickness` if given.
void write_surface(const std::filesystem::path& file, const Surface& surface,
                   const std::vector<double>& thickness = {});

}  // namespace thetafsi::test
