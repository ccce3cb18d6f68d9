#pragma once

#include <optional>
#include <string>
#include <vector>

namespace thetafsi {

struct Curve {
  enum class Style { line, marked, dashed };

  std::string name;
  std::vector<double> x;
  std::vector<double> y;
  Style style = Style::line;
};

struct Plot {
  enum class Axes { linear, log_x, log_y, log_log };

  std::string title;
  std::string x_label;
  std::vector<Curve> curves;
  Axes axes = Axes::linear;
  std::string y_label{};
  /// From this x on, the background is tinted.
  std::optional<double> tinted_from{};
  /// Whether x counts something, and so has ticks only at whole numbers.
  bool x_counts = false;
};

/// With more curves, a plot's colours repeat.
inline constexpr std::size_t plot_colour_count = 7;

/// An <svg> element that stands alone or inside a page. Points that cannot be drawn are left out.
std::string to_svg(const Plot& plot);

}  // namespace thetafsi
