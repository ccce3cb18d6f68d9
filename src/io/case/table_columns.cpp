#include "io/case/table_columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/errors.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

using Fields = std::vector<std::string>;

/// The last rows, which are far from any header, show the columns.
constexpr std::size_t measured_rows = 20;
constexpr std::size_t most_listed_headings = 40;

/// Commas and blanks also occur within fields, so any other separator that yields a row wins.
std::optional<Dialect> dialect_of_row(const std::string& line) {
  std::optional<Dialect> best;
  std::tuple<bool, int, int> best_merit{};
  for (const Dialect& dialect : dialects) {
    Fields fields = fields_of(line, dialect.separator);
    for (std::string& field : fields) {
      if (!field.empty() && field.back() == ',') field.clear();
    }
    const int numbers = count_numbers(fields, dialect.decimal_mark);
    const std::tuple merit(dialect.separator != ',' && dialect.separator != ' ', numbers,
                           -static_cast<int>(fields.size()));
    if (numbers < 2 || merit <= best_merit) continue;
    best = dialect;
    best_merit = merit;
  }
  return best;
}

/// For headings such as "mean flow", which are aligned by more than one blank.
Fields split_at_wide_gaps(const std::string& text) {
  std::string tabbed = text;
  for (std::size_t k = 1; k < text.size(); ++k) {
    if (text[k] == ' ' && text[k - 1] == ' ') tabbed[k] = '\t';
  }
  Fields fields = fields_of(tabbed, '\t');
  fields.erase(std::remove(fields.begin(), fields.end(), ""), fields.end());
  return fields;
}

Fields words_with_their_units(const std::string& text) {
  Fields fields;
  for (const std::string& word : fields_of(text, ' ')) {
    if (!fields.empty() && word.find_first_of("([") == 0) {
      fields.back() += " " + word;
    } else {
      fields.push_back(word);
    }
  }
  return fields;
}

std::string in_lower_case(std::string text) {
  for (char& letter : text) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return text;
}

/// Perhaps with a unit.
bool names_the_time(const std::string& heading) {
  const std::string word =
      in_lower_case(std::string(trimmed(heading.substr(0, heading.find_first_of("([/")))));
  constexpr std::array names{"t", "time", "time_s", "time_ms", "time_sec", "flow-time", "seconds"};
  return std::find(names.begin(), names.end(), word) != names.end();
}

/// The places of the heading, or else of those that differ from it in their capitals alone.
std::vector<std::size_t> places_of(const std::string& heading, const Fields& fields) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    if (fields[k] == heading) exact.push_back(k);
    if (in_lower_case(fields[k]) == in_lower_case(heading)) alike.push_back(k);
  }
  return exact.empty() ? alike : exact;
}

std::string in_quotes(const std::string& heading) {
  std::string text = fmt::format("\"{:.60}\"", heading);
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

}  // namespace

TableColumns::TableColumns(const std::vector<TableLine>& lines) : lines_(lines) {
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    const std::optional<Dialect> found = dialect_of_row(line->text);
    if (!found) continue;
    dialect_ = *found;
    measure_rows();
    find_headings();
    return;
  }
}

void TableColumns::measure_rows() {
  const auto is_number = [](const std::string& field) {
    return number_in(field, '.') || number_in(field, ',');
  };
  bool is_quoted = true;
  for (auto line = lines_.rbegin(); line != lines_.rend() && last_rows_.size() < measured_rows;
       ++line) {
    const Fields fields = fields_of(line->text, dialect_.separator);
    if (std::count_if(fields.begin(), fields.end(), is_number) < 2) {
      if (!last_rows_.empty() && !fields.empty()) break;
      continue;
    }
    count_ = std::max(count_, fields.size());
    if (last_rows_.empty())
      numeric_count_ = fields.rend() - std::find_if(fields.rbegin(), fields.rend(), is_number);
    is_quoted = is_quoted && line->text.front() == '"';
    last_rows_.insert(last_rows_.begin(), fields);
  }
  const auto is_full = [this](const Fields& row) { return row.size() == count_; };
  const auto is_numbered = [](const Fields& row) {
    return row[0].find_first_not_of("0123456789") == std::string::npos;
  };
  if (!std::all_of(last_rows_.begin(), last_rows_.end(), is_full)) return;
  const bool counts = rises(0) && std::all_of(last_rows_.begin(), last_rows_.end(), is_numbered);
  if (counts || is_quoted)
    row_names_ = counts && is_quoted ? RowNames::certain : RowNames::possible;
}

bool TableColumns::rises(std::size_t column) const {
  std::optional<double> last;
  for (const Fields& row : last_rows_) {
    const auto number =
        column < row.size() ? number_in(row[column], dialect_.decimal_mark) : std::nullopt;
    if (!number || (last && *number < *last)) return false;
    last = number;
  }
  return true;
}

