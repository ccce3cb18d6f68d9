#include "solvers/response_history.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// A pair stays if this share of its residual change is orthogonal to the newer ones.
constexpr double current_filter = 0.01;
constexpr double earlier_filter = 0.1;

}  // namespace

ResponseHistory::ResponseHistory(const std::string& label, const Space& space, int capacity)
    : space_(space),
      residual_changes_(label + "::residual_changes", space.size(), capacity),
      solution_changes_(label + "::solution_changes", space.size(), capacity),
      gram_(capacity, std::vector<double>(capacity)) {}

void ResponseHistory::forget_earlier() {
  while (!pairs_.empty() && pairs_.back().era != era_) pairs_.pop_back();
}

int ResponseHistory::slots_in_use() const {
  int slots = 0;
  for (const Pair& pair : pairs_) slots = std::max(slots, pair.slot + 1);
  return slots;
}

template <class T>
void ResponseHistory::add(Input<T> residual_change, Input<T> solution_change) {
  const double size = space_.residual_norm(residual_change);
  if (!(size > 0)) return;

  if (length(pairs_) == residual_changes_.capacity()) pairs_.pop_back();
  int slot = 0;
  while (std::any_of(pairs_.begin(), pairs_.end(),
                     [slot](const Pair& pair) { return pair.slot == slot; })) {
    ++slot;
  }
  pairs_.push_front({slot, era_});
  narrow(1 / size, residual_change, residual_changes_[slot]);
  narrow(1 / size, solution_change, solution_changes_[slot]);

  const int slots = slots_in_use();
  space_.residual_dots(residual_changes_.first(slots), residual_changes_[slot], gram_[slot].data());
  for (int other = 0; other < slots; ++other) gram_[other][slot] = gram_[slot][other];
}

template void ResponseHistory::add<float>(Input<float>, Input<float>);
template void ResponseHistory::add<double>(Input<double>, Input<double>);

// R comes from the inner products, by Cholesky's method, so the columns are read only once. The
// filter keeps them far enough from dependence for that.
std::vector<std::vector<double>> ResponseHistory::filtered_factor() {
  std::vector<std::vector<double>> factor;
  std::deque<Pair> kept;
  for (const Pair& pair : pairs_) {
    std::vector<double> row(kept.size() + 1);
    double left = gram_[pair.slot][pair.slot];
    for (int j = 0; j < length(kept); ++j) {
      double entry = gram_[pair.slot][kept[j].slot];
      for (int k = 0; k < j; ++k) entry -= factor[j][k] * row[k];
      row[j] = entry / factor[j][j];
      left -= row[j] * row[j];
    }
    const double filter = pair.era == era_ ? current_filter : earlier_filter;
    if (!(left > filter * filter)) continue;
    row.back() = std::sqrt(left);
    factor.push_back(std::move(row));
    kept.push_back(pair);
  }
  pairs_ = std::move(kept);
  return factor;
}

bool ResponseHistory::respond(Input<float> residual, Span<float> change) {
  const std::vector<std::vector<double>> factor = filtered_factor();
  const int count = length(pairs_);
  std::vector<double> by_slot(slots_in_use());
  space_.residual_dots(residual_changes_.first(length(by_slot)), residual, by_slot.data());

  std::vector<double> gamma(count);
  for (int j = 0; j < count; ++j) {
    gamma[j] = by_slot[pairs_[j].slot];
    for (int k = 0; k < j; ++k) gamma[j] -= factor[j][k] * gamma[k];
    gamma[j] /= factor[j][j];
  }
  std::fill(by_slot.begin(), by_slot.end(), 0.0);
  for (int j = count - 1; j >= 0; --j) {
    gamma[j] /= factor[j][j];
    for (int k = 0; k < j; ++k) gamma[k] -= factor[j][k] * gamma[j];
    by_slot[pairs_[j].slot] = gamma[j];
  }
  add_columns(solution_changes_.first(length(by_slot)), by_slot.data(), 0, change);
  return count > 0;
}

void ResponseHistory::serialize(Archive& archive, const std::string& name) {
  const int capacity = residual_changes_.capacity();
  int count = length(pairs_);
  archive.numbers(name, count, era_);
  archive.require(count <= capacity, name);
  pairs_.resize(count);
  for (int k = 0; k < count; ++k) {
    const std::string pair = name + "." + std::to_string(k);
    const int& slot = pairs_[k].slot;
    archive.numbers(pair, pairs_[k].slot, pairs_[k].era);
    archive.require(slot < capacity, pair);
    archive.serialize(pair + ".products", gram_[slot]);
    archive.require(length(gram_[slot]) == capacity, pair);
    archive.field(pair + ".residual", residual_changes_[slot]);
    archive.field(pair + ".solution", solution_changes_[slot]);
  }
}

}  // namespace thetafsi
