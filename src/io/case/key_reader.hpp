#pragma once

#include <toml++/toml.h>

#include <limits>
#include <optional>

#include "case/spec.hpp"
#include "core/errors.hpp"
#include "io/case/waveform_reader.hpp"

namespace thetafsi {

/// The numbers that a key allows.
struct Range {
  static constexpr Range closed(double low, double high) { return {low, high, true}; }

  /// Why the number is not allowed; empty if it is.
  [[nodiscard]] std::string objection_to(double number) const;

  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool has_ends = false;
};

inline constexpr Range positive{0};
inline constexpr Range not_negative = Range::closed(0, std::numeric_limits<double>::infinity());

enum class Need { optional, required };

/// Whether the node came from the command line.
bool is_override(const toml::node& node);

/// Reads one table of a case file. It checks types and ranges, and writes each key that it reads,
/// given or defaulted, to the text of `spec`. A key without a fallback is required.
class KeyReader {
 public:
  /// The source name of values that came from the command line.
  static constexpr const char* override_source = "--set";

  KeyReader(const toml::table& table, std::string name, std::filesystem::path file, CaseSpec& spec);

  /// Refuses every other key. `context` says what narrows the keys, if anything does.
  void allow(const std::vector<std::string>& keys, const std::string& context = "") const;

  /// As far as it has been read.
  [[nodiscard]] const CaseSpec& spec() const { return *spec_; }

  [[nodiscard]] bool has(const std::string& key) const { return table_->contains(key); }
  [[nodiscard]] std::string origin(const std::string& key) const;
  [[nodiscard]] Error error(const std::string& key, const std::string& problem) const;
  /// Adds to the notes of the case, once.
  void note(const std::string& text);

  /// A table that is missing reads as an empty one.
  KeyReader table(const std::string& key, Need need);
  /// For a key whose value is a table in braces. Empty if it is anything else.
  std::optional<KeyReader> inline_table(const std::string& key);
  [[nodiscard]] int count_tables(const std::string& key) const;
  KeyReader table_at(const std::string& key, int index);

  double number(const std::string& key, Range range, std::optional<double> fallback = {});
  std::optional<double> number_or_auto(const std::string& key, Range range);
  int integer(const std::string& key, int low, int high, std::optional<int> fallback = {});
  bool flag(const std::string& key, bool fallback);
  std::string text(const std::string& key);
  std::filesystem::path path(const std::string& key);
  std::vector<double> coordinates(const std::string& key);
  std::map<std::string, double> named_numbers(const std::string& key);
  Groups groups(const std::string& key);
  Value value(const std::string& key, std::optional<double> fallback = {});
  /// A number, or an expression in x, y and z.
  Value field(const std::string& key);
  /// A value into the domain, whose table may count the other way.
  Value flow_rate(const std::string& key);
  std::optional<ColumnNames> columns(const std::string& key);
  VectorSpec vector(const std::string& key, Need need);

  /// `names` lists the enumerators in their order.
  template <class Enum>
  Enum choice(const std::string& key, const std::vector<std::string>& names,
              std::optional<Enum> fallback = {}) {
    return static_cast<Enum>(choose(key, names, fallback ? static_cast<int>(*fallback) : -1));
  }

 private:
  int choose(const std::string& key, const std::vector<std::string>& names, int fallback);
  /// The key's node, which is echoed.
  const toml::node& take(const std::string& key);
  void echo(const std::string& key, const std::string& toml_value);
  [[nodiscard]] double to_number(const std::string& key, const toml::node& node) const;
  [[nodiscard]] Value to_value(const std::string& key, const toml::node& node) const;
  [[nodiscard]] Waveform to_waveform(const std::string& key, const toml::table& keys,
                                     bool is_flow_rate) const;
  [[nodiscard]] std::string full_name(const std::string& key) const {
    return name_.empty() ? key : name_ + "." + key;
  }
  [[nodiscard]] KeyReader child(const toml::table& table, std::string name) const;
  [[nodiscard]] KeyReader part_of_value(const std::string& key, const toml::table& keys) const;
  [[nodiscard]] std::filesystem::path resolve(const toml::node& path) const;
  [[nodiscard]] std::string to_toml(const toml::node& node) const;

  const toml::table* table_;
  std::string name_;
  std::filesystem::path file_;
  /// Null within a value that is echoed as a whole.
  std::string* echo_;
  std::vector<std::string>* notes_;
  const CaseSpec* spec_;
};

}  // namespace thetafsi
