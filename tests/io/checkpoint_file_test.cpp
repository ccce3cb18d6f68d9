#include "io/checkpoint_file.hpp"

#include <gmock/gmock.h>

#include <random>
#include <sstream>

#include "support/table.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

struct Contents {
  std::vector<double> wide;
  std::vector<float> narrow;
  std::string text;
  int count = 0;

  static Contents random(unsigned seed) {
    const std::vector<double> values = random_values(static_cast<int>(seed % 17), seed);
    return {values,
            {values.begin(), values.end()},
            std::string(bytes_of(values)),
            static_cast<int>(seed)};
  }

  void serialize(Archive& archive) {
    archive.serialize("wide", wide);
    archive.serialize("narrow", narrow);
    archive.serialize("text", text);
    archive.numbers("count", count);
  }

  std::string bytes() {
    std::ostringstream stream;
    CheckpointWriter writer(stream);
    serialize(writer);
    writer.finish();
    return stream.str();
  }
};

TEST(CheckpointFile, HasTheStandardChecksum) {
  EXPECT_EQ(checksum("6789", checksum("12345")), 0xCBF43926U);
}

TEST(CheckpointFile, GivesBackWhatWasWritten) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Contents written = Contents::random(seed);
    CheckpointReader reader(written.bytes(), "file");
    Contents read;
    read.serialize(reader);
    EXPECT_EQ(std::tie(read.wide, read.narrow, read.text, read.count),
              std::tie(written.wide, written.narrow, written.text, written.count));
  }
}

TEST(CheckpointFile, RefusesEveryChangedByteAndEveryCut) {
  std::mt19937 random(1);
  const std::string bytes = Contents::random(5).bytes();
  const auto is_refused = ThrowsMessage<Error>(HasSubstr("the checkpoint file is damaged"));
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    std::string changed = bytes;
    changed[k] = static_cast<char>(changed[k] ^ (1 + random() % 255));
    EXPECT_THAT([&] { CheckpointReader(changed, "file"); }, is_refused);
    EXPECT_THAT([&] { CheckpointReader(bytes.substr(0, k), "file"); }, is_refused);
  }
}

TEST(CheckpointFile, RefusesALaterFormatAndRecordsThatDoNotFit) {
  std::string bytes = Contents::random(5).bytes();
  CheckpointReader reader(bytes, "file");
  int a = 0;
  int b = 0;
  EXPECT_THAT([&] { reader.numbers("count", a, b); }, ThrowsMessage<Error>(HasSubstr("\"count\"")));
  EXPECT_THAT([&] { reader.numbers("other", a); }, ThrowsMessage<Error>(HasSubstr("\"other\"")));

  bytes[bytes.find('\n') + 1] = 2;
  bytes.resize(bytes.size() - sizeof(std::uint32_t));
  bytes += bytes_of(std::vector{checksum(bytes)});
  EXPECT_THAT([&] { CheckpointReader(bytes, "file"); },
              ThrowsMessage<Error>(HasSubstr("format 2")));
}

}  // namespace
}  // namespace thetafsi::test
