#include "io/case/table_columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/errors.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

using Fields = std::vector<std::string>;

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
  std::size_t rows = 0;
  for (auto line = lines_.rbegin(); line != lines_.rend() && rows < measured_rows; ++line) {
    const Fields fields = fields_of(line->text, dialect_.separator);
    if (std::count_if(fields.begin(), fields.end(), is_number) < 2) {
      if (rows > 0 && !fields.empty()) return;
      continue;
    }
    count_ = std::max(count_, fields.size());
    if (rows++ > 0) continue;
    has_row_names_ =
        line->text.front() == '"' && std::count(line->text.begin(), line->text.end(), '"') == 2;
    numeric_count_ = fields.rend() - std::find_if(fields.rbegin(), fields.rend(), is_number);
  }
}

// Fluent puts them in brackets. R writes none above its column of row names, which are in quotes
// too.
Fields TableColumns::quoted_headings(const std::string& text) const {
  const std::string_view inner = trimmed(text, " \t()");
  if (inner.size() < 2 || inner.front() != '"' || inner.back() != '"') return {};
  Fields fields = fields_of(std::string(inner), dialect_.separator);
  if (has_row_names_ && fields.size() + 1 == count_) fields.insert(fields.begin(), "");
  return fields.size() == count_ ? fields : Fields{};
}

Fields TableColumns::as_headings(const TableLine& line) const {
  const std::string_view comment = trimmed(line.comment);
  const std::size_t mark = std::min(comment.find_first_not_of("#%/! "), comment.size());
  const std::string whole =
      line.text.empty() ? std::string(comment.substr(mark)) : line.text + " " + line.comment;
  if (Fields fields = quoted_headings(line.text); !fields.empty()) return fields;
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

bool TableColumns::has_time_second() const {
  const auto word = [this](int column) {
    const std::string& heading = headings_[column];
    return in_lower_case(std::string(trimmed(heading.substr(0, heading.find_first_of("([/_")))));
  };
  return headings_.size() == 2 && word(1) == "time" && word(0) != "t" &&
         word(0).find("time") == std::string::npos;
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
