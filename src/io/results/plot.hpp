#pragma once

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
  enum class Axes { linear, log_x, log_log };

  std::string title;
  std::string x_label;
  std::vector<Curve> curves;
  Axes axes = Axes::linear;
};

/// An <svg> element that stands alone or inside a page. Points that cannot be drawn are left out.
std::string to_svg(const Plot& plot);

}  // namespace thetafsi
