#include "solvers/response_history.hpp"

#include <algorithm>
#include <cstdint>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// A pair stays if this share of its residual change is orthogonal to the newer ones. That keeps
/// the columns far enough from dependence to be fitted from their inner products.
constexpr double current_filter = 0.01;
constexpr double earlier_filter = 0.1;

}  // namespace

ResponseHistory::ResponseHistory(const std::string& label, const Space& space, int capacity)
    : space_(space),
      residual_changes_(label + "::residual_changes", space.size(), capacity),
      solution_changes_(label + "::solution_changes", space.size(), capacity),
      size_(label + "::size"),
      fit_(capacity) {}

void ResponseHistory::drop_filtered() {
  if (!kept_) return;
  auto bits = static_cast<std::uint64_t>(double(*kept_));
  for (auto pair = pairs_.begin(); pair != pairs_.end(); bits >>= 1U)
    pair = (bits & 1U) != 0 ? pair + 1 : pairs_.erase(pair);
  kept_.reset();
}

void ResponseHistory::forget() {
  pairs_.clear();
  kept_.reset();
}

void ResponseHistory::forget_earlier() {
  drop_filtered();
  while (!pairs_.empty() && pairs_.back().era != era_) pairs_.pop_back();
}

int ResponseHistory::slots_in_use() const {
  int slots = 0;
  for (const Pair& pair : pairs_) slots = std::max(slots, pair.slot + 1);
  return slots;
}

// A change of zero gives a column of zeros, which the filter drops.
template <class T>
void ResponseHistory::add(Input<T> residual_change, Input<T> solution_change) {
  drop_filtered();
  if (length(pairs_) == residual_changes_.capacity()) pairs_.pop_back();
  int slot = 0;
  while (std::any_of(pairs_.begin(), pairs_.end(),
                     [slot](const Pair& pair) { return pair.slot == slot; })) {
    ++slot;
  }
  pairs_.push_front({slot, era_});
  space_.residual_norm(residual_change, size_);
  narrow(size_.inverse(), residual_change, residual_changes_[slot]);
  narrow(size_.inverse(), solution_change, solution_changes_[slot]);
  space_.residual_dots(residual_changes_.first(slots_in_use()), residual_changes_[slot],
                       fit_.products_of(slot).first(slots_in_use()));
}
template void ResponseHistory::add<float>(Input<float>, Input<float>);
template void ResponseHistory::add<double>(Input<double>, Input<double>);

bool ResponseHistory::respond(Input<float> residual, Span<float> change) {
  drop_filtered();
  if (pairs_.empty()) return false;
  std::vector<int> slots;
  ColumnFit::Filter filter{0, current_filter, earlier_filter};
  for (const Pair& pair : pairs_) {
    slots.push_back(pair.slot);
    filter.newest_count += pair.era == era_ ? 1 : 0;
  }
  space_.residual_dots(residual_changes_.first(slots_in_use()), residual,
                       fit_.products().first(slots_in_use()));
  kept_ = fit_.fit(slots, filter);
  add_columns(solution_changes_.first(slots_in_use()), fit_.coefficients(), 0, change);
  return true;
}

void ResponseHistory::serialize(Archive& archive, const std::string& name) {
  drop_filtered();
  const int capacity = residual_changes_.capacity();
  int count = length(pairs_);
  archive.numbers(name, count, era_);
  archive.require(count <= capacity, name);
  pairs_.resize(count);
  const std::vector<double> gram = download(fit_.gram());
  for (int k = 0; k < count; ++k) {
    const std::string pair = name + "." + std::to_string(k);
    const int& slot = pairs_[k].slot;
    archive.numbers(pair, pairs_[k].slot, pairs_[k].era);
    archive.require(slot < capacity, pair);
    // The device has each product only in the row of the newer pair, and a checkpoint has it in
    // both.
    std::vector<double> products(capacity);
    for (int j = 0; j < count && !archive.is_reading(); ++j) {
      products[pairs_[j].slot] =
          gram[pairs_[std::min(j, k)].slot * capacity + pairs_[std::max(j, k)].slot];
    }
    archive.serialize(pair + ".products", products);
    archive.require(length(products) == capacity, pair);
    if (archive.is_reading()) upload(products, fit_.products_of(slot));
    archive.field(pair + ".residual", residual_changes_[slot], space_.sharing());
    archive.field(pair + ".solution", solution_changes_[slot], space_.sharing());
  }
}

}  // namespace thetafsi
