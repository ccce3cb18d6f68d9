#include "io/checkpoint_file.hpp"
#include "thetafsi/error.hpp"

namespace {

void read(const std::string& bytes) {
  try {
    thetafsi::CheckpointReader reader(bytes, "file");
    std::string text;
    std::vector<float> values;
    double t = 0;
    int count = 0;
    long total = 0;
    bool flag = false;
    reader.numbers("time", t);
    reader.serialize("case", text);
    reader.numbers("schedule", t, t, count);
    reader.numbers("fluid.pressures", t, t, flag);
    reader.numbers("memory.anderson", total, count);
    reader.serialize("memory.anderson.0.residual", values);
  } catch (const thetafsi::Error&) {
    // A refusal is a right outcome.
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string bytes(reinterpret_cast<const char*>(data), size);
  read(bytes);
  // With a right checksum, the damage gets past the first guard.
  bytes.resize(size < 4 ? 0 : size - 4);
  bytes += thetafsi::bytes_of(std::vector{thetafsi::checksum(bytes)});
  read(bytes);
  return 0;
}
