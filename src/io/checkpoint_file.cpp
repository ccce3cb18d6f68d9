#include "io/checkpoint_file.hpp"

#include <zlib.h>

#include <cstring>
#include <ostream>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

constexpr std::string_view signature = "ThetaFSI checkpoint\n";

template <class Number>
std::string encoded(Number number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

/// The bytes that are still to be read.
class Cursor {
 public:
  Cursor(std::string_view bytes, const std::string& file) : rest_(bytes), file_(file) {}

  [[nodiscard]] Error damage(const char* how) const {
    return input_error(
        "the checkpoint {} is damaged: {}; restore it, or start anew with --overwrite", file_, how);
  }

  [[nodiscard]] std::size_t left() const { return rest_.size(); }

  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) throw damage("it is cut short");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class Number>
  Number take() {
    Number number;
    std::memcpy(&number, take(sizeof number).data(), sizeof number);
    return number;
  }

 private:
  std::string_view rest_;
  const std::string& file_;
};

}  // namespace

std::uint32_t checksum(std::string_view bytes, std::uint32_t before) {
  // zlib would start afresh at the null pointer of an empty vector.
  if (bytes.empty()) return before;
  return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

CheckpointWriter::CheckpointWriter(std::ostream& stream) : stream_(stream) {
  write(signature);
  write(encoded(checkpoint_format));
}

void CheckpointWriter::write(std::string_view bytes) {
  checksum_ = checksum(bytes, checksum_);
  stream_ << bytes;
}

void CheckpointWriter::write_record(const std::string& name, char type, std::string_view data) {
  write(encoded<std::uint32_t>(name.size()) + name + type + encoded<std::uint64_t>(data.size()));
  write(data);
}

void CheckpointWriter::serialize(const std::string& name, std::vector<double>& values) {
  write_record(name, 'd', bytes_of(values));
}

void CheckpointWriter::serialize(const std::string& name, std::vector<float>& values) {
  write_record(name, 'f', bytes_of(values));
}

void CheckpointWriter::serialize(const std::string& name, std::string& text) {
  write_record(name, 't', text);
}

void CheckpointWriter::finish() {
  write(encoded(checksum_));
}

CheckpointReader::CheckpointReader(std::string bytes, std::string file)
    : bytes_(std::move(bytes)), file_(std::move(file)) {
  Cursor whole(bytes_, file_);
  if (whole.take(signature.size()) != signature) throw whole.damage("it does not begin as one");
  const auto format = whole.take<std::uint32_t>();
  constexpr std::size_t tail = sizeof(std::uint32_t);
  Cursor records(whole.take(std::max(whole.left(), tail) - tail), file_);
  const auto stored = whole.take<std::uint32_t>();
  if (stored != checksum(std::string_view(bytes_).substr(0, bytes_.size() - tail))) {
    throw whole.damage("its checksum is wrong");
  }
  if (format != checkpoint_format) {
    throw input_error("the checkpoint {} has format {}, and this release reads {}; use a newer one",
                      file_, format, checkpoint_format);
  }
  while (records.left() > 0) {
    const std::string_view name = records.take(records.take<std::uint32_t>());
    const auto type = records.take<char>();
    if (!records_.try_emplace({name, type}, records.take(records.take<std::uint64_t>())).second) {
      throw records.damage("it has a record twice");
    }
  }
}

void CheckpointReader::require(bool is_sound, const std::string& name) const {
  if (is_sound) return;
  throw input_error("the checkpoint {} is damaged: its record \"{}\" is missing or makes no sense",
                    file_, name);
}

template <class Container>
void CheckpointReader::read(const std::string& name, char type, Container& values) const {
  constexpr std::size_t each = sizeof(typename Container::value_type);
  const auto record = records_.find({name, type});
  require(record != records_.end() && record->second.size() % each == 0, name);
  values.resize(record->second.size() / each);
  record->second.copy(reinterpret_cast<char*>(values.data()), record->second.size());
}

bool CheckpointReader::has(const std::string& name) const {
  const auto next = records_.lower_bound({name, '\0'});
  return next != records_.end() && next->first.first == name;
}

void CheckpointReader::serialize(const std::string& name, std::vector<double>& values) {
  read(name, 'd', values);
}

void CheckpointReader::serialize(const std::string& name, std::vector<float>& values) {
  read(name, 'f', values);
}

void CheckpointReader::serialize(const std::string& name, std::string& text) {
  read(name, 't', text);
}

}  // namespace thetafsi
