#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace thetafsi {

/// A table of numbers that grows row by row. Each row is in the file, whole, when `add` returns,
/// and each number reads back to the same bits.
class CsvWriter {
 public:
  /// Replaces the file by the header and `rows`, which are lines as `line_of` gives them.
  CsvWriter(std::filesystem::path file, const std::vector<std::string>& columns,
            const std::string& rows = "");

  static std::string line_of(const std::vector<double>& row);

  void add(const std::vector<double>& row);

 private:
  std::filesystem::path file_;
  std::ofstream stream_;
  std::uintmax_t bytes_ = 0;
};

}  // namespace thetafsi
