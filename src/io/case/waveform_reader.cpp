#include "io/case/waveform_reader.hpp"

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "io/case/table_columns.hpp"
#include "io/case/table_order.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

using TableLines = std::vector<TableLine>;
using Cells = std::vector<std::string>;

/// The table in one dialect, up to the first line that it cannot read.
struct Reading {
  /// Returns false unless both cells are numbers.
  bool add_row(const TableLine& line, const std::string& time, const std::string& value) {
    const std::optional<double> t = number_in(time, dialect.decimal_mark);
    const std::optional<double> y = number_in(value, dialect.decimal_mark);
    if (!t || !y) return false;
    rows.push_back({*t, *y, line.number});
    note_comma(time, line.number);
    note_comma(value, line.number);
    return true;
  }

  /// Where no cell shows a decimal mark for sure, "1,234" may as well be a thousand and more.
  void note_comma(const std::string& cell, int line) {
    const std::string_view digits = trimmed(cell, "=+-");
    const auto comma = digits.find(',');
    if (comma == std::string_view::npos) return;
    has_clear_comma |= comma < 1 || comma > 3 || digits.size() != comma + 4 || digits[0] == '0';
    if (line_of_first_comma == 0) line_of_first_comma = line;
  }

  [[nodiscard]] auto merit() const { return std::pair(rows.size(), unread == nullptr); }

  Dialect dialect{};
  std::vector<TableRow> rows;
  const TableLine* unread = nullptr;
  /// The last line above the rows.
  const TableLine* above = nullptr;
  int line_of_first_comma = 0;
  bool has_clear_comma = false;
};

/// Whether a line above the first row is a title or a header, and not a row that is damaged.
bool is_heading(const std::string& line) {
  const std::string_view text = trimmed(line, " \t,;|\"'=+-.(");
  if (text.empty() || text[0] < '0' || text[0] > '9') return true;
  // A title may begin with a number, but then has words too.
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  return std::count_if(text.begin(), text.end(), is_letter) > 8;
}

Cells cells_after_margin(const TableLine& line, Dialect dialect) {
  Cells cells = fields_of(line.text, dialect.separator);
  cells.erase(cells.begin(), std::find_if(cells.begin(), cells.end(),
                                          [](const std::string& cell) { return !cell.empty(); }));
  return cells;
}

Reading read_two_columns(const TableLines& lines, Dialect dialect) {
  Reading reading;
  reading.dialect = dialect;
  for (const TableLine& line : lines) {
    if (line.text.empty()) continue;
    const Cells cells = cells_after_margin(line, dialect);
    if (cells.size() == 2 && reading.add_row(line, cells[0], cells[1])) continue;
    const bool begins_like_a_row =
        cells.size() > 2 && count_numbers({cells[0], cells[1]}, dialect.decimal_mark) == 2;
    if (!reading.rows.empty() || !is_heading(line.text) || begins_like_a_row) {
      reading.unread = &line;
      break;
    }
    reading.above = &line;
  }
  return reading;
}

/// Whether the line above the first row is a row without a readable time, or with a label in the
/// margin. With blanks between columns, a title that ends in a whole number is none.
bool is_lost_row(const TableLine& line, const TableLine& first_row, Dialect dialect) {
  const Cells cells = cells_after_margin(line, dialect);
  if (cells.size() < 2 || !number_in(cells.back(), dialect.decimal_mark)) return false;
  if (cells.size() == 2) {
    return dialect.separator != ' ' || cells[1].find(dialect.decimal_mark) != std::string::npos;
  }
  return count_numbers(cells, dialect.decimal_mark) == 2 &&
         fields_of(line.text, dialect.separator).size() ==
             fields_of(first_row.text, dialect.separator).size();
}

Error unreadable(const TableLine& line, const std::string& name, const std::string& problem) {
  std::string shown = line.text.substr(0, 60);
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
  return input_error("{}:{}: cannot read the row \"{}\": {}", name, line.number, shown, problem);
}

constexpr const char* how_to_write_a_row =
    "with one kind of decimal mark and no units or thousands separators, or begin the line with # "
    "if it is a remark";

/// Throws if `columns` is what the table lacks.
void refuse_more_columns(const TableLines& lines, const TableLine* unread,
                         const std::string& name) {
  const TableColumns columns(lines);
  const Dialect dialect = columns.dialect();
  const auto is_wide = [dialect](const TableLine& line) {
    const Cells cells = cells_after_margin(line, dialect);
    return cells.size() > 2 && std::max(count_numbers(cells, '.'), count_numbers(cells, ',')) >= 2;
  };
  const auto first = std::find_if(lines.begin(), lines.end(), is_wide);
  const TableLine* line = unread != nullptr || first == lines.end() ? unread : &*first;
  if (line == nullptr || !is_wide(*line)) return;
  const bool may_be_decimals = dialect.separator == ',' &&
                               line->text.find('.') == std::string::npos &&
                               columns.headings().empty();
  throw unreadable(
      *line, name,
      fmt::format(
          "it has {} columns, so it is ambiguous; {}. Beside `table`, add columns = [TIME, VALUE], "
          "each a heading in quotes or a number from 1{}",
          fields_of(line->text, dialect.separator).size(), columns.describe_headings(),
          may_be_decimals ? ". With decimal commas, separate the columns by semicolons" : ""));
}

