#pragma once

#include "io/case/waveform_reader.hpp"

namespace thetafsi {

struct TableRow {
  double time;
  double value;
  int line;
};

/// The rows by rising time, without those that repeat. Throws an input error, beginning with
/// `name`, if one time has two values, or the times are too far out of order to be one curve.
TableFile in_order_of_time(std::vector<TableRow> rows, const std::string& name);

}  // namespace thetafsi
