#pragma once

#include <filesystem>
#include <vector>

#include "core/point.hpp"
#include "ranks/ranks.hpp"

namespace thetafsi {

/// A scalar or vector field, node by node.
struct NamedField {
  std::string name;
  std::vector<double> values;
};

/// P2 simplices of dimension `dim`, and fields on their nodes.
struct FieldPart {
  std::string name;
  int dim;
  std::vector<Point> points;
  const std::vector<int>& cell_nodes;
  std::vector<NamedField> fields;
};

/// A time series of compressed .vtu files with quadratic cells, listed in solution.pvd. Each of
/// several ranks writes a piece, and the index lists a .pvtu file that joins them.
class VtkSeries {
 public:
  static constexpr const char* index_name = "solution.pvd";
  static constexpr const char* folder_name = "fields";

  explicit VtkSeries(std::filesystem::path folder, Ranks ranks = {})
      : folder_(std::move(folder)), ranks_(std::move(ranks)) {}

  /// The index lists a step only when all of its parts are on disk.
  void write(int step, double t, const std::vector<FieldPart>& parts);

  /// Goes on from the entries of an earlier index, and takes the later ones out of the file.
  void resume(std::string entries);
  [[nodiscard]] const std::string& entries() const { return entries_; }
  [[nodiscard]] bool lists(int step) const;

 private:
  void write_index() const;

  std::filesystem::path folder_;
  Ranks ranks_;
  std::string entries_;
};

std::string vtk_version();

}  // namespace thetafsi
