#include "io/case/waveform_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "case/errors.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

constexpr std::size_t most_rows = 1'000'000;

struct Line {
  int number;
  std::string text;
};

/// A space as the separator stands for any run of blanks.
struct Dialect {
  char separator;
  char decimal_mark;
};

constexpr std::array<Dialect, 7> dialects{
    {{',', '.'}, {';', '.'}, {';', ','}, {'\t', '.'}, {'\t', ','}, {' ', '.'}, {' ', ','}}};
constexpr Dialect quoted_decimal_commas{',', ','};

/// With the minus sign and the no-break spaces of typeset text in their plain forms.
std::string plain(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 4> forms{
      {{"\u2212", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\xA0", ' '}}};
  std::string result;
  while (!text.empty()) {
    const auto* form = std::find_if(forms.begin(), forms.end(), [text](const auto& candidate) {
      return text.substr(0, candidate.first.size()) == candidate.first;
    });
    result += form == forms.end() ? text.front() : form->second;
    text.remove_prefix(form == forms.end() ? 1 : form->first.size());
  }
  return result;
}

/// A spreadsheet's #N/A, #DIV/0! or #NAME? is no comment.
bool is_comment(std::string_view line) {
  if (line.substr(0, 1) != "#" || line.substr(0, 4) == "#N/A") return false;
  const std::size_t end = line.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return end == 1 || end == std::string_view::npos || (line[end] != '!' && line[end] != '?');
}

/// Without comments and blank rows.
std::vector<Line> lines_of(std::string_view text, const std::string& name) {
  std::vector<Line> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    std::string line = plain(text.substr(0, end));
    text.remove_prefix(text.substr(end, 2) == "\r\n" ? end + 2 : std::min(end + 1, text.size()));
    const std::size_t comment = is_comment(trimmed(line)) ? 0 : line.find(" # ");
    line.resize(std::min(comment, line.size()));
    if (trimmed(line, " \t,;\"\x1A").empty()) continue;
    if (lines.size() > most_rows)
      throw input_error("{} is over the limit of {} rows", name, most_rows);
    lines.push_back({number, std::move(line)});
  }
  return lines;
}

/// Empty columns at either end are left out.
std::vector<std::string> fields_of(const std::string& line, char separator) {
  std::vector<std::string> fields(1);
  bool is_quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      is_quoted = !is_quoted;
    } else if (is_quoted || (letter != separator && (separator != ' ' || letter != '\t'))) {
      fields.back() += letter;
    } else if (!fields.back().empty() || (separator != ' ' && fields.size() > 1)) {
      fields.emplace_back();
    }
  }
  while (!fields.empty() && trimmed(fields.back()).empty()) fields.pop_back();
  return fields;
}

std::optional<double> number_in(const std::string& field, char decimal_mark) {
  std::string text(trimmed(field));
  if (text.find(decimal_mark == '.' ? ',' : '.') != std::string::npos) return std::nullopt;
  for (char& letter : text) {
    if (letter == decimal_mark) letter = '.';
    if (letter == 'D' || letter == 'd') letter = 'e';  // Fortran's exponent.
  }
  const char* first = text.data() + (text.size() > 1 && text[0] == '+' && text[1] != '-' ? 1 : 0);
  const char* last = text.data() + text.size();
  double number = 0;
  const auto [end, status] = std::from_chars(first, last, number);
  if (status != std::errc() || end != last || !std::isfinite(number)) return std::nullopt;
  return number;
}

/// Whether a line above the first row is a title or a header, and not a row that is damaged.
bool is_heading(const std::string& line) {
  const std::string_view text = trimmed(line, " \t,;\"'=+-.");
  if (text.empty() || text[0] < '0' || text[0] > '9') return true;
  // A title may begin with a number, but then has words too.
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  return std::count_if(text.begin(), text.end(), is_letter) > 8;
}

/// Whether the line above the first row is a row without a readable time. With blanks between
/// columns, a title that ends in a whole number is none.
bool lacks_only_its_time(const std::string& line, Dialect dialect) {
  const std::vector<std::string> fields = fields_of(line, dialect.separator);
  return fields.size() == 2 && number_in(fields[1], dialect.decimal_mark) &&
         (dialect.separator != ' ' || fields[1].find(dialect.decimal_mark) != std::string::npos);
}