// Fluent puts its headings in brackets. R writes none above its column of row names.
Fields TableColumns::as_headings(const TableLine& line) const {
  const std::string_view inner = trimmed(line.text, " \t()");
  if (inner.size() > 1 && inner.front() == '"' && inner.back() == '"') {
    Fields fields = fields_of(std::string(inner), dialect_.separator);
    if (row_names_ == RowNames::certain && fields.size() + 1 == count_)
      fields.insert(fields.begin(), "");
    if (fields.size() == count_) return fields;
  }
  const Fields fields = split_headings(line);
  const bool may_be_shifted = row_names_ != RowNames::none && fields.size() + 1 == count_;
  return may_be_shifted ? Fields() : fields;
}

Fields TableColumns::split_headings(const TableLine& line) const {
  const std::string_view comment = trimmed(line.comment);
  const std::size_t mark = std::min(comment.find_first_not_of("#%/! "), comment.size());
  const std::string whole =
      line.text.empty() ? std::string(comment.substr(mark)) : line.text + " " + line.comment;
  if (dialect_.separator != ' ') {
    Fields fields = fields_of(whole, dialect_.separator);
    if (fields.size() >= numeric_count_) return fields;
  }
  // A heading may hold blanks, so only the right count shows that they were split rightly.
  for (const std::string& text : {whole, line.text}) {
    for (const Fields& fields :
         {split_at_wide_gaps(text), words_with_their_units(text), fields_of(text, ' ')}) {
      const bool is_one_row =
          dialect_.separator == ' ' || text.find(dialect_.separator) == std::string::npos;
      if (is_one_row && (fields.size() == numeric_count_ || fields.size() == count_)) return fields;
    }
  }
  return {};
}

// The last lines without numbers are the header, in which names stand above units.
void TableColumns::find_headings() {
  bool is_in_header = false;
  for (std::size_t k = 0; k < std::min(lines_.size(), most_heading_lines); ++k) {
    const Fields fields = as_headings(lines_[k]);
    const bool fits = !fields.empty() && count_numbers(fields, dialect_.decimal_mark) == 0;
    const bool is_comment_among_rows = lines_[k].text.empty() && !headings_.empty();
    const bool follows_comment = k > 0 && lines_[k - 1].text.empty() && !lines_[k].text.empty();
    if (fits && (!is_in_header || follows_comment) && !is_comment_among_rows) headings_ = fields;
    is_in_header = fits;
  }
}

// A title such as "Elapsed time" looks like these headings too, so other signs must agree.
bool TableColumns::has_time_second() const {
  if (headings_.size() != 2 || !names_the_time(headings_[1]) || !rises(1)) return false;
  const auto last = lines_.begin() + std::min(lines_.size(), most_heading_lines);
  return std::none_of(lines_.begin(), last, [this](const TableLine& line) {
    const Fields fields = as_headings(line);
    return fields.size() == 2 && names_the_time(fields[0]);
  });
}

bool TableColumns::counts_steps_first() const {
  if (headings_.empty()) return false;
  const std::string heading = in_lower_case(headings_.front());
  return heading == "time step" || heading == "step" || heading == "iteration" ||
         heading == "frame";
}

std::string TableColumns::describe_headings() const {
  if (headings_.empty()) return "it has no line with a heading for each column";
  Fields listed;
  for (const std::string& heading : headings_) {
    if (listed.size() < most_listed_headings) listed.push_back(in_quotes(heading));
  }
  return fmt::format("its headings are {}{}", fmt::join(listed, ", "),
                     listed.size() < headings_.size() ? " and more" : "");
}

TableColumns::Choice TableColumns::choose(const ColumnNames& names, const std::string& name) const {
  if (count_ == 0) throw input_error("{}: no line holds two numbers, a time and a value", name);
  Choice choice;
  for (const int k : {0, 1}) {
    if (const int* number = std::get_if<int>(&names[k])) {
      choice.places[k] = *number - 1;
      continue;
    }
    const std::string heading(trimmed(plain_text(std::get<std::string>(names[k]))));
    const auto last = lines_.begin() + std::min(lines_.size(), most_heading_lines);
    std::vector<std::size_t> places;
    const auto header = std::find_if(lines_.begin(), last, [&](const TableLine& line) {
      places = places_of(heading, as_headings(line));
      return !places.empty();
    });
    if (header == last) {
      throw input_error(
          "{}: no column has the heading {}; {}. In `columns`, write a heading exactly, or a "
          "column's number from 1",
          name, in_quotes(heading), describe_headings());
    }
    if (places.size() > 1) {
      throw input_error(
          "{}:{}: several columns have the heading {}; in `columns`, write the column's number "
          "from 1",
          name, header->number, in_quotes(heading));
    }
    choice.places[k] = places.front();
    choice.first_line = std::max<std::size_t>(choice.first_line, header - lines_.begin() + 1);
  }
  if (choice.places[0] == choice.places[1]) {
    throw input_error("{}: `columns` names column {} twice; name the time and then the value", name,
                      choice.places[0] + 1);
  }
  return choice;
}

}  // namespace thetafsi
