#pragma once

#include "io/case/key_reader.hpp"

namespace thetafsi {

/// Reads `{ table = ... }` and its file, and checks them against the run. `origin` is that of the
/// whole value. The sign of a flow rate is checked too.
Waveform read_table_value(KeyReader keys, const std::string& origin, bool is_flow_rate);

}  // namespace thetafsi
