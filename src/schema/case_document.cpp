#include "schema/case_document.hpp"

#include <algorithm>
#include <sstream>

#include "core/errors.hpp"
#include "io/case/table_lines.hpp"
#include "io/files.hpp"
#include "schema/overrides.hpp"

namespace thetafsi {
namespace {

/// TOML has no lines that end in a carriage return alone, as those of old editors do.
std::string with_line_feeds(std::string text) {
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

/// For causes that do not show in an editor, or that the parser's words hide.
std::string advice_on_syntax(const std::string& text, const toml::parse_error& error) {
  if (error.description().find("utf-8") != std::string::npos) return "; save the file as UTF-8";
  std::istringstream lines(text);
  std::string line;
  for (std::size_t k = 0; k < error.source().begin.line; ++k) std::getline(lines, line);
  if (plain_text(line) != line) {
    return "; the line has typeset quotes, dashes or no-break spaces, so type it again";
  }
  return line.find('\\') == std::string::npos ? "" : "; in a path, write / for \\";
}

}  // namespace

toml::table load_case_document(const std::filesystem::path& file,
                               const std::vector<std::string>& overrides) {
  const std::string text = with_line_feeds(read_text_file(file));
  toml::table document;
  try {
    document = toml::parse(text, file.string());
  } catch (const toml::parse_error& error) {
    throw input_error("{}:{}: this is not valid TOML: {}{}", file.string(),
                      error.source().begin.line, error.description(),
                      advice_on_syntax(text, error));
  }
  for (const std::string& setting : overrides) apply_override(document, setting);
  return document;
}

}  // namespace thetafsi
