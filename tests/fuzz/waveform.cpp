#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "io/case/waveform_reader.hpp"
#include "thetafsi/error.hpp"

namespace {

void read_table(std::string_view text, const std::optional<thetafsi::ColumnNames>& columns) {
  try {
    thetafsi::TableFile table = thetafsi::parse_waveform(text, "table", columns);
    const auto& times = table.times;
    if (times.size() < 2 || times.size() != table.values.size() ||
        std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
      std::abort();
    }
    table.period = 0.8;
    static_cast<void>(table.at(1));
  } catch (const thetafsi::Error&) {
    // A refusal is a right outcome.
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  read_table(text, std::nullopt);
  read_table(text, {{1, 3}});
  read_table(text, {{"time (s)", 2}});
  return 0;
}
