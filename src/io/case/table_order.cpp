#include "io/case/table_order.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

using TableRows = std::vector<TableRow>;

bool is_earlier(const TableRow& a, const TableRow& b) {
  return a.time < b.time;
}

/// A digitiser's or a clock's jitter spans a few rows, and little of the table. A longer step back
/// may be a slip of the pen, a second beat, or a column that is not the time.
double longest_step_back(const TableRows& rows) {
  const auto [first, last] = std::minmax_element(rows.begin(), rows.end(), is_earlier);
  const double spacings = 3.0 / static_cast<double>(rows.size());
  return std::clamp(spacings, 0.01, 0.101) * (last->time - first->time);
}

/// Returns a note if there is anything to sort.
std::string require_nearly_sorted(const TableRows& rows, const std::string& name) {
  const double allowed = longest_step_back(rows);
  double latest = rows.front().time;
  std::vector<int> late_lines;
  for (const TableRow& row : rows) {
    if (latest - row.time > allowed) {
      throw input_error(
          "{}:{}: the time {} follows {}, but times must increase, and this is too far back to be "
          "jitter; {}",
          name, row.line, row.time, latest,
          &row == &rows[1]
              ? "if the first row counts the others, its count is wrong"
              : "sort the rows, keep one beat, or name the time's column in `columns`");
    }
    if (row.time < latest) late_lines.push_back(row.line);
    latest = std::max(latest, row.time);
  }
  if (late_lines.empty()) return "";
  return fmt::format(
      "{}:{}: the times of {} row(s) were slightly out of order, so the rows were sorted", name,
      late_lines.front(), late_lines.size());
}

}  // namespace

TableFile in_order_of_time(TableRows rows, const std::string& name) {
  TableFile table;
  const bool runs_backwards = rows.size() > 2 && rows.back().time < rows[1].time &&
                              std::is_sorted(rows.rbegin(), rows.rend(), is_earlier);
  const std::string note = runs_backwards
                               ? name + ": the times fall from row to row, so the rows were sorted"
                               : require_nearly_sorted(rows, name);
  if (!note.empty()) table.notes.push_back(note);
  std::stable_sort(rows.begin(), rows.end(), is_earlier);
  const TableRow* kept = nullptr;
  for (const TableRow& row : rows) {
    if (kept != nullptr && row.time == kept->time) {
      if (row.value == kept->value) continue;
      throw input_error(
          "{}:{}: the time {} follows {} of line {}, with another value; keep one of the two rows, "
          "or "
          "for a jump give the second a later time",
          name, row.line, row.time, kept->time, kept->line);
    }
    kept = &row;
    table.times.push_back(row.time);
    table.values.push_back(row.value);
  }
  if (table.times.size() < 2) {
    throw input_error("{}: a table needs at least two rows with different times", name);
  }
  return table;
}

}  // namespace thetafsi