/// The table in one dialect, up to the first line that it cannot read.
struct Reading {
  Reading(const std::vector<Line>& lines, Dialect used) : dialect(used) {
    for (const Line& line : lines) {
      std::vector<std::optional<double>> row;
      for (const std::string& field : fields_of(line.text, dialect.separator)) {
        row.push_back(number_in(field, dialect.decimal_mark));
      }
      const bool all_numbers = std::count(row.begin(), row.end(), std::nullopt) == 0;
      if (all_numbers && row.size() == 2) {
        table.times.push_back(*row[0]);
        table.values.push_back(*row[1]);
        rows.push_back(&line);
      } else if (!rows.empty() || !is_heading(line.text) || (row.size() > 2 && row[0] && row[1])) {
        unread = &line;
        numbers_in_unread = all_numbers && row.size() > 2 ? row.size() : 0;
        return;
      }
    }
  }

  [[nodiscard]] auto merit() const {
    return std::tuple(rows.size(), unread == nullptr, numbers_in_unread);
  }

  Dialect dialect;
  Waveform table;
  std::vector<const Line*> rows;
  const Line* unread = nullptr;
  std::size_t numbers_in_unread = 0;
};

Error unreadable(const Reading& reading, const std::string& name) {
  const Line& line = *reading.unread;
  std::string problem =
      "write a time and a value, with one kind of decimal mark and no units or "
      "thousands separators, or begin the line with # if it is a remark";
  if (reading.numbers_in_unread > 2) {
    problem = fmt::format("it has {} columns, so it is ambiguous; keep the time and one value{}",
                          reading.numbers_in_unread,
                          reading.dialect.separator == ','
                              ? ". With decimal commas, separate the columns by semicolons"
                              : "");
  }
  std::string shown = line.text.substr(0, 60);
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
  return input_error("{}:{}: cannot read the row \"{}\": {}", name, line.number, shown, problem);
}

/// Where no field shows a decimal mark for sure, "1,234" may as well be a thousand and more.
void require_clear_commas(const Reading& reading, const std::string& name) {
  const Line* doubtful = nullptr;
  for (const Line* line : reading.rows) {
    for (const std::string& field : fields_of(line->text, reading.dialect.separator)) {
      const std::string_view digits = trimmed(field, " \t+-");
      const auto comma = digits.find(',');
      if (comma == std::string_view::npos) continue;
      if (comma < 1 || comma > 3 || digits.size() != comma + 4 || digits[0] == '0') return;
      if (doubtful == nullptr) doubtful = line;
    }
  }
  if (doubtful == nullptr) return;
  throw input_error(
      "{}:{}: the comma here is ambiguous: it may mark decimals or thousands; write decimal points "
      "and no thousands separators",
      name, doubtful->number);
}

/// A .flow file of svFSI begins with the number of rows and a number of Fourier modes.
bool begins_with_counts(const Waveform& table) {
  return table.times.size() > 2 && table.times[0] == static_cast<double>(table.times.size() - 1) &&
         table.times[0] > table.times[1] && table.values[0] == std::floor(table.values[0]);
}

}  // namespace

Waveform parse_waveform(std::string_view text, const std::string& name) {
  const std::vector<Line> lines = lines_of(text, name);
  Reading best(lines, quoted_decimal_commas);
  for (const Dialect& dialect : dialects) {
    Reading reading(lines, dialect);
    if (reading.merit() > best.merit()) best = std::move(reading);
  }
  if (best.unread != nullptr) throw unreadable(best, name);
  if (best.rows.size() < 2) {
    throw input_error("{}: a table needs at least two rows, each with a time and a value", name);
  }
  if (best.rows.front() != &lines.front()) {
    best.unread = best.rows.front() - 1;
    if (lacks_only_its_time(best.unread->text, best.dialect)) throw unreadable(best, name);
  }
  require_clear_commas(best, name);

  const int first = begins_with_counts(best.table) ? 1 : 0;
  const std::vector<double>& times = best.table.times;
  for (std::size_t k = first + 1; k < times.size(); ++k) {
    if (times[k] > times[k - 1]) continue;
    throw input_error("{}:{}: the time {} follows {}, but times must increase{}", name,
                      best.rows[k]->number, times[k], times[k - 1],
                      k == 1 ? "; if the first row counts the others, its count is wrong" : "");
  }
  return {{times.begin() + first, times.end()},
          {best.table.values.begin() + first, best.table.values.end()}};
}

}  // namespace thetafsi
