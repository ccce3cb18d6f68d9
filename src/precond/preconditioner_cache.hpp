#pragma once

#include <list>

#include "case/spec.hpp"
#include "linalg/archive.hpp"
#include "linalg/space.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// A field's preconditioner depends on the step, and takes long to make. So it is reused for steps
/// of about the same length, and adaptive steps keep a few.
class PreconditionerCache {
 public:
  /// For a backward Euler step of length delta.
  using Maker = std::function<Preconditioner(double delta)>;

  /// `space` gets the diagonal of the current preconditioner, for its norms.
  PreconditionerCache(const TimeSpec& time, Space& space, Maker make)
      : time_(time), space_(space), make_(std::move(make)) {}

  void choose(double delta);
  [[nodiscard]] const Preconditioner& current() const { return current_; }

  /// The step that the current one was made for.
  void serialize(Archive& archive, Side side);

 private:
  struct Entry {
    double delta;
    Preconditioner preconditioner;
    Array<float> diagonal;
    Array<float> inverse_diagonal;
  };

  [[nodiscard]] Entry make_entry(double delta) const;

  const TimeSpec& time_;
  Space& space_;
  Maker make_;
  /// The one in use, then those that adaptive steps may return to.
  std::list<Entry> entries_;
  Preconditioner current_;
};

}  // namespace thetafsi
