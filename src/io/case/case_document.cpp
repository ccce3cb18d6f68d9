#include "io/case/case_document.hpp"

#include <charconv>
#include <sstream>

#include "io/case/key_reader.hpp"
#include "io/files.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

/// "boundary[0].value" and "boundary.0.value" both give boundary, 0, value.
std::vector<std::string> split_key(const std::string& key) {
  std::vector<std::string> parts(1);
  for (const char letter : key) {
    if (letter == '.' || letter == '[') {
      parts.emplace_back();
    } else if (letter != ']') {
      parts.back() += letter;
    }
  }
  return parts;
}

/// Parsing, unlike constructing, marks a node with its source.
toml::table parse_override(const std::string& toml_value) {
  return toml::parse("value = " + toml_value, std::string(KeyReader::override_source));
}

toml::table parse_value_or_string(const std::string& text) {
  try {
    toml::table parsed = parse_override(text);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error&) {
    // Not TOML, so it is a bare string.
  }
  toml::table parsed = parse_override("''");
  parsed["value"].ref<std::string>() = text;
  return parsed;
}

void move_value(toml::table&& parsed, toml::table& table, const std::string& key) {
  parsed.get("value")->visit([&](auto& node) { table.insert_or_assign(key, std::move(node)); });
}

toml::node* descend(toml::node& node, const std::string& part) {
  if (toml::array* array = node.as_array()) {
    std::size_t index = 0;
    const auto [end, status] = std::from_chars(part.data(), part.data() + part.size(), index);
    return status == std::errc() && *end == '\0' ? array->get(index) : nullptr;
  }
  toml::table* table = node.as_table();
  if (table == nullptr) return nullptr;
  if (!table->contains(part)) move_value(parse_override("{}"), *table, part);
  return table->get(part);
}

void apply_override(toml::table& document, const std::string& setting) {
  const auto equals = setting.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw input_error("--set {}: write KEY=VALUE, such as time.step=5e-5", setting);
  }
  const std::string key(trimmed(setting.substr(0, equals)));
  const std::vector<std::string> parts = split_key(key);
  toml::node* node = &document;
  for (std::size_t k = 0; node != nullptr && k + 1 < parts.size(); ++k) {
    node = descend(*node, parts[k]);
  }
  if (node == nullptr || !node->is_table()) {
    throw input_error(
        "--set {}: the case has no such table; boundaries and probes count from 0, as in "
        "boundary[0].value",
        key);
  }
  const std::string text(trimmed(setting.substr(equals + 1)));
  move_value(parse_value_or_string(text), *node->as_table(), parts.back());
}

}  // namespace

toml::table load_case_document(const std::filesystem::path& file,
                               const std::vector<std::string>& overrides) {
  toml::table document;
  try {
    document = toml::parse(read_text_file(file), file.string());
  } catch (const toml::parse_error& error) {
    throw input_error(
        "{}:{}: this is not valid TOML: {}{}", file.string(), error.source().begin.line,
        error.description(),
        error.description().find("utf-8") == std::string::npos ? "" : "; save the file as UTF-8");
  }
  for (const std::string& setting : overrides) apply_override(document, setting);
  return document;
}

}  // namespace thetafsi
