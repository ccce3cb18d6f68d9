#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "case/waveform.hpp"

namespace thetafsi {

/// The time's column and the value's, each as a heading or a number from 1.
using ColumnNames = std::array<std::variant<std::string, int>, 2>;

struct TableFile : Waveform {
  /// Whether it began with svFSI's line of counts.
  bool has_counts = false;
  /// What the reader changed.
  std::vector<std::string> notes;
};

/// Reads a time and a value from a table as spreadsheets, devices and solvers write it. Without
/// `columns` it must have just those two. Throws an input error, beginning with `name`, unless the
/// text has exactly one reading.
TableFile parse_waveform(std::string_view text, const std::string& name,
                         const std::optional<ColumnNames>& columns = {});

}  // namespace thetafsi
