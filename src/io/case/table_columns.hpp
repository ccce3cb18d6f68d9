#pragma once

#include "io/case/table_fields.hpp"
#include "io/case/table_lines.hpp"
#include "io/case/waveform_reader.hpp"

namespace thetafsi {

/// The columns of a table that may have any number of them, as its last rows show them.
class TableColumns {
 public:
  explicit TableColumns(const std::vector<TableLine>& lines);

  struct Choice {
    /// Of the time and the value, from 0.
    std::array<std::size_t, 2> places{};
    /// Rows begin at this line or later.
    std::size_t first_line = 0;
  };

  /// Throws an input error, beginning with `name`, unless each name stands for one column.
  [[nodiscard]] Choice choose(const ColumnNames& names, const std::string& name) const;

  [[nodiscard]] Dialect dialect() const { return dialect_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  /// Empty if the table has none.
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  /// Whether the headings show two columns, the value and then the time.
  [[nodiscard]] bool has_time_second() const;
  /// Whether the first heading is that of a counter, as in a report of Fluent.
  [[nodiscard]] bool counts_steps_first() const;
  /// `its headings are "a", "b"`, for messages.
  [[nodiscard]] std::string describe_headings() const;

 private:
  void measure_rows();
  void find_headings();
  /// Empty unless the line has a field above each column.
  [[nodiscard]] std::vector<std::string> as_headings(const TableLine& line) const;
  [[nodiscard]] std::vector<std::string> split_headings(const TableLine& line) const;
  /// Whether the column holds numbers that never fall, in the last rows.
  [[nodiscard]] bool rises(std::size_t column) const;

  const std::vector<TableLine>& lines_;
  Dialect dialect_ = dialects.front();
  /// All columns, and those up to the last that holds numbers.
  std::size_t count_ = 0;
  std::size_t numeric_count_ = 0;
  std::vector<std::vector<std::string>> last_rows_;
  /// Whether the first column may hold R's row names.
  enum class RowNames { none, possible, certain };
  RowNames row_names_ = RowNames::none;
  std::vector<std::string> headings_;
};

}  // namespace thetafsi
