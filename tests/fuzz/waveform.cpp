#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "io/case/waveform_reader.hpp"
#include "thetafsi/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    thetafsi::Waveform table =
        thetafsi::parse_waveform({reinterpret_cast<const char*>(data), size}, "table");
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
  return 0;
}
