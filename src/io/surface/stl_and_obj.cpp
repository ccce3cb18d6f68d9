#include <cstdint>
#include <cstring>

#include "core/errors.hpp"
#include "io/files.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/surface/surface_file.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

constexpr std::size_t stl_header = 84;
constexpr std::size_t stl_record = 50;

Point next_point(TextCursor& cursor) {
  Point point{};
  for (double& coordinate : point) {
    const std::string_view word = cursor.word();
    const std::optional<double> number = real_in(word);
    if (!number) throw input_error("a point has \"{:.20}\" for a coordinate", word);
    coordinate = *number;
  }
  return point;
}

std::size_t declared_triangles(std::string_view bytes) {
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes[stl_header - sizeof count], sizeof count);
  return count;
}

std::vector<Point> binary_stl_corners(std::string_view bytes) {
  if (bytes.size() < stl_header) throw input_error("it is too short for an STL file");
  const std::size_t room = (bytes.size() - stl_header) / stl_record;
  // Programs that stream the file leave the count at zero.
  const std::size_t count = declared_triangles(bytes) > 0 ? declared_triangles(bytes) : room;
  if (count > room) {
    throw input_error("it is cut short, or no STL file: it has room for {} of its {} triangles",
                      room, count);
  }
  std::vector<Point> corners;
  for (std::size_t k = 0; k < count; ++k) {
    std::array<std::array<float, 3>, 4> normal_and_corners{};
    std::memcpy(&normal_and_corners, &bytes[stl_header + k * stl_record],
                sizeof normal_and_corners);
    for (int a = 1; a < 4; ++a) {
      const auto [x, y, z] = normal_and_corners[a];
      corners.push_back({{x, y, z}});
    }
  }
  return corners;
}

std::vector<Point> text_stl_corners(const std::string& text) {
  if (!holds(text, "endsolid")) throw input_error("it is cut short: it has no \"endsolid\"");
  std::vector<Point> corners;
  for (TextCursor cursor(text); !cursor.at_end();) {
    const std::string_view word = cursor.word();
    if (word == "solid" || word == "endsolid") cursor.line();
    if (word == "vertex") corners.push_back(next_point(cursor));
    if (word == "endloop" && corners.size() % 3 != 0) throw input_error("a facet is no triangle");
  }
  return corners;
}

}  // namespace

SurfaceFile parse_stl(std::string_view bytes) {
  // A binary file's header may begin with "solid" too.
  const std::string_view start = bytes.substr(0, 2000);
  const bool is_text =
      start.find('\0') == std::string_view::npos && holds(in_lower_case(start), "facet");
  SurfaceFile surface;
  surface.points = is_text ? text_stl_corners(in_lower_case(bytes)) : binary_stl_corners(bytes);
  for (int k = 2; k < length(surface.points); k += 3)
    surface.triangles.push_back({k - 2, k - 1, k});
  return surface;
}

SurfaceFile parse_obj(std::string_view text) {
  SurfaceFile surface;
  for (TextCursor lines(text); !lines.at_end();) {
    const std::string_view whole = lines.line();
    TextCursor line(whole.substr(0, whole.find('#')));
    const std::string_view kind = line.word();
    if (kind == "v") surface.points.push_back(next_point(line));
    if (kind != "f") continue;
    std::vector<int> corners;
    for (std::string_view word = line.word(); !word.empty(); word = line.word()) {
      const std::optional<int> number = number_in<int>(word.substr(0, word.find('/')));
      if (!number) throw input_error("a face has \"{:.20}\" for a corner", word);
      corners.push_back(*number < 0 ? length(surface.points) + *number : *number - 1);
    }
    surface.add_polygon(corners);
  }
  return surface;
}

}  // namespace thetafsi
