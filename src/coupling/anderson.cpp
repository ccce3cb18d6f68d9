#include "coupling/anderson.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/columns.hpp"
#include "kernels/vector.hpp"

namespace thetafsi {
namespace {

/// A column stays if this share of it is orthogonal to the newer ones.
constexpr double current_filter = 0.01;
constexpr double earlier_filter = 0.1;

}  // namespace

Anderson::Anderson(Input<float> weights, int capacity)
    : weights_(weights),
      residual_changes_("Anderson::residual_changes", weights.size(), capacity),
      image_changes_("Anderson::image_changes", weights.size(), capacity),
      residual_("Anderson::residual", weights.size()),
      last_residual_("Anderson::last_residual", weights.size()),
      last_image_("Anderson::last_image", weights.size()),
      gram_(capacity, std::vector<double>(capacity)) {}

void Anderson::begin_step() {
  ++step_;
  has_last_ = false;
}

void Anderson::forget() {
  columns_.clear();
}

void Anderson::forget_earlier_steps() {
  while (!columns_.empty() && columns_.back().step != step_) columns_.pop_back();
}

int Anderson::slots_in_use() const {
  int slots = 0;
  for (const Column& column : columns_) slots = std::max(slots, column.slot + 1);
  return slots;
}

void Anderson::observe(Input<double> x, Input<double> image) {
  std::swap(residual_, last_residual_);
  combine(1, image, -1, x, residual_);
  if (has_last_) add_column(image);
  copy(image, last_image_);
  has_last_ = true;
}

void Anderson::add_column(Input<double> image) {
  const Span<double> change = last_residual_;
  combine(1, residual_, -1, last_residual_, change);
  const double size = norm(weights_, change);
  if (!(size > 0)) return;

  if (length(columns_) == residual_changes_.capacity()) columns_.pop_back();
  int slot = 0;
  while (std::any_of(columns_.begin(), columns_.end(),
                     [slot](const Column& column) { return column.slot == slot; })) {
    ++slot;
  }
  columns_.push_front({slot, step_});
  narrow(1 / size, change, residual_changes_[slot]);
  combine(1, image, -1, last_image_, last_image_);
  narrow(1 / size, last_image_, image_changes_[slot]);

  const int slots = slots_in_use();
  column_dots(residual_changes_.first(slots), weights_, change, gram_[slot].data());
  for (int other = 0; other < slots; ++other) {
    gram_[slot][other] /= size;
    gram_[other][slot] = gram_[slot][other];
  }
}

// R comes from the inner products, by Cholesky's method, so the columns are read only once. The
// filter keeps them far enough from dependence for that.
std::vector<std::vector<double>> Anderson::filtered_factor() {
  std::vector<std::vector<double>> factor;
  std::deque<Column> kept;
  for (const Column& column : columns_) {
    std::vector<double> row;
    double left = gram_[column.slot][column.slot];
    for (int j = 0; j < length(kept); ++j) {
      double entry = gram_[column.slot][kept[j].slot];
      for (int k = 0; k < j; ++k) entry -= factor[j][k] * row[k];
      row.push_back(entry / factor[j][j]);
      left -= row[j] * row[j];
    }
    const double filter = column.step == step_ ? current_filter : earlier_filter;
    if (!(left > filter * filter)) continue;
    row.push_back(std::sqrt(left));
    factor.push_back(std::move(row));
    kept.push_back(column);
  }
  columns_ = std::move(kept);
  return factor;
}

void Anderson::propose(Span<double> x) {
  copy(last_image_, x);
  const std::vector<std::vector<double>> factor = filtered_factor();
  const int count = length(columns_);
  if (count == 0) return;
  const int slots = slots_in_use();
  std::vector<double> by_slot(slots);
  column_dots(residual_changes_.first(slots), weights_, residual_, by_slot.data());

  std::vector<double> gamma(count);
  for (int j = 0; j < count; ++j) {
    gamma[j] = by_slot[columns_[j].slot];
    for (int k = 0; k < j; ++k) gamma[j] -= factor[j][k] * gamma[k];
    gamma[j] /= factor[j][j];
  }
  std::fill(by_slot.begin(), by_slot.end(), 0.0);
  for (int j = count - 1; j >= 0; --j) {
    gamma[j] /= factor[j][j];
    for (int k = 0; k < j; ++k) gamma[k] -= factor[j][k] * gamma[j];
    by_slot[columns_[j].slot] = -gamma[j];
  }
  add_columns(image_changes_.first(slots), by_slot.data(), 1, x);
}

}  // namespace thetafsi
