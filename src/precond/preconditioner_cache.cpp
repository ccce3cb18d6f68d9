#include "precond/preconditioner_cache.hpp"

#include <algorithm>
#include <cmath>

namespace thetafsi {
namespace {

/// A preconditioner serves steps this much longer or shorter than the one it was made for.
constexpr double reusable_step_ratio = 1.3;

/// Adaptive steps use preconditioners made for powers of two times time.step, and keep so many.
constexpr int kept_preconditioners = 4;

}  // namespace

PreconditionerCache::Entry PreconditionerCache::make_entry(double delta) const {
  Preconditioner preconditioner = make_(delta);
  std::vector<float> entries(preconditioner.diagonal.begin(), preconditioner.diagonal.end());
  preconditioner.diagonal = std::vector<double>();
  const Array<float> diagonal("PreconditionerCache::diagonal", entries);
  for (float& entry : entries) entry = 1 / entry;
  return {delta,
          std::move(preconditioner),
          diagonal,
          {"PreconditionerCache::inverse_diagonal", entries}};
}

void PreconditionerCache::choose(double delta) {
  if (time_.adaptive) {
    const double unit = time_.theta * time_.step;
    delta = unit * std::exp2(std::round(std::log2(delta / unit)));
  }
  const auto fit = std::find_if(entries_.begin(), entries_.end(), [delta](const Entry& entry) {
    return std::max(delta, entry.delta) <= reusable_step_ratio * std::min(delta, entry.delta);
  });
  if (fit == entries_.end()) {
    // The old one goes first, so that the two do not need memory at once.
    current_ = {};
    if (length(entries_) == (time_.adaptive ? kept_preconditioners : 1)) entries_.pop_back();
    entries_.push_front(make_entry(delta));
  } else if (fit == entries_.begin() && current_.apply) {
    return;
  } else {
    entries_.splice(entries_.begin(), entries_, fit);
  }
  current_ = entries_.front().preconditioner;
  space_.set_diagonal(entries_.front().diagonal, entries_.front().inverse_diagonal);
}

void PreconditionerCache::serialize(Archive& archive, Side side) {
  const std::string name = std::string("memory.") + name_of(side) + ".delta";
  double delta = entries_.empty() ? 0 : entries_.front().delta;
  archive.numbers(name, delta);
  archive.require(delta > 0 && std::isfinite(delta), name);
  if (archive.is_reading()) choose(delta);
}

}  // namespace thetafsi
