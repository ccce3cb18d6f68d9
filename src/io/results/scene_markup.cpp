#include "io/results/scene_markup.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <cstring>

#include "io/results/distribution.hpp"
#include "io/results/escaping.hpp"
#include "io/results/simplification.hpp"

namespace thetafsi {
namespace {

/// Before base64 adds a third.
constexpr double scene_bytes = 3e6;

/// The browser has single precision, so it gets the scene moved and scaled into the unit ball.
class UnitBall {
 public:
  UnitBall(const std::vector<SceneSurface>& surfaces, const std::vector<SceneLabel>& labels) {
    Box box;
    for (const SceneSurface& surface : surfaces) {
      for (const Point& point : surface.points) box.add(point);
    }
    for (const SceneLabel& label : labels) box.add(label.place);
    if (box.low[0] > box.high[0]) return;
    centre_ = 0.5 * (box.low + box.high);
    if (norm(box.extent()) > 0) scale_ = 2 / norm(box.extent());
    is_flat_ = box.extent()[2] == 0;
  }

  [[nodiscard]] Point place(const Point& point) const { return scale_ * (point - centre_); }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] bool is_flat() const { return is_flat_; }

 private:
  Point centre_{};
  double scale_ = 1;
  bool is_flat_ = false;
};

std::string spaced(const Point& point) {
  return fmt::format("{:.9g} {:.9g} {:.9g}", point[0], point[1], point[2]);
}

void append_low_byte_first(std::uint32_t number, int count, std::string& bytes) {
  for (int k = 0; k < count; ++k) bytes += static_cast<char>(number >> (8 * k));
}

/// Each coordinate as one of 65,536 steps across the box.
std::string packed_points(const std::vector<Point>& points, const Box& box) {
  const Point extent = box.extent();
  std::string bytes;
  for (const Point& point : points) {
    for (int i = 0; i < 3; ++i) {
      const double share = extent[i] > 0 ? (point[i] - box.low[i]) / extent[i] : 0;
      append_low_byte_first(std::lround(65535 * share), 2, bytes);
    }
  }
  return to_base64(bytes);
}

/// Points are numbered by first use. So a corner is 0 for a new point, or else how many points ago
/// it was new. That is mostly small, and takes a byte for each 7 bits.
std::string packed_triangles(const std::vector<std::array<int, 3>>& triangles) {
  std::string bytes;
  int point_count = 0;
  for (const std::array<int, 3>& triangle : triangles) {
    for (const int corner : triangle) {
      int age = point_count - corner;
      if (age == 0) ++point_count;
      for (; age >= 128; age /= 128) bytes += static_cast<char>(128 + age % 128);
      bytes += static_cast<char>(age);
    }
  }
  return to_base64(bytes);
}

/// As floats, because a field such as the residence time spans many powers of ten.
std::string packed_values(const std::vector<double>& values) {
  std::string bytes;
  for (const double value : values) {
    const auto single = static_cast<float>(std::clamp(value, -1e30, 1e30));
    std::uint32_t bits = 0;
    std::memcpy(&bits, &single, sizeof bits);
    append_low_byte_first(bits, 4, bytes);
  }
  return to_base64(bytes);
}

double packed_size(const SceneSurface& surface) {
  return (6.0 + 4.0 * surface.fields.size()) * surface.points.size() +
         6.0 * surface.triangles.size();
}

/// The size that no surface may exceed. The small ones stay whole, and the others share the rest.
double largest_packed_size(const std::vector<SceneSurface>& surfaces) {
  std::vector<double> sizes(surfaces.size());
  std::transform(surfaces.begin(), surfaces.end(), sizes.begin(), packed_size);
  std::sort(sizes.begin(), sizes.end());
  double unspent = scene_bytes;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (const double fair = unspent / (sizes.size() - k); sizes[k] > fair) return fair;
    unspent -= sizes[k];
  }
  return scene_bytes;
}

std::string surface_markup(const SceneSurface& surface, const UnitBall& ball) {
  Box box;
  for (const Point& point : surface.points) box.add(point);
  std::string markup = fmt::format(
      R"(<div data-kind="surface" data-name="{}" data-colour="{} {} {}" data-edges="{}" )"
      R"(data-quadratic="{}" data-low="{}" data-extent="{}" data-points="{}" data-triangles="{}">)",
      escape_xml(surface.name), (surface.colour >> 16) % 256, (surface.colour >> 8) % 256,
      surface.colour % 256, surface.shows_edges, surface.is_quadratic, spaced(ball.place(box.low)),
      spaced(ball.scale() * box.extent()), packed_points(surface.points, box),
      packed_triangles(surface.triangles));
  for (const SceneField& field : surface.fields) {
    markup += fmt::format(R"(<div data-name="{}" data-values="{}"></div>)", escape_xml(field.name),
                          packed_values(field.values));
  }
  return markup + "</div>\n";
}