Reading read_without_names(const TableLines& lines, const std::string& name) {
  Reading best = read_two_columns(lines, dialects.front());
  for (std::size_t k = 1; k < dialects.size(); ++k) {
    Reading reading = read_two_columns(lines, dialects[k]);
    if (reading.merit() > best.merit()) best = std::move(reading);
  }
  if (best.unread == nullptr && best.above != nullptr && !best.rows.empty()) {
    const TableLine* first_row = best.above + 1;
    while (first_row->text.empty()) ++first_row;
    if (is_lost_row(*best.above, *first_row, best.dialect)) best.unread = best.above;
  }
  if (best.unread != nullptr || best.rows.empty())
    refuse_more_columns(lines, best.rows.empty() ? nullptr : best.unread, name);
  if (best.unread == nullptr && TableColumns(lines).has_time_second()) {
    throw input_error(
        "{}: the headings put the time in the second column; add columns = [2, 1] beside `table`, "
        "or columns = [1, 2] if they are only a title",
        name);
  }
  if (best.unread == nullptr) return best;
  throw unreadable(*best.unread, name,
                   fmt::format("write a time and a value, {}", how_to_write_a_row));
}

/// A missing cell between blanks, or a comma within a number, moves the cells after it.
bool is_shifted(const Cells& row, const Cells& first_row, const TableColumns& columns,
                Dialect dialect) {
  if (row.size() == first_row.size()) return false;
  const int numbers = count_numbers(row, dialect.decimal_mark);
  if (dialect.separator == ' ') {
    const int expected = count_numbers(first_row, dialect.decimal_mark);
    return row.size() < first_row.size() ? numbers < expected
                                         : numbers == static_cast<int>(row.size());
  }
  return dialect.separator == ',' &&
         row.size() > std::max(first_row.size(), columns.headings().size()) &&
         number_in(row.back(), dialect.decimal_mark);
}

Reading read_chosen_columns(const TableLines& lines, const TableColumns& columns,
                            const TableColumns::Choice& choice, Dialect dialect) {
  Reading reading;
  reading.dialect = dialect;
  Cells first_row;
  // A line with one of the two numbers is a damaged row, unless a header follows it.
  const TableLine* damaged = nullptr;
  for (auto line = lines.begin() + choice.first_line; line != lines.end(); ++line) {
    if (line->text.empty()) continue;
    const Cells cells = fields_of(line->text, dialect.separator);
    Cells chosen;
    for (const std::size_t place : choice.places)
      chosen.push_back(place < cells.size() ? cells[place] : "");
    const int numbers = count_numbers(chosen, dialect.decimal_mark);
    if (reading.rows.empty() && numbers < 2) {
      const bool is_like_a_row = numbers == 1 && (cells.size() == columns.count() ||
                                                  number_in(chosen[0], dialect.decimal_mark));
      damaged = is_like_a_row ? &*line : nullptr;
      continue;
    }
    if (reading.rows.empty()) first_row = cells;
    // Curves side by side may differ in length.
    if (dialect.separator != ' ' && cells.size() > 1 && chosen[0].empty() && chosen[1].empty())
      continue;
    if (is_shifted(cells, first_row, columns, dialect) ||
        !reading.add_row(*line, chosen[0], chosen[1])) {
      reading.unread = &*line;
      break;
    }
  }
  if (damaged != nullptr) reading.unread = damaged;
  return reading;
}

Reading read_by_names(const TableLines& lines, const ColumnNames& names, const std::string& name) {
  const TableColumns columns(lines);
  const TableColumns::Choice choice = columns.choose(names, name);
  const char separator = columns.dialect().separator;
  Reading best = read_chosen_columns(lines, columns, choice, {separator, '.'});
  Reading with_commas = read_chosen_columns(lines, columns, choice, {separator, ','});
  if (with_commas.rows.size() > best.rows.size()) best = std::move(with_commas);
  const auto [time, value] = choice.places;
  if (choice.first_line == 0 && best.unread != nullptr &&
      fields_of(best.unread->text, separator) == columns.headings()) {
    throw unreadable(
        *best.unread, name,
        "lines above it look like rows; if it is the header, name its headings in `columns`");
  }
  if (best.rows.empty()) {
    throw input_error(
        "{}: no row has numbers in both column {} and column {}; the table has {} columns, and {}",
        name, time + 1, value + 1, columns.count(), columns.describe_headings());
  }
  if (best.unread == nullptr) return best;
  throw unreadable(
      *best.unread, name,
      fmt::format("give it the columns of the other rows, and numbers in {} and {}, {}", time + 1,
                  value + 1, how_to_write_a_row));
}

/// A table for svFSI begins with the number of rows and a number of Fourier modes.
bool begins_with_counts(const std::vector<TableRow>& rows) {
  return rows.size() > 2 && rows[0].time == static_cast<double>(rows.size() - 1) &&
         rows[0].time > rows[1].time && rows[0].value == std::floor(rows[0].value);
}

}  // namespace

TableFile parse_waveform(std::string_view text, const std::string& name,
                         const std::optional<ColumnNames>& columns) {
  const TableLines lines = table_lines(text, name);
  Reading reading =
      columns ? read_by_names(lines, *columns, name) : read_without_names(lines, name);
  if (reading.rows.size() < 2) {
    throw input_error("{}: a table needs at least two rows, each with a time and a value", name);
  }
  if (reading.line_of_first_comma > 0 && !reading.has_clear_comma) {
    throw input_error(
        "{}:{}: the comma here is ambiguous: it may mark decimals or thousands; write decimal "
        "points and no thousands separators",
        name, reading.line_of_first_comma);
  }
  const bool has_counts = begins_with_counts(reading.rows);
  if (has_counts) reading.rows.erase(reading.rows.begin());
  TableFile table = in_order_of_time(std::move(reading.rows), name);
  table.has_counts = has_counts;
  if (const TableColumns found(lines); !columns && found.counts_steps_first()) {
    table.notes.push_back(fmt::format(
        "{}: the column \"{}\" is read as the time; if it counts steps, export the times too", name,
        found.headings().front()));
  }
  return table;
}

}  // namespace thetafsi
