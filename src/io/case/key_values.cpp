// The keys of KeyReader that hold numbers, expressions or tables over time.

#include "io/case/key_reader.hpp"
#include "io/case/table_value.hpp"

namespace thetafsi {

Value KeyReader::to_value(const std::string& key, const toml::node& node) const {
  if (node.is_string()) return Value::parse(node.as_string()->get(), origin(key), spec_->units);
  if (node.is_number()) return Value(to_number(key, node));
  if (node.is_table()) return Value(to_waveform(key, *node.as_table(), /*is_flow_rate=*/false));
  throw error(
      key, "must be a number, an expression in quotes or a { table = ... }, not " + to_toml(node));
}

Waveform KeyReader::to_waveform(const std::string& key, const toml::table& keys,
                                bool is_flow_rate) const {
  KeyReader reader = part_of_value(key, keys);
  return read_table_value(reader, origin(key), is_flow_rate);
}

std::optional<ColumnNames> KeyReader::columns(const std::string& key) {
  if (!has(key)) return std::nullopt;
  const toml::node& node = take(key);
  const toml::array* list = node.as_array();
  ColumnNames names;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const toml::node* name =
        list != nullptr && list->size() == names.size() ? list->get(k) : nullptr;
    if (name != nullptr && name->is_string()) {
      names[k] = name->as_string()->get();
    } else if (name != nullptr && name->is_integer() && name->value_or(0) >= 1) {
      names[k] = name->value_or(0);
    } else {
      throw error(key, "must be [TIME, VALUE], each a heading in quotes or a number from 1, not " +
                           to_toml(node));
    }
  }
  return names;
}

Value KeyReader::flow_rate(const std::string& key) {
  const toml::node& node = take(key);
  return node.is_table() ? Value(to_waveform(key, *node.as_table(), /*is_flow_rate=*/true))
                         : to_value(key, node);
}

Value KeyReader::value(const std::string& key, std::optional<double> fallback) {
  if (!has(key) && fallback) return Value(number(key, {}, fallback));
  return to_value(key, take(key));
}

Value KeyReader::field(const std::string& key) {
  const toml::node& node = take(key);
  if (!node.is_string()) return Value(to_number(key, node));
  Value result = to_value(key, node);
  if (result.uses(formula::Operation::t))
    throw error(key, "may depend on x, y and z, but not on t");
  return result;
}

VectorSpec KeyReader::vector(const std::string& key, Need need) {
  VectorSpec result{{}, origin(key)};
  if (!has(key) && need == Need::optional) {
    echo(key, "0");
    return result;
  }
  const toml::node& node = take(key);
  if (node.is_number() && to_number(key, node) == 0) return result;
  if (!node.is_array() || node.as_array()->empty()) {
    throw error(key, "must be a list with a value for each component, such as [0, \"t\"], or 0");
  }
  for (const toml::node& element : *node.as_array()) {
    result.components.push_back(to_value(key, element));
  }
  return result;
}

}  // namespace thetafsi
