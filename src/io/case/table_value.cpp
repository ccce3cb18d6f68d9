#include "io/case/table_value.hpp"

#include <algorithm>

#include "io/files.hpp"

namespace thetafsi {
namespace {

/// Of a table's range. Less is the rounding or the noise of its rows.
constexpr double negligible_share = 0.01;
/// The way back to the first row is a jump if it takes less than this share of the period, and is
/// this many times larger than any change of the table in that direction within as short a time.
constexpr double short_gap_share = 0.06;
constexpr double jump_steepness = 3;
/// Of the period. Rounded times overshoot it by less than the first, and a digitised beat by less
/// than the second.
constexpr double rounded_overshoot = 0.005;
constexpr double largest_overshoot = 0.05;

double range_of(const Waveform& table) {
  const auto [low, high] = std::minmax_element(table.values.begin(), table.values.end());
  return *high - *low;
}

void note_jump_at_wrap(const Waveform& table, const std::string& origin, KeyReader& keys) {
  const double wrap = table.times.front() + table.period;
  const double gap = wrap - table.times.back();
  const Waveform one_beat{table.times, table.values};
  const double last = one_beat.at(wrap);
  const double jump = std::abs(last - table.values.front());
  // Rounded times may overshoot the period, and the last row then stands for its end.
  const bool is_rounded = -gap <= rounded_overshoot * table.period;
  const double mismatch = is_rounded ? std::abs(table.values.back() - table.values.front()) : jump;
  const double direction = table.values.front() > last ? 1 : -1;
  double largest_change = 0;
  for (std::size_t k = 0; k < table.times.size() && gap > 0; ++k) {
    largest_change =
        std::max(largest_change, direction * (one_beat.at(table.times[k] + gap) - table.values[k]));
  }
  if (std::min(jump, mismatch) <= negligible_share * range_of(table) ||
      gap >= short_gap_share * table.period || jump <= jump_steepness * largest_change) {
    return;
  }
  keys.note(
      fmt::format("{}: the periodic table jumps from {:g} to {:g} where it wraps, at t = {:g} and "
                  "in every later period, which can put spikes into the results; end it on its "
                  "first value, or end it earlier "
                  "so that a line bridges the gap",
                  origin, last, table.values.front(), wrap));
}

/// SimVascular counts inflow as negative. Its files show by their line of counts, or their name.
void check_sign_of_flow(const TableFile& table, const std::filesystem::path& file,
                        std::optional<double> scale, const std::string& origin, KeyReader& keys) {
  const double mean = table.mean();
  if (mean >= -negligible_share * range_of(table) || (scale && (*scale <= 0 || *scale == 1)))
    return;
  if (!scale && (table.has_counts || lower_case_extension(file) == ".flow")) {
    throw input_error(
        "{}: the sign of this {} is ambiguous: SimVascular counts inflow as negative, and we count "
        "it as positive; add scale = -1 beside `table` for an inflow, or scale = 1 for an outflow",
        origin,
        lower_case_extension(file) == ".flow" ? ".flow file"
                                              : "table, which begins with svFSI's line of counts,");
  }
  keys.note(fmt::format(
      "{}: the table's mean is negative ({:.3g}), so the flow leaves the domain here; if it counts "
      "inflow as negative, as SimVascular does, write scale = {:g} beside `table`",
      origin, mean, -scale.value_or(1)));
}

void require_cover(const Waveform& table, KeyReader& keys) {
  const double first = table.times.front();
  const double last = table.times.back();
  if (table.period > 0) {
    const double overshoot = (last - first) / table.period - 1;
    if (overshoot > rounded_overshoot && overshoot <= largest_overshoot) {
      keys.note(fmt::format("{}: the table lasts {:g}, and is cut at the period of {:g}",
                            keys.origin("period"), last - first, table.period));
    }
    // A table may leave out a quiet diastole.
    if (overshoot <= largest_overshoot && table.period <= 10 * (last - first)) return;
    throw keys.error("period", fmt::format("is {:g}, but the table lasts {:g}; check its unit of "
                                           "time, or fit it to one period",
                                           table.period, last - first));
  }
  const double end = keys.spec().time.end;
  if (first <= 1e-9 * end && last >= (1 - 1e-9) * end) return;
  throw keys.error("table", fmt::format("covers t = {:g} to {:g}, but the run lasts from 0 to "
                                        "{:g}; add a period if it repeats",
                                        first, last, end));
}

}  // namespace

Waveform read_table_value(KeyReader keys, const std::string& origin, bool is_flow_rate) {
  keys.allow({"table", "period", "scale", "columns"});
  const std::filesystem::path file = keys.path("table");
  require_readable(file, keys.origin("table"));
  const TableFile read =
      parse_waveform(read_text_file(file), file.string(), keys.columns("columns"));
  for (const std::string& note : read.notes) keys.note(note);

  std::optional<double> scale;
  if (keys.has("scale")) scale = keys.number("scale", {});
  Waveform table{read.times, read.values};
  for (double& value : table.values) value *= scale.value_or(1);
  if (keys.has("period")) table.period = keys.number("period", positive);
  require_cover(table, keys);
  if (is_flow_rate) check_sign_of_flow(read, file, scale, origin, keys);
  if (table.period > 0) note_jump_at_wrap(table, origin, keys);
  return table;
}

}  // namespace thetafsi
