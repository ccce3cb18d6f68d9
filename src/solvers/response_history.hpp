#pragma once

#include <deque>
#include <optional>
#include <string>

#include "linalg/archive.hpp"
#include "linalg/space.hpp"

namespace thetafsi {

/// Recent pairs of a change in a residual and the change in a solution that goes with it, in single
/// precision. A least-squares fit of a residual by the first gives a correction from the second.
///
/// A pair that the newer ones nearly span would amplify noise, so a filter drops it (the QR1 filter
/// of Haelterman et al., 2016).
class ResponseHistory {
 public:
  /// Residuals are fitted in the space's norm. Keeps a reference to it.
  ResponseHistory(const std::string& label, const Space& space, int capacity);

  template <class T>
  void add(Input<T> residual_change, Input<T> solution_change);

  /// The pairs so far count as earlier ones from now on, and are filtered more strictly.
  void age() { ++era_; }
  void forget();
  void forget_earlier();

  /// Sets `change` to the combination of solution changes whose residual changes come nearest to
  /// `residual`. Returns false if there are no pairs; `change` is then left alone.
  bool respond(Input<float> residual, Span<float> change);

  void serialize(Archive& archive, const std::string& name);

 private:
  struct Pair {
    int slot;
    int era;
  };

  /// The device filters, and the host learns of it only when the list of pairs is next needed.
  void drop_filtered();
  [[nodiscard]] int slots_in_use() const;

  const Space& space_;
  /// Scaled so that each residual change has norm 1.
  Columns<float> residual_changes_;
  Columns<float> solution_changes_;
  /// The newest is the first.
  std::deque<Pair> pairs_;
  StoredNorm size_;
  ColumnFit fit_;
  /// Which pairs the last fit kept, until the others are dropped.
  std::optional<Deferred> kept_;
  int era_ = 0;
};

}  // namespace thetafsi
