#include "io/results/escaping.hpp"

#include <fmt/format.h>
#include <vtkBase64Utilities.h>

#include <algorithm>
#include <cctype>
#include <string_view>

namespace thetafsi {
namespace {

bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

}  // namespace

std::string escape_xml(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    if (is_among(letter, "&<>\"'")) {
      result += fmt::format("&#{};", int{letter});
    } else {
      result += std::iscntrl(static_cast<unsigned char>(letter)) != 0 ? ' ' : letter;
    }
  }
  return result;
}

std::string to_base64(const std::string& bytes) {
  std::string result((bytes.size() + 2) / 3 * 4, '=');
  vtkBase64Utilities::Encode(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                             reinterpret_cast<unsigned char*>(result.data()));
  return result;
}

std::string escape_csv(const std::string& text) {
  // Some spreadsheets also split at semicolons and tabs, and skip spaces before a formula.
  std::string result;
  bool starts_cell = true;
  for (const char letter : text) {
    if (starts_cell && is_among(letter, "=+-@")) result += '\'';
    result.append(letter == '"' ? 2 : 1, letter);
    starts_cell = is_among(letter, ";\t\r\n") || (starts_cell && is_among(letter, " \""));
  }
  return text.find_first_of(",;\"\t\r\n") == std::string::npos ? result : '"' + result + '"';
}

std::string escape_file_name(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain = std::isalnum(byte) != 0 || byte >= 0x80 || letter == '_' ||
                          (!result.empty() && is_among(letter, "-."));
    result += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return result;
}

}  // namespace thetafsi
