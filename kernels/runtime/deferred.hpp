#pragma once

#include <cmath>
#include <functional>
#include <type_traits>
#include <utility>

namespace thetafsi {

/// A number that the device may still be computing. Converting it to a double waits for the device,
/// and that one wait serves all numbers that were asked for before it. Arithmetic does not wait.
class Deferred {
 public:
  Deferred(double value = 0) : value_(value) {}
  explicit Deferred(std::function<double()> source) : source_(std::move(source)) {}

  /// Whether it is certain not to wait. On the CPU loop, every number is.
  [[nodiscard]] bool is_known() const { return !source_; }

  operator double() const {
    if (source_) value_ = std::exchange(source_, nullptr)();
    return value_;
  }

  /// function(this, other).
  template <class Function>
  [[nodiscard]] Deferred with(const Deferred& other, Function function) const {
    if (is_known() && other.is_known()) return function(value_, other.value_);
    return Deferred([function, a = *this, b = other] { return function(double(a), double(b)); });
  }

  void operator+=(const Deferred& other) { *this = with(other, std::plus<>()); }
  void operator-=(const Deferred& other) { *this = with(other, std::minus<>()); }

 private:
  mutable double value_ = 0;
  mutable std::function<double()> source_;
};

template <class A, class B>
using DeferredOf =
    std::enable_if_t<(std::is_same_v<A, Deferred> ||
                      std::is_same_v<B, Deferred>)&&std::is_convertible_v<A, double> &&
                         std::is_convertible_v<B, double>,
                     Deferred>;

template <class A, class B>
DeferredOf<A, B> operator+(const A& a, const B& b) {
  return Deferred(a).with(b, std::plus<>());
}

template <class A, class B>
DeferredOf<A, B> operator-(const A& a, const B& b) {
  return Deferred(a).with(b, std::minus<>());
}

template <class A, class B>
DeferredOf<A, B> operator*(const A& a, const B& b) {
  return Deferred(a).with(b, std::multiplies<>());
}

template <class A, class B>
DeferredOf<A, B> operator/(const A& a, const B& b) {
  return Deferred(a).with(b, std::divides<>());
}

inline Deferred root_of(const Deferred& square) {
  return square.with(0, [](double value, double /*unused*/) { return std::sqrt(value); });
}

}  // namespace thetafsi
