#include "io/results/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/results/escaping.hpp"

namespace thetafsi {
namespace {

constexpr double full_width = 480;
constexpr double left = 68;
constexpr double right = 462;
constexpr double top = 32;
constexpr double bottom = 262;
constexpr double legend_top = 314;
constexpr double legend_row = 16;
constexpr std::size_t legend_columns = 2;
/// The palette of Okabe and Ito, which stays distinct with colour blindness.
constexpr std::array<const char*, plot_colour_count> colours{
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"};

class Axis {
 public:
  Axis(bool logarithmic, double from, double to)
      : logarithmic_(logarithmic), from_(from), to_(to) {}

  void include(double value) {
    if (!std::isfinite(warp(value))) return;
    low_ = std::min(low_, warp(value));
    high_ = std::max(high_, warp(value));
  }

  void pad() {
    if (low_ > high_) low_ = high_ = 0;
    const double size = std::max(std::abs(low_), std::abs(high_));
    const bool is_flat = high_ - low_ <= std::max(1e-5 * size, 1e-290);
    const double margin = is_flat ? (size > 1e-280 ? 0.1 * size : 1) : 0.04 * (high_ - low_);
    low_ -= margin;
    high_ += margin;
  }

  [[nodiscard]] double place(double value) const {
    return from_ + (to_ - from_) * (warp(value) - low_) / (high_ - low_);
  }

  /// Round values: 1, 2 or 5 times a power of ten, or multiples of one such.
  [[nodiscard]] std::vector<double> ticks() const {
    const double wanted = (high_ - low_) / 6;
    double spacing = std::pow(10, std::floor(std::log10(wanted)));
    spacing *= wanted > 5 * spacing ? 10 : (wanted > 2 * spacing ? 5 : 2);
    if (logarithmic_) spacing = std::ceil(wanted);
    std::vector<double> result;
    for (long k = std::lround(std::floor(low_ / spacing)); 1.0 * k * spacing <= high_; ++k) {
      const double at = static_cast<double>(k) * spacing;
      for (const double factor : {1, 2, 5}) {
        const double value = logarithmic_ ? factor * std::pow(10, at) : at;
        const bool wanted_here = factor == 1 || (logarithmic_ && high_ - low_ < 2.5);
        if (wanted_here && warp(value) >= low_ && warp(value) <= high_) result.push_back(value);
      }
    }
    return result;
  }

 private:
  [[nodiscard]] double warp(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_;
  double to_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
};

std::string text_at(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escape_xml(text));
}

std::string draw_axes(const Axis& x, const Axis& y, bool x_counts) {
  std::string grid;
  std::string labels;
  for (const double tick : x.ticks()) {
    if (x_counts && std::abs(tick - std::round(tick)) > 1e-9) continue;
    grid += fmt::format("M{:.1f} {}V{}", x.place(tick), top, bottom);
    labels += text_at(x.place(tick), bottom + 15, "middle", fmt::format("{:g}", tick));
  }
  for (const double tick : y.ticks()) {
    grid += fmt::format("M{} {:.1f}H{}", left, y.place(tick), right);
    labels += text_at(left - 5, y.place(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  return fmt::format(R"(<path d="{}" stroke="#e4e4e4"/>)"
                     R"(<path d="M{} {}H{}V{}H{}Z" fill="none" stroke="#888"/>{})",
                     grid, left, top, right, bottom, left, labels);
}

/// A long curve keeps only its extremes in each stretch, which is all that would show.
std::vector<std::size_t> visible_points(const Curve& curve) {
  const std::size_t stretch = 1 + curve.y.size() / 500;
  std::vector<std::size_t> kept;
  for (std::size_t first = 0; first < curve.y.size(); first += stretch) {
    const double* values = curve.y.data();
    const auto [least, most] =
        std::minmax_element(values + first, values + std::min(first + stretch, curve.y.size()));
    kept.push_back(std::min(least, most) - values);
    if (least != most) kept.push_back(std::max(least, most) - values);
  }
  return kept;
}

std::string draw_curve(const Curve& curve, std::size_t index, const Axis& x, const Axis& y) {
  const char* colour = colours[index % colours.size()];
  std::string points;
  std::string marks;
  for (const std::size_t k : visible_points(curve)) {
    const double across = x.place(curve.x[k]);
    const double down = y.place(curve.y[k]);
    if (!std::isfinite(across + down)) continue;
    points += fmt::format("{:.1f},{:.1f} ", across, down);
    if (curve.style == Curve::Style::marked || curve.x.size() == 1) {
      marks += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.5"/>)", across, down);
    }
  }
  const std::size_t row = index / legend_columns;
  const double key_x =
      left + (right - left) * static_cast<double>(index % legend_columns) / legend_columns;
  const double key_y = legend_top + legend_row * static_cast<double>(row);
  return fmt::format(
      R"(<g fill="none" stroke="{0}" stroke-width="1.7"{1}><polyline points="{2}"/>)"
      R"(<path d="M{3} {4}h22"/></g><g fill="{0}">{5}</g>{6})",
      colour, curve.style == Curve::Style::dashed ? R"( stroke-dasharray="5 4")" : "", points,
      key_x, key_y - 4, marks, text_at(key_x + 27, key_y, "start", curve.name));
}

}  // namespace

std::string to_svg(const Plot& plot) {
  Axis x(plot.axes == Plot::Axes::log_x || plot.axes == Plot::Axes::log_log, left, right);
  Axis y(plot.axes == Plot::Axes::log_y || plot.axes == Plot::Axes::log_log, bottom, top);
  for (const Curve& curve : plot.curves) {
    for (const double value : curve.x) x.include(value);
    for (const double value : curve.y) y.include(value);
  }
  x.pad();
  y.pad();
  const std::size_t rows = (plot.curves.size() + legend_columns - 1) / legend_columns;
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{0}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="11"><title>{2}</title>)"
      R"(<rect width="100%" height="100%" fill="white"/><g font-size="13" font-weight="bold">{3}</g>)",
      full_width, legend_top + legend_row * static_cast<double>(rows), escape_xml(plot.title),
      text_at((left + right) / 2, 20, "middle", plot.title));
  if (plot.tinted_from) {
    svg +=
        fmt::format(R"(<path d="M{:.1f} {}V{}H{}V{}Z" fill="#eaf1f8"/>)",
                    std::clamp(x.place(*plot.tinted_from), left, right), top, bottom, right, top);
  }
  svg += draw_axes(x, y, plot.x_counts);
  svg += text_at((left + right) / 2, bottom + 32, "middle", plot.x_label);
  if (!plot.y_label.empty()) {
    svg += R"svg(<g transform="rotate(-90)">)svg" +
           text_at(-(top + bottom) / 2, 11, "middle", plot.y_label) + "</g>";
  }
  for (std::size_t k = 0; k < plot.curves.size(); ++k) {
    svg += "\n" + draw_curve(plot.curves[k], k, x, y);
  }
  return svg + "</svg>\n";
}

}  // namespace thetafsi
