#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace thetafsi::test {

/// A CSV file of numbers, by column.
struct Table {
  static Table read(const std::filesystem::path& file);
  /// The answer of an independent code for an example.
  static Table expected(const std::string& example);

  [[nodiscard]] const std::vector<double>& operator[](const std::string& name) const {
    return columns.at(name);
  }
  [[nodiscard]] std::size_t rows() const { return columns.at("t").size(); }

  std::map<std::string, std::vector<double>> columns;
};

/// The largest difference, relative to each probe's peak in `expected`; a
/// vector's components share a peak. It is infinite if `actual` lacks a row or has a NaN.
double difference(const Table& expected, const Table& actual);

/// The largest difference, relative to the largest expected entry.
double difference(const std::vector<double>& expected, const std::vector<double>& actual);

/// Between -1 and 1, and the same for the same seed.
std::vector<double> random_values(int count, unsigned seed);

}  // namespace thetafsi::test
