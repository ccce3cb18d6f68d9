#include "io/case/table_fields.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/trimmed.hpp"

namespace thetafsi {

std::vector<std::string> fields_of(const std::string& line, char separator) {
  std::vector<std::string> fields(1);
  bool is_quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      is_quoted = !is_quoted;
    } else if (is_quoted || (letter != separator && (separator != ' ' || letter != '\t'))) {
      fields.back() += letter;
    } else if (!fields.back().empty() || separator != ' ') {
      fields.emplace_back();
    }
  }
  for (std::string& field : fields) field = std::string(trimmed(field, " \t'"));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  // The left edge of a drawn table begins no column.
  if (separator == '|' && !fields.empty() && fields.front().empty()) fields.erase(fields.begin());
  return fields;
}

std::optional<double> number_in(const std::string& field, char decimal_mark) {
  if (field.find(decimal_mark == '.' ? ',' : '.') != std::string::npos) return std::nullopt;
  // A spreadsheet keeps digits as text by ="0.50".
  std::string text = field.substr(!field.empty() && field[0] == '=' ? 1 : 0);
  for (char& letter : text) {
    if (letter == decimal_mark) letter = '.';
    if (letter == 'D' || letter == 'd') letter = 'e';  // Fortran's exponent.
  }
  const char* first = text.data() + (text.size() > 1 && text[0] == '+' && text[1] != '-' ? 1 : 0);
  const char* last = text.data() + text.size();
  double number = 0;
  const auto [end, status] = std::from_chars(first, last, number);
  if (status != std::errc() || end != last || !std::isfinite(number)) return std::nullopt;
  return number;
}

int count_numbers(const std::vector<std::string>& fields, char decimal_mark) {
  return static_cast<int>(std::count_if(
      fields.begin(), fields.end(),
      [=](const std::string& field) { return number_in(field, decimal_mark).has_value(); }));
}

}  // namespace thetafsi
