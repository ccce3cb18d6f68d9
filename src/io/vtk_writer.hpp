#pragma once

#include <filesystem>

#include "mesh/region.hpp"

namespace thetafsi {

/// A scalar or vector field, node by node.
struct NamedField {
  std::string name;
  std::vector<double> values;
};

struct FieldPart {
  std::string name;
  const Region& region;
  std::vector<NamedField> fields;
};

/// A time series of compressed .vtu files with quadratic cells, listed in solution.pvd.
class VtkSeries {
 public:
  static constexpr const char* index_name = "solution.pvd";
  static constexpr const char* folder_name = "fields";

  explicit VtkSeries(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// The index lists a step only when all of its parts are on disk.
  void write(int step, double t, const std::vector<FieldPart>& parts);

 private:
  std::filesystem::path folder_;
  std::string entries_;
};

std::string vtk_version();

}  // namespace thetafsi
