#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace thetafsi {

/// A space as the separator stands for any run of blanks.
struct Dialect {
  char separator;
  char decimal_mark;
};

/// Of two that read a table alike, the earlier counts. Decimal commas between commas are in quotes.
inline constexpr std::array<Dialect, 10> dialects{{{',', ','},
                                                   {',', '.'},
                                                   {';', '.'},
                                                   {';', ','},
                                                   {'\t', '.'},
                                                   {'\t', ','},
                                                   {'|', '.'},
                                                   {'|', ','},
                                                   {' ', '.'},
                                                   {' ', ','}}};

/// Without quotes and blanks around them. Empty columns at the end are left out.
std::vector<std::string> fields_of(const std::string& line, char separator);

/// Nothing unless all of the field is one finite number.
std::optional<double> number_in(const std::string& field, char decimal_mark);

int count_numbers(const std::vector<std::string>& fields, char decimal_mark);

}  // namespace thetafsi
