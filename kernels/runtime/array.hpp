#pragma once

#include <cassert>
#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace thetafsi {

template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

namespace detail {
[[noreturn]] void refuse_long_vector(long count);
}  // namespace detail

/// A range of device memory. It has no element access: only kernels may touch the values.
template <class T>
class Span {
 public:
  Span() = default;
  Span(T* data, long count) : data_(data), count_(count) {}
  template <class U, class = std::enable_if_t<std::is_same_v<const U, T>>>
  Span(const Span<U>& other) : data_(other.data()), count_(other.count()) {}

  [[nodiscard]] T* data() const { return data_; }
  /// Storage for many numbers in each cell, or for many vectors, may be too long for an int.
  [[nodiscard]] long count() const { return count_; }
  /// The same for a vector, whose entries kernels index by an int.
  [[nodiscard]] int size() const {
    if (count_ != static_cast<int>(count_)) detail::refuse_long_vector(count_);
    return static_cast<int>(count_);
  }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] Span part(long offset, long count) const {
    assert(offset >= 0 && count >= 0 && offset + count <= count_);
    return {data_ + offset, count};
  }
  [[nodiscard]] Span first(long count) const { return part(0, count); }
  [[nodiscard]] Span after(long offset) const { return part(offset, count_ - offset); }

 private:
  T* data_ = nullptr;
  long count_ = 0;
};

/// A read-only argument. It takes no part in template deduction, so a mutable Span converts.
template <class T>
using Input = Span<std::add_const_t<T>>;

/// What an operation does with the values that its output holds.
enum class Output { overwrite, add };

namespace detail {
std::shared_ptr<void> allocate(const std::string& label, std::size_t count, std::size_t item_bytes);
void copy_to_device(void* device, const void* host, std::size_t bytes);
void copy_to_host(void* host, const void* device, std::size_t bytes);
}  // namespace detail

template <class T>
void upload(const std::vector<T>& values, Span<T> target) {
  assert(static_cast<long>(values.size()) == target.count());
  detail::copy_to_device(target.data(), values.data(), values.size() * sizeof(T));
}

template <class T>
std::vector<std::remove_const_t<T>> download(Span<T> source) {
  std::vector<std::remove_const_t<T>> values(source.count());
  detail::copy_to_host(values.data(), source.data(), values.size() * sizeof(T));
  return values;
}

/// Device memory, held by a labelled Kokkos View. Copies share it.
template <class T>
class Array : public Span<T> {
 public:
  Array() = default;
  /// Zero-filled.
  Array(const std::string& label, std::size_t size)
      : Array(detail::allocate(label, size, sizeof(T)), size) {}
  template <class U>
  Array(const std::string& label, const std::vector<U>& values) : Array(label, values.size()) {
    if constexpr (std::is_same_v<T, U>) {
      upload(values, *this);
    } else {
      upload(std::vector<T>(values.begin(), values.end()), *this);
    }
  }

 private:
  Array(std::shared_ptr<void> memory, std::size_t size)
      : Span<T>(static_cast<T*>(memory.get()), static_cast<long>(size)),
        memory_(std::move(memory)) {}

  std::shared_ptr<void> memory_;
};

/// Vectors of one length in one allocation, for batched inner products and combinations.
template <class T>
class Columns {
 public:
  Columns() = default;
  Columns(const std::string& label, int rows, int capacity)
      : rows_(rows),
        capacity_(capacity),
        values_(label, static_cast<std::size_t>(rows) * capacity) {}

  [[nodiscard]] int capacity() const { return capacity_; }
  Span<T> operator[](long column) const { return values_.part(column * rows_, rows_); }
  [[nodiscard]] Span<T> first(long columns) const { return values_.first(columns * rows_); }

 private:
  int rows_ = 0;
  int capacity_ = 0;
  Array<T> values_;
};

}  // namespace thetafsi
