#include "io/case/table_lines.hpp"

#include <algorithm>
#include <array>
#include <regex>

#include "core/errors.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

constexpr std::size_t most_rows = 1'000'000;
constexpr std::size_t nowhere = std::string_view::npos;

constexpr std::string_view opening_brackets = "([{";
constexpr std::string_view closing_brackets = ")]}";

bool begins_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

bool holds_only(std::string_view text, std::string_view letters) {
  return text.find_first_not_of(letters) == nowhere;
}

/// Removes the first character, which is not ASCII, and returns it as UTF-8.
std::string take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t size = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; };
  std::string character(text.substr(0, size));
  const bool is_utf8 = lead >= 0xC2 && lead <= 0xF4 && character.size() == size &&
                       std::all_of(character.begin() + 1, character.end(), continues);
  text.remove_prefix(is_utf8 ? size : 1);
  if (is_utf8) return character;
  return {static_cast<char>(0xC0U | (lead >> 6U)), static_cast<char>(0x80U | (lead & 0x3FU))};
}

/// A spreadsheet's #N/A, #DIV/0! or #NAME? is no comment.
bool is_comment(std::string_view text) {
  if (begins_with(text, "%") || begins_with(text, "//") || begins_with(text, "!")) return true;
  if (!begins_with(text, "#") || begins_with(text, "#N/A")) return false;
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return end == 1 || end == nowhere || (text[end] != '!' && text[end] != '?');
}

std::size_t start_of_comment(std::string_view line) {
  if (is_comment(trimmed(line))) return 0;
  for (std::size_t k = 1; k < line.size(); ++k) {
    if ((line[k - 1] != ' ' && line[k - 1] != '\t') || !is_comment(line.substr(k))) continue;
    // A mark that is all of its cell, or ends it, is a unit or a heading.
    const std::string_view rest = trimmed(line.substr(k + 1), " ");
    const bool ends_cell = rest.empty() || rest.find_first_of("\t,;|\"") == 0;
    if (!ends_cell || line.substr(k - 1, 3) == " # ") return k;
  }
  return line.size();
}

bool is_blank_or_rule(std::string_view text) {
  if (holds_only(text, " \t,;|\"\x1A()[]{}`")) return true;
  return holds_only(text, " \t-=+|:") &&
         (text.find("---") != nowhere || text.find("===") != nowhere);
}

/// The rows of `(0 1)`, `table ((0 1) (1 2));` or `[[0, 1], [1, 2]]`. None for any other line, such
/// as `0,(1)`, in which an accountant's brackets stand for a minus sign.
std::vector<std::string> bracketed_rows(std::string_view line) {
  const std::size_t first = line.find_first_of(opening_brackets);
  if (first == nowhere) return {};
  const std::string_view list = trimmed(line.substr(first), " \t,;");
  const bool is_nested = trimmed(list.substr(1)).find_first_of(opening_brackets) == 0;
  if ((!is_nested && !trimmed(line.substr(0, first)).empty()) ||
      closing_brackets.find(list.back()) == nowhere ||
      !holds_only(list, "0123456789eEdD+-., \t()[]{}")) {
    return {};
  }
  std::vector<std::string> rows(1);
  bool has_closed = false;
  for (const char letter : list) {
    const bool opens = opening_brackets.find(letter) != nowhere;
    const bool closes = closing_brackets.find(letter) != nowhere;
    if (opens && has_closed) rows.emplace_back();
    if (letter != ' ' && letter != '\t' && letter != ',') has_closed = closes;
    rows.back() += opens || closes ? ' ' : letter;
  }
  for (std::string& row : rows) row = std::string(trimmed(row, " \t,"));
  return rows;
}

/// Where the first row of `text` ends. A cell in quotes may hold line breaks, but a stray quote
/// must not swallow rows: so it opens after a separator, and closes soon, before one.
std::size_t end_of_row(std::string_view text) {
  constexpr std::size_t longest_cell = 1000;
  const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
  const std::string_view line = text.substr(0, end);
  if (std::count(line.begin(), line.end(), '"') % 2 == 0 || is_comment(trimmed(line))) return end;
  const std::size_t opening = line.rfind('"');
  const std::size_t closing = text.substr(0, end + longest_cell).find('"', end);
  if (opening == 0 || !holds_only(line.substr(opening - 1, 1), ",;\t") || closing == nowhere ||
      !holds_only(text.substr(closing + 1, 1), ",;\t\r\n")) {
    return end;
  }
  return std::min(text.find_first_of("\r\n", closing), text.size());
}