std::string colour_bar_markup(const SceneField& field, const Distribution& spread) {
  const auto is_narrow = [](const std::array<double, 2>& ends) {
    return ends[1] - ends[0] <= 1e-5 * std::abs(ends[1]) + 1e-30;
  };
  const std::array whole{spread.quantile(0), spread.quantile(1)};
  std::array range = field.range.value_or(std::array{spread.quantile(0.02), spread.quantile(0.98)});
  std::string remark = fmt::format("All values lie between {:.3g} and {:.3g}.", whole[0], whole[1]);
  if (is_narrow(range)) {
    range = whole;
  } else if (!field.range) {
    remark = "The colours span the 2nd to the 98th percentile by area. " + remark;
  }
  if (is_narrow(range)) {
    remark = fmt::format("It is {:.4g} everywhere.", whole[0]);
    range[1] = range[0] + (std::abs(range[0]) > 1e-20 ? std::abs(range[0]) : 1);
  }
  return fmt::format(
      R"(<div data-kind="field" data-name="{}" data-unit="{}" data-range="{} {}" data-remark="{}">)"
      "</div>\n",
      escape_xml(field.name), escape_xml(field.unit), range[0], range[1],
      escape_xml(field.meaning + (field.meaning.empty() ? "" : " ") + remark));
}

std::string colour_bars_markup(const std::vector<SceneSurface>& surfaces) {
  std::string markup;
  std::vector<std::string> names;
  for (const SceneSurface& surface : surfaces) {
    for (const SceneField& field : surface.fields) {
      if (std::find(names.begin(), names.end(), field.name) != names.end()) continue;
      names.push_back(field.name);
      markup += colour_bar_markup(field, distribution_in(surfaces, field.name));
    }
  }
  return markup;
}

std::string figure_start(const Scene& scene, const UnitBall& ball) {
  const std::string focus = scene.focus
                                ? fmt::format("{} {:g}", spaced(ball.place(scene.focus->centre)),
                                              ball.scale() * scene.focus->radius)
                                : "";
  // A scene in the plane of x and y is shown as a drawing would be.
  const bool is_drawing = ball.is_flat() && norm(scene.towards_eye) == 0;
  return fmt::format(
      R"(<figure class="scene" data-eye="{}" data-up="{}" data-focus="{}" data-flat="{}" )"
      R"(data-plain="{}">)"
      "\n",
      is_drawing ? "0 0 1" : spaced(unit(scene.towards_eye)),
      is_drawing ? "0 1 0" : spaced(unit(scene.up)), focus, is_drawing, scene.starts_plain);
}

}  // namespace

std::string to_html(const Scene& scene) {
  std::vector<SceneSurface> surfaces;
  for (const SceneSurface& surface : scene.surfaces) {
    surfaces.push_back(compacted(surface));
    if (surfaces.back().triangles.empty()) surfaces.pop_back();
  }
  const UnitBall ball(surfaces, scene.labels);
  std::string data = colour_bars_markup(surfaces);
  std::string remarks;
  const double largest = largest_packed_size(surfaces);
  for (const SceneSurface& surface : surfaces) {
    const SceneSurface shown = simplified(surface, largest / packed_size(surface));
    if (!shown.triangles.empty()) data += surface_markup(shown, ball);
    if (packed_size(surface) <= largest) continue;
    remarks += fmt::format(
        R"(<p class="remark">To keep this page small, “{}” is drawn with {} triangles in place of )"
        "{}.</p>\n",
        escape_xml(surface.name), shown.triangles.size(), surface.triangles.size());
  }
  for (const SceneLabel& label : scene.labels) {
    data += fmt::format(R"(<div data-kind="label" data-text="{}" data-place="{}"></div>)",
                        escape_xml(label.text), spaced(ball.place(label.place)));
  }
  return figure_start(scene, ball) + "<div hidden>\n" + data + "</div>\n" + remarks +
         R"(<noscript><p class="notice warning">The picture that belongs here needs JavaScript, )"
         "which is turned off. It needs no network.</p></noscript></figure>\n";
}

}  // namespace thetafsi
