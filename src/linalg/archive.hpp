#pragma once

#include <limits>
#include <string>
#include <vector>

#include "kernels/runtime/array.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// Named records that are either being written or being read. One function of each class serves
/// both directions, so the two cannot drift apart. The names are part of the checkpoint format.
class Archive {
 public:
  Archive() = default;
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  virtual ~Archive() = default;

  [[nodiscard]] virtual bool is_reading() const = 0;

  /// False only in reading a checkpoint of a release that had no such record.
  [[nodiscard]] virtual bool has(const std::string& /*name*/) const { return true; }

  /// Writes the values, or replaces them by the stored ones.
  virtual void serialize(const std::string& name, std::vector<double>& values) = 0;
  virtual void serialize(const std::string& name, std::vector<float>& values) = 0;
  virtual void serialize(const std::string& name, std::string& text) = 0;

  /// Throws an input error that names the record, unless it makes sense.
  virtual void require(bool is_sound, const std::string& name) const = 0;

  /// A record holds the whole of a summed vector, so that any number of ranks can read it.
  template <class T>
  void field(const std::string& name, std::vector<T>& values, int size, const Sharing& sharing) {
    std::vector<T> whole = is_reading() ? std::vector<T>() : sharing.gather(values);
    serialize(name, whole);
    if (!is_reading()) return;
    require(length(whole) == (sharing.is_split() ? sharing.total() : size), name);
    values = sharing.part_of(whole);
  }
  template <class T>
  void field(const std::string& name, Span<T> on_device, const Sharing& sharing) {
    std::vector<T> values = is_reading() ? std::vector<T>() : download(on_device);
    field(name, values, on_device.size(), sharing);
    if (is_reading()) upload(values, on_device);
  }

  template <class... Numbers>
  void numbers(const std::string& name, Numbers&... numbers) {
    std::vector<double> values{static_cast<double>(numbers)...};
    serialize(name, values);
    require(values.size() == sizeof...(numbers), name);
    auto next = values.begin();
    (take(name, *next++, numbers), ...);
  }

 private:
  template <class Number>
  void take(const std::string& name, double value, Number& number) const {
    // Whole numbers here are counts.
    constexpr auto largest = static_cast<double>(std::numeric_limits<Number>::max());
    require(!std::is_integral_v<Number> || (value >= 0 && value <= 0.99 * largest + 0.5), name);
    number = static_cast<Number>(value);
  }
};

}  // namespace thetafsi
