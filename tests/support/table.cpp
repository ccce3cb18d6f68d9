#include "support/table.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <random>
#include <sstream>

namespace thetafsi::test {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

double distance(double a, double b) {
  return std::isfinite(a - b) ? std::abs(a - b) : infinity;
}

std::string probe_of(const std::string& column) {
  const std::size_t size = column.size();
  return size > 2 && column[size - 2] == '_' ? column.substr(0, size - 2) : column;
}

}  // namespace

Table Table::read(const std::filesystem::path& file) {
  std::ifstream text(file);
  if (!text) throw std::runtime_error("cannot read " + file.string());
  std::vector<std::string> names;
  Table table;
  for (std::string line; std::getline(text, line);) {
    std::istringstream cells(line);
    const bool is_header = names.empty();
    std::size_t column = 0;
    for (std::string cell; std::getline(cells, cell, ','); ++column) {
      if (is_header) {
        names.push_back(cell);
      } else {
        table.columns[names.at(column)].push_back(std::stod(cell));
      }
    }
  }
  return table;
}

Table Table::expected(const std::string& example) {
  return read(THETAFSI_SOURCE "/examples/" + example + ".expected.csv");
}

double difference(const Table& expected, const Table& actual) {
  std::map<std::string, double> peaks;
  for (const auto& [name, values] : expected.columns) {
    double& peak = peaks[probe_of(name)];
    for (const double value : values) peak = std::max(peak, std::abs(value));
  }
  double largest = 0;
  for (std::size_t row = 0; row < expected.rows(); ++row) {
    const double t = expected["t"][row];
    const auto match = std::find_if(actual["t"].begin(), actual["t"].end(),
                                    [t](double other) { return std::abs(other - t) <= 1e-9 * t; });
    if (match == actual["t"].end()) return infinity;
    for (const auto& [name, values] : expected.columns) {
      const double found = actual[name].at(match - actual["t"].begin());
      largest = std::max(largest, distance(found, values[row]) / peaks[probe_of(name)]);
    }
  }
  return largest;
}

double difference(const std::vector<double>& expected, const std::vector<double>& actual) {
  if (expected.empty() || expected.size() != actual.size()) return infinity;
  double largest = 0;
  double peak = 0;
  for (std::size_t k = 0; k < expected.size(); ++k) {
    largest = std::max(largest, distance(expected[k], actual[k]));
    peak = std::max(peak, std::abs(expected[k]));
  }
  return largest / peak;
}

std::vector<double> random_values(int count, unsigned seed) {
  std::mt19937 generator(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<double> values(count);
  for (double& value : values) value = uniform(generator);
  return values;
}

}  // namespace thetafsi::test
