#pragma once

// A key of the case file is declared once. That declaration gives its reading with its range and
// default, its line in the written case.toml, and its line in the identity that a checkpoint
// stores.

#include <functional>

#include "io/case/key_reader.hpp"
#include "io/case/value_text.hpp"

namespace thetafsi {

/// Names and texts that a resumed case must repeat. They are part of the checkpoint format.
using Identity = std::vector<std::pair<std::string, std::string>>;

template <class Spec>
struct Key {
  /// Through a KeyReader, which checks the value and writes it to case.toml.
  using Read = std::function<void(KeyReader& table, Spec& spec)>;
  /// The value, for the identity of a checkpoint at time t.
  using Text = std::function<std::string(const Spec& spec, double t)>;

  /// Several names are ways to say one thing. Without a text, the key is unrecorded.
  Key(std::vector<std::string> key_names, Read reader, Text as_text)
      : names(std::move(key_names)), read(std::move(reader)), text(std::move(as_text)) {}

  /// For a key that may change when a run resumes, or whose effect the identity holds in other
  /// ways.
  [[nodiscard]] Key unrecorded() && {
    text = nullptr;
    return std::move(*this);
  }

  /// A key at its default is otherwise left out, so that a new key changes no checkpoint.
  [[nodiscard]] Key recorded_at_default() && {
    is_recorded_at_default = true;
    return std::move(*this);
  }

  /// `check` runs after the key is read, and may throw.
  [[nodiscard]] Key checked_by(const Read& check) && {
    read = [first = read, check](KeyReader& table, Spec& spec) {
      first(table, spec);
      check(table, spec);
    };
    return std::move(*this);
  }

  std::vector<std::string> names;
  Read read;
  Text text;
  bool is_recorded_at_default = false;
};

/// In the order of their reading, so a key may depend on those before it.
template <class Spec>
using Keys = std::vector<Key<Spec>>;

template <class Spec>
std::vector<std::string> names_of(const Keys<Spec>& keys, std::vector<std::string> before = {}) {
  for (const Key<Spec>& key : keys) before.insert(before.end(), key.names.begin(), key.names.end());
  return before;
}

template <class Spec, class Target>
void read_keys(KeyReader& table, const Keys<Spec>& keys, Target& spec) {
  for (const Key<Spec>& key : keys) key.read(table, spec);
}

template <class Spec, class Source>
void record_keys(const std::string& table, const Keys<Spec>& keys, const Source& spec, double t,
                 Identity& identity) {
  for (const Key<Spec>& key : keys) {
    if (!key.text) continue;
    const std::string text = key.text(spec, t);
    if (!key.is_recorded_at_default && text == key.text(Spec{}, t)) continue;
    identity.emplace_back(table + "." + key.names.front(), text);
  }
}

/// Keys for a member of a Spec. The default of a number, a flag or a choice is the member's initial
/// value. That of a vector is zero, and that of number_or_auto is "auto".
namespace declare {

template <class Spec, class T>
auto text_of_member(T Spec::*member) {
  return [member](const Spec& spec, double /*t*/) { return fmt::format("{}", spec.*member); };
}

template <class Spec>
Key<Spec> number(const char* name, double Spec::*member, Range range, Need need) {
  const auto read = [=](KeyReader& table, Spec& spec) {
    spec.*member = need == Need::required ? table.number(name, range)
                                          : table.number(name, range, spec.*member);
  };
  Key<Spec> key({name}, read, text_of_member(member));
  key.is_recorded_at_default = need == Need::required;
  return key;
}

template <class Spec>
Key<Spec> number_or_auto(const char* name, std::optional<double> Spec::*member, Range range) {
  return {{name},
          [=](KeyReader& table, Spec& spec) { spec.*member = table.number_or_auto(name, range); },
          [=](const Spec& spec, double /*t*/) {
            return spec.*member ? fmt::format("{}", *(spec.*member)) : "auto";
          }};
}

template <class Spec>
Key<Spec> integer(const char* name, int Spec::*member, int low, int high) {
  return {{name},
          [=](KeyReader& table, Spec& spec) {
            spec.*member = table.integer(name, low, high, spec.*member);
          },
          text_of_member(member)};
}

template <class Spec>
Key<Spec> flag(const char* name, bool Spec::*member) {
  return {{name},
          [=](KeyReader& table, Spec& spec) { spec.*member = table.flag(name, spec.*member); },
          text_of_member(member)};
}

/// `values` lists the enumerators in their order.
template <class Spec, class Enum>
Key<Spec> choice(const char* name, Enum Spec::*member, const std::vector<std::string>& values) {
  return {{name},
          [=](KeyReader& table, Spec& spec) {
            spec.*member = table.choice<Enum>(name, values, spec.*member);
          },
          [=](const Spec& spec, double /*t*/) { return values[static_cast<int>(spec.*member)]; }};
}

template <class Spec>
Key<Spec> vector(const char* name, VectorSpec Spec::*member, Need need) {
  Key<Spec> key(
      {name}, [=](KeyReader& table, Spec& spec) { spec.*member = table.vector(name, need); },
      [=](const Spec& spec, double t) { return text_of(spec.*member, t); });
  key.is_recorded_at_default = need == Need::required;
  return key;
}

}  // namespace declare

}  // namespace thetafsi
