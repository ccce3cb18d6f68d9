#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>

namespace thetafsi {

/// Wall time by phase. Phases nest, and the time goes to the innermost. It does not wait for the
/// device: every phase of a step ends with an inner product, which does.
class PhaseClock {
 public:
  class Scope {
   public:
    Scope(PhaseClock& clock, const char* phase) : clock_(clock), outer_(clock.enter(phase)) {}
    ~Scope() { clock_.enter(outer_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    PhaseClock& clock_;
    const char* outer_;
  };

  [[nodiscard]] const std::map<std::string, double>& seconds() const { return seconds_; }

 private:
  const char* enter(const char* phase) {
    const auto now = std::chrono::steady_clock::now();
    if (phase_ != nullptr) seconds_[phase_] += std::chrono::duration<double>(now - since_).count();
    since_ = now;
    return std::exchange(phase_, phase);
  }

  std::map<std::string, double> seconds_;
  std::chrono::steady_clock::time_point since_;
  const char* phase_ = nullptr;
};

}  // namespace thetafsi
