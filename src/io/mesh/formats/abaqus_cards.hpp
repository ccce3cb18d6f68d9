#pragma once

#include <deque>
#include <map>
#include <string_view>

#include "case/spec.hpp"
#include "core/point.hpp"

namespace thetafsi {

/// A keyword line of an Abaqus file, and the lines of data below it.
struct AbaqusCard {
  [[nodiscard]] bool has(const std::string& parameter) const {
    return parameters.count(parameter) > 0;
  }
  /// Empty if the parameter is missing.
  [[nodiscard]] std::string value(const std::string& parameter) const;

  /// The keyword and the parameters' names are in lower case.
  std::string keyword;
  std::map<std::string, std::string> parameters;
  std::vector<std::string_view> lines;
};

/// The cards of a file, with those of the files that it includes.
class AbaqusDeck {
 public:
  explicit AbaqusDeck(const MeshSpec& spec) { read_file(spec, spec.file, 0); }

  [[nodiscard]] const std::vector<AbaqusCard>& cards() const { return cards_; }

 private:
  void read_file(const MeshSpec& spec, const std::filesystem::path& file, int depth);

  /// What the cards' lines point into.
  std::deque<std::string> texts_;
  std::vector<AbaqusCard> cards_;
};

/// Where an instance puts its part: its first line shifts it, and its second turns it about an
/// axis.
struct AbaqusPlacement {
  [[nodiscard]] Point of(Point point) const;

  std::array<std::vector<double>, 2> lines{std::vector(7, 0.0), std::vector(7, 0.0)};
};

/// What stands between a line's commas, without blanks and quotes. A last comma adds no field.
std::vector<std::string_view> abaqus_fields(std::string_view line);

/// The dimension and the nodes of a type such as "c3d10m". Nothing for springs, masses and so on.
std::optional<std::pair<int, int>> abaqus_kind(std::string_view type);

}  // namespace thetafsi
