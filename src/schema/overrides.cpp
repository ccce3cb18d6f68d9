#include "schema/overrides.hpp"

#include <charconv>

#include "io/case/key_reader.hpp"
#include "io/trimmed.hpp"
#include "schema/rival_keys.hpp"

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

toml::table parse_value_or_string(const std::string& key, const std::string& text) {
  try {
    toml::table parsed = parse_override(text);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error& error) {
    // What is not TOML is a bare string, unless it was plainly meant for a table.
    if (text.find('{') == 0 && text.find('=') != std::string::npos) {
      throw input_error(
          "--set {}: this is not a valid TOML table: {}; within braces, strings need quotes, which "
          "the shell must pass on",
          key, error.description());
    }
  }
  toml::table parsed = parse_override("''");
  parsed["value"].ref<std::string>() = text;
  return parsed;
}

bool is_list_of_tables(const std::string& section) {
  return section == "boundary" || section == "probe";
}

/// Of an element of the list, or of the next one.
std::size_t index_in(const toml::array& list, const std::string& part, const std::string& key) {
  std::size_t index = 0;
  const auto [end, status] = std::from_chars(part.data(), part.data() + part.size(), index);
  if (status != std::errc() || *end != '\0') {
    throw input_error(
        "--set {}: \"{}\" must be an index, as in boundary[0].value; lists count from 0", key,
        part);
  }
  if (index <= list.size()) return index;
  throw input_error(
      "--set {}: the case has no such {}; this list has {}, counted from 0, and the index {} adds "
      "one",
      key, list.empty() || list.is_array_of_tables() ? "table" : "element", list.size(),
      list.size());
}

/// `parent` is a table or a list.
void put(toml::table&& parsed, toml::node& parent, const std::string& part,
         const std::string& key) {
  parsed.get("value")->visit([&](auto& node) {
    if (toml::table* table = parent.as_table()) {
      table->insert_or_assign(part, std::move(node));
      return;
    }
    toml::array& list = *parent.as_array();
    const auto index = static_cast<std::ptrdiff_t>(index_in(list, part, key));
    if (list.cbegin() + index != list.cend()) list.erase(list.cbegin() + index);
    list.insert(list.cbegin() + index, std::move(node));
  });
}

/// What is missing is added as `empty`.
toml::node& descend(toml::node& parent, const std::string& part, const char* empty,
                    const std::string& key) {
  const auto find = [&] {
    toml::array* list = parent.as_array();
    return list != nullptr ? list->get(index_in(*list, part, key)) : parent.as_table()->get(part);
  };
  if (find() == nullptr) put(parse_override(empty), parent, part, key);
  toml::node& child = *find();
  if (child.is_table() || child.is_array()) return child;
  throw input_error(
      "--set {}: \"{}\" is a single value in this case, so it has no parts; set it as a whole", key,
      part);
}

}  // namespace

void apply_override(toml::table& document, const std::string& setting) {
  const auto equals = setting.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw input_error("--set {}: write KEY=VALUE, such as time.step=5e-5", setting);
  }
  const std::string key(trimmed(setting.substr(0, equals)));
  const std::vector<std::string> parts = split_key(key);
  const bool is_in_list = is_list_of_tables(parts.front());
  const bool is_in_material = parts.size() > 1 && parts[0] == "solid" && parts[1] == "material";
  toml::node* parent = &document;
  for (std::size_t k = 0; k + 1 < parts.size(); ++k) {
    const bool is_list = (k == 0 && is_in_list) || (k == 1 && is_in_material);
    parent = &descend(*parent, parts[k], is_list ? "[]" : "{}", key);
  }
  toml::table value = parse_value_or_string(key, std::string(trimmed(setting.substr(equals + 1))));
  if (is_in_list && parts.size() == 2 && parent->is_array() && !value["value"].is_table()) {
    index_in(*parent->as_array(), parts.back(), key);
    throw input_error(
        "--set {0}: a whole {1} is a table, {{ KEY = VALUE, ... }}; or set one of its keys, as "
        "{0}.KEY=VALUE",
        key, parts.front());
  }
  put(std::move(value), *parent, parts.back(), key);
  const std::size_t depth = is_in_material ? 4 : (is_in_list ? 3 : 2);
  if (parts.size() == depth && parent->is_table()) {
    remove_rival_keys(document, parts.front(), *parent->as_table(), parts.back());
  }
}

}  // namespace thetafsi
