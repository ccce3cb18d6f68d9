#include "io/case/value_text.hpp"

#include <fmt/ranges.h>

#include "io/checkpoint_file.hpp"

namespace thetafsi {
namespace {

std::string text_of(const Value& value, double t) {
  if (const Waveform* table = value.table()) {
    std::vector<double> rows{table->period};
    for (int k = 0; k < length(table->times) && (table->period > 0 || table->times[k] <= t); ++k) {
      rows.insert(rows.end(), {table->times[k], table->values[k]});
    }
    return "a table with the checksum " + digest(rows);
  }
  std::string text =
      value.expression().empty() ? fmt::format("{}", value.at(0)) : value.expression();
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return c <= ' '; }), text.end());
  return text;
}

}  // namespace

std::string text_of(const VectorSpec& vector, double t) {
  std::vector<std::string> parts;
  for (const Value& value : vector.components) parts.push_back(text_of(value, t));
  if (std::count(parts.begin(), parts.end(), "0") == length(parts)) return "0";
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace thetafsi