/// OpenFOAM may write the length of a list on the line above its bracket.
void drop_length_of_list(std::vector<TableLine>& lines) {
  if (!lines.empty() && holds_only(trimmed(lines.back().text), "0123456789"))
    lines.back().text = "";
}

/// Such as 2024-03-01, 1.3.2024 or 1 March 2024, perhaps with a time of day.
bool is_date(std::string_view text) {
  static const std::regex date(
      R"((\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-. ]+[A-Za-z]{3,9}[-, ]+\d{4})([ T]+\d\d?:\d\d[-+:. \dZAPMapm]*)?)");
  constexpr std::size_t longest_date = 50;
  return text.size() <= longest_date && std::regex_match(text.begin(), text.end(), date);
}

/// Lines at the top that begin with a digit and are no rows: a date, or the number of rows.
void drop_numeric_titles(std::vector<TableLine>& lines) {
  const auto begins_with_number = [](const TableLine& line) {
    return trimmed(line.text, " \t\"+-.").find_first_of("0123456789") == 0;
  };
  auto left = std::count_if(lines.begin(), lines.end(), begins_with_number);
  for (TableLine& line : lines) {
    if (!begins_with_number(line)) continue;
    const std::string_view text = trimmed(line.text, " \t,;\"");
    if (text != std::to_string(--left) && !is_date(text)) return;
    line.text = "";
  }
}

}  // namespace

std::string plain_text(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 11> forms{{{"\u2212", '-'},
                                                                     {"\u2013", '-'},
                                                                     {"\u2010", '-'},
                                                                     {"\u2011", '-'},
                                                                     {"\u00A0", ' '},
                                                                     {"\u202F", ' '},
                                                                     {"\u2009", ' '},
                                                                     {"\u201C", '"'},
                                                                     {"\u201D", '"'},
                                                                     {"\u2018", '\''},
                                                                     {"\u2019", '\''}}};
  std::string result;
  while (!text.empty()) {
    if (static_cast<unsigned char>(text.front()) < 0x80) {
      result += text.front();
      text.remove_prefix(1);
      continue;
    }
    const std::string character = take_character(text);
    const auto* form = std::find_if(forms.begin(), forms.end(), [&character](const auto& known) {
      return known.first == character;
    });
    result += form == forms.end() ? character : std::string(1, form->second);
  }
  return result;
}

std::vector<TableLine> table_lines(std::string_view text, const std::string& name) {
  std::vector<TableLine> lines;
  std::size_t count = 0;
  for (int next = 1; !text.empty();) {
    const std::size_t end = end_of_row(text);
    std::string line = plain_text(text.substr(0, end));
    const int number = next;
    next += 1 + static_cast<int>(std::count(line.begin(), line.end(), '\n'));
    text.remove_prefix(text.substr(end, 2) == "\r\n" ? end + 2 : std::min(end + 1, text.size()));
    const std::size_t split = start_of_comment(line);
    const std::string comment = lines.size() < most_heading_lines ? line.substr(split) : "";
    line.resize(split);
    line.erase(line.find_last_not_of(" \t;") + 1);
    if (trimmed(line) == "(") drop_length_of_list(lines);
    if (is_blank_or_rule(line)) {
      if (!comment.empty()) lines.push_back({number, "", comment});
      continue;
    }
    std::vector<std::string> rows = bracketed_rows(line);
    if (rows.empty()) rows.push_back(std::move(line));
    count += rows.size();
    // One more, for a header.
    if (count > most_rows + 1) {
      throw input_error("{} is over the limit of {} rows", name, most_rows);
    }
    for (std::string& row : rows)
      lines.push_back({number, std::move(row), rows.size() > 1 ? "" : comment});
  }
  drop_numeric_titles(lines);
  return lines;
}

}  // namespace thetafsi
