#include "io/results/escaping.hpp"

#include <fmt/format.h>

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
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - first);
    unsigned group = 0;
    for (std::size_t k = 0; k < count; ++k) {
      group |= static_cast<unsigned char>(bytes[first + k]) << (16 - 8 * k);
    }
    for (std::size_t k = 0; k < 4; ++k) {
      result += k <= count ? digits[(group >> (18 - 6 * k)) % 64] : '=';
    }
  }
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
