#pragma once

#include <string>
#include <string_view>

#include "case/waveform.hpp"

namespace thetafsi {

/// Reads two columns, time and value, as spreadsheets and SimVascular save them. Throws an input
/// error, beginning with `name`, unless the text has exactly one reading.
Waveform parse_waveform(std::string_view text, const std::string& name);

}  // namespace thetafsi
