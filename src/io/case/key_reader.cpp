#include "io/case/key_reader.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

namespace thetafsi {
namespace {

std::string quoted(const std::string& text) {
  std::ostringstream stream;
  stream << toml::toml_formatter(toml::value<std::string>(text),
                                 toml::format_flags::allow_unicode_strings);
  return stream.str();
}

/// The echo is stored in another folder.
std::string whole_path(const std::filesystem::path& path) {
  return quoted((std::filesystem::current_path() / path).string());
}

std::string describe(const Range& range) {
  if (std::isinf(range.high)) {
    return fmt::format("{} {:g}", range.has_ends ? "at least" : "greater than", range.low);
  }
  return fmt::format("{}between {:g} and {:g}", range.has_ends ? "" : "strictly ", range.low,
                     range.high);
}

}  // namespace

std::string Range::objection_to(double number) const {
  const bool is_within = has_ends ? low <= number && number <= high : low < number && number < high;
  return is_within ? "" : fmt::format("must be {}, not {}", describe(*this), number);
}

bool is_override(const toml::node& node) {
  const auto& source = node.source().path;
  return source && *source == KeyReader::override_source;
}

KeyReader::KeyReader(const toml::table& table, std::string name, std::filesystem::path file,
                     CaseSpec& spec)
    : table_(&table),
      name_(std::move(name)),
      file_(std::move(file)),
      echo_(&spec.text),
      notes_(&spec.notes),
      spec_(&spec) {}

std::string KeyReader::origin(const std::string& key) const {
  const toml::node* node = table_->get(key);
  const std::string full_key = full_name(key);
  if (is_override(node != nullptr ? *node : *table_)) return "--set " + full_key;
  const auto line = (node != nullptr ? node : table_)->source().begin.line;
  if (line == 0 || (node == nullptr && name_.empty())) return file_.string() + ": " + full_key;
  return fmt::format("{}:{}: {}", file_.string(), line, full_key);
}

Error KeyReader::error(const std::string& key, const std::string& problem) const {
  return input_error("{}: {}", origin(key), problem);
}

void KeyReader::note(const std::string& text) {
  if (std::find(notes_->begin(), notes_->end(), text) == notes_->end()) notes_->push_back(text);
}

void KeyReader::allow(const std::vector<std::string>& keys, const std::string& context) const {
  for (const auto& entry : *table_) {
    const std::string key(entry.first.str());
    if (std::find(keys.begin(), keys.end(), key) != keys.end()) continue;
    throw error(key, fmt::format("unknown key{}; the nearest is \"{}\" (keys here: {})", context,
                                 nearest_word(key, keys), fmt::join(keys, ", ")));
  }
}

// On one line, with each number in its shortest exact form, and each table's whole path.
std::string KeyReader::to_toml(const toml::node& node) const {
  if (const auto* text = node.as_string()) return quoted(text->get());
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  std::vector<std::string> parts;
  if (const auto* array = node.as_array()) {
    for (const toml::node& element : *array) parts.push_back(to_toml(element));
    return fmt::format("[{}]", fmt::join(parts, ", "));
  }
  if (const auto* table = node.as_table()) {
    for (const auto& [key, element] : *table) {
      const bool is_path = key == "table" && element.is_string();
      parts.push_back(quoted(std::string(key.str())) + " = " +
                      (is_path ? whole_path(resolve(element)) : to_toml(element)));
    }
    return fmt::format("{{ {} }}", fmt::join(parts, ", "));
  }
  std::ostringstream stream;
  stream << toml::toml_formatter(node);
  return stream.str();
}

std::filesystem::path KeyReader::resolve(const toml::node& path) const {
  const std::filesystem::path given = path.as_string()->get();
  return is_override(path) ? given : file_.parent_path() / given;
}

KeyReader KeyReader::child(const toml::table& table, std::string name) const {
  KeyReader reader = *this;
  reader.table_ = &table;
  reader.name_ = std::move(name);
  return reader;
}

void KeyReader::echo(const std::string& key, const std::string& toml_value) {
  if (echo_ != nullptr) *echo_ += key + " = " + toml_value + "\n";
}

const toml::node& KeyReader::take(const std::string& key) {
  if (!has(key)) throw error(key, "this key is required");
  const toml::node& node = *table_->get(key);
  echo(key, to_toml(node));
  return node;
}

KeyReader KeyReader::table(const std::string& key, Need need) {
  static const toml::table empty;
  if (need == Need::required && !has(key)) throw error(key, "the case needs a table [" + key + "]");
  const toml::table* table = has(key) ? table_->get(key)->as_table() : &empty;
  if (table == nullptr) throw error(key, "must be a table, written [" + key + "]");
  *echo_ += "\n[" + key + "]\n";
  return child(*table, key);
}

KeyReader KeyReader::part_of_value(const std::string& key, const toml::table& keys) const {
  KeyReader reader = child(keys, full_name(key));
  reader.echo_ = nullptr;
  return reader;
}

std::optional<KeyReader> KeyReader::inline_table(const std::string& key) {
  if (!(*table_)[key].is_table()) return std::nullopt;
  return part_of_value(key, *take(key).as_table());
}

int KeyReader::count_tables(const std::string& key) const {
  if (!has(key)) return 0;
  const toml::array* array = table_->get(key)->as_array();
  if (array == nullptr || !(array->empty() || array->is_array_of_tables())) {
    throw error(key, "must be a list of tables, each written [[" + full_name(key) + "]]");
  }
  return static_cast<int>(array->size());
}

KeyReader KeyReader::table_at(const std::string& key, int index) {
  *echo_ += "\n[[" + full_name(key) + "]]\n";
  return child(*(*table_)[key][index].as_table(), fmt::format("{}[{}]", full_name(key), index));
}

double KeyReader::to_number(const std::string& key, const toml::node& node) const {
  if (node.is_string() && spec_->units != Units::unknown) {
    const Value value = to_value(key, node);
    if (value.varies_in_space() || value.uses(formula::Operation::t))
      throw error(key, "must be a constant, so it may not depend on t, x, y or z");
    return before_the_run([&] { return value.at(0); });
  }
  const double number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                          : node.value_or(std::nan(""));
  if (std::isfinite(number)) return number;
  throw error(key,
              "must be a finite number, not " + to_toml(node) +
                  (node.is_string() ? "; for an expression, begin the case with `units`" : ""));
}

double KeyReader::number(const std::string& key, Range range, std::optional<double> fallback) {
  if (!has(key) && fallback) {
    echo(key, fmt::format("{}", *fallback));
    return *fallback;
  }
  const double number = to_number(key, take(key));
  if (const std::string objection = range.objection_to(number); !objection.empty())
    throw error(key, objection);
  return number;
}

std::optional<double> KeyReader::number_or_auto(const std::string& key, Range range) {
  const auto word = (*table_)[key].value<std::string>();
  const bool is_expression = word && *word != "auto" && spec_->units != Units::unknown;
  if (has(key) && (!word || is_expression)) return number(key, range);
  if (word && *word != "auto") {
    throw error(key, "must be a number or \"auto\", not " + quoted(*word));
  }
  echo(key, quoted("auto"));
  return std::nullopt;
}

int KeyReader::integer(const std::string& key, int low, int high, std::optional<int> fallback) {
  const double whole = number(key, Range::closed(low, high), fallback);
  if (whole != std::floor(whole)) throw error(key, "must be a whole number");
  return static_cast<int>(whole);
}

bool KeyReader::flag(const std::string& key, bool fallback) {
  if (!has(key)) {
    echo(key, fmt::format("{}", fallback));
    return fallback;
  }
  const toml::node& node = take(key);
  if (!node.is_boolean()) throw error(key, "must be true or false, not " + to_toml(node));
  return node.as_boolean()->get();
}

std::string KeyReader::text(const std::string& key) {
  const toml::node& node = take(key);
  if (!node.is_string()) throw error(key, "must be a string in quotes, not " + to_toml(node));
  return node.as_string()->get();
}

std::filesystem::path KeyReader::path(const std::string& key) {
  KeyReader silent = *this;
  silent.echo_ = nullptr;
  if (silent.text(key).empty()) throw error(key, "must name a file");
  std::filesystem::path result = resolve(*table_->get(key));
  echo(key, whole_path(result));
  return result;
}

int KeyReader::choose(const std::string& key, const std::vector<std::string>& names, int fallback) {
  if (!has(key) && fallback >= 0) {
    echo(key, quoted(names[fallback]));
    return fallback;
  }
  if (!has(key)) throw error(key, fmt::format("this key is required: {}", fmt::join(names, ", ")));
  const std::string word = text(key);
  const auto found = std::find(names.begin(), names.end(), word);
  if (found == names.end()) {
    throw error(key, fmt::format("unknown value {}; the nearest is \"{}\" (values: {})",
                                 quoted(word), nearest_word(word, names), fmt::join(names, ", ")));
  }
  return static_cast<int>(found - names.begin());
}

std::vector<double> KeyReader::coordinates(const std::string& key) {
  const toml::array* array = take(key).as_array();
  if (array == nullptr || array->size() < 2 || array->size() > 3) {
    throw error(key, "must be a point, [x, y] or [x, y, z]");
  }
  std::vector<double> result;
  for (const toml::node& node : *array) result.push_back(to_number(key, node));
  return result;
}

std::map<std::string, double> KeyReader::named_numbers(const std::string& key) {
  std::map<std::string, double> result;
  if (!has(key)) return result;
  const toml::table* table = take(key).as_table();
  if (table == nullptr) throw error(key, "must be a table of numbers, such as { h = 0.1 }");
  for (const auto& [name, node] : *table) result[std::string(name.str())] = to_number(key, node);
  return result;
}

Groups KeyReader::groups(const std::string& key) {
  Groups result{{}, origin(key)};
  const auto append = [&](const toml::node& node) {
    if (node.is_string()) {
      result.names.emplace_back(node.as_string()->get());
    } else if (node.is_integer() && node.value<int>()) {
      result.names.emplace_back(*node.value<int>());
    } else {
      throw error(key, "must be a group's name or tag, or a list of those, not " + to_toml(node));
    }
  };
  const toml::node& node = take(key);
  if (node.is_array() && !node.as_array()->empty()) {
    for (const toml::node& element : *node.as_array()) append(element);
  } else {
    append(node);
  }
  return result;
}

}  // namespace thetafsi
