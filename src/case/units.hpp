#pragma once

#include <map>
#include <string>
#include <vector>

namespace thetafsi {

/// Those of a case's numbers. Without any, they need only be consistent.
enum class Units { cgs, si, unknown };
inline const std::vector<std::string> units_names{"cgs", "si"};

/// The size of each named unit, such as "mmHg", in these units. Empty for unknown ones.
const std::map<std::string, double>& unit_sizes(Units units);

}  // namespace thetafsi
