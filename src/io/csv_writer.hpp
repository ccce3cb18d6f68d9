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
  CsvWriter(std::filesystem::path file, const std::vector<std::string>& columns);

  void add(const std::vector<double>& row);

 private:
  void write(const std::string& line);

  std::filesystem::path file_;
  std::ofstream stream_;
  std::uintmax_t bytes_ = 0;
};

}  // namespace thetafsi
