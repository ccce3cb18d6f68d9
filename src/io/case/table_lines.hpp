#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace thetafsi {

/// Headings are sought in this many lines at the top of a table.
inline constexpr std::size_t most_heading_lines = 1000;

struct TableLine {
  int number;
  /// Empty for a line that is all comment.
  std::string text;
  /// With its mark. Headings are often written as a comment.
  std::string comment;
};

/// As UTF-8, with the minus signs, quotes and spaces of typeset text in their plain forms. Bytes
/// that are not UTF-8 count as Latin-1.
std::string plain_text(std::string_view text);

/// Without blank rows and rules. A list in brackets gives a line for each of its rows.
std::vector<TableLine> table_lines(std::string_view text, const std::string& name);

}  // namespace thetafsi
