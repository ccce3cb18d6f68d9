#include "vessel/thickness.hpp"

#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

constexpr const char* usual_thickness = "0.2r";

/// Of the radius, in the median: what arteries have, and what can be meshed.
constexpr std::array<double, 2> human_thickness{0.03, 0.5};
constexpr std::array<double, 2> possible_thickness{0.002, 1.5};

bool is_thickness(double value) {
  return value > 0 && std::isfinite(value);
}

}  // namespace

Thickness::Thickness(const std::string& option, const SurfaceFile& file)
    : option_(option.empty() ? usual_thickness : option) {
  if (const auto array = file.arrays.find(option_); array != file.arrays.end()) {
    source_ = {file.points, file.triangles};
    for (const int point : source_.drop_unused_points()) {
      values_.push_back(array->second[point]);
      if (is_thickness(values_.back())) continue;
      throw input_error("--thickness {}: the array holds {:g} at {}; a thickness must be positive",
                        option_, values_.back(), describe(file.points[point], 3));
    }
    return;
  }
  const bool is_share = option_.back() == 'r';
  const auto number = number_in<double>(option_.substr(0, option_.size() - (is_share ? 1 : 0)));
  if (number && is_thickness(*number)) {
    (is_share ? share_ : length_) = *number;
    return;
  }
  std::vector<std::string> names;
  for (const auto& array : file.arrays) names.push_back(array.first);
  throw input_error(
      "--thickness {}: give a positive share of the radius such as 0.15r, a length, or the name of "
      "a "
      "point array; the surface has {}",
      option_, names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", ")));
}

std::vector<double> Thickness::on(const LumenSurface& lumen, Notes& notes) const {
  std::vector<double> thicknesses;
  if (values_.empty()) {
    for (const double radius : lumen.radii) thicknesses.push_back(share_ * radius + length_);
  } else {
    const SurfaceTree tree(source_);
    for (const Point& point : lumen.points)
      thicknesses.push_back(tree.nearest(point).interpolate(source_, values_));
  }
  std::vector<double> shares = thicknesses;
  for (int point = 0; point < length(shares); ++point) shares[point] /= lumen.radii[point];
  const double share = median_of(shares);
  const std::string doubt = fmt::format(
      "--thickness {}: the wall is {:.2g} radii thick, where an artery has {:g} to {:g}; a length "
      "is "
      "in the surface's units, and a share ends in r",
      option_, share, human_thickness[0], human_thickness[1]);
  if (share < possible_thickness[0] || share > possible_thickness[1])
    throw input_error("{}", doubt);
  if (share < human_thickness[0] || share > human_thickness[1]) notes.push_back(doubt);
  return thicknesses;
}

std::string Thickness::description(const std::string& units) const {
  if (!values_.empty()) return "the surface's array " + option_;
  return share_ > 0 ? fmt::format("{:g} of the local radius", share_)
                    : fmt::format("{:g} {}", length_, units);
}

}  // namespace thetafsi
