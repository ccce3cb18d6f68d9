#include "linalg/frontal/dense_front.hpp"

#include <algorithm>
#include <atomic>

#include "core/host_threads.hpp"

// This file alone is compiled for the machine's widest vectors, which changes how Eigen aligns
// memory. Under another name, the linker cannot mix its Eigen with that of the other files.
#define Eigen NativeEigen
#include <Eigen/Cholesky>

namespace thetafsi {
namespace {

using Dense = Eigen::Ref<Eigen::MatrixXd>;

/// Of the blocks that make a task. Smaller ones would spend more on packing their operands.
constexpr int product_side = Trapezoids::width;
constexpr int solve_side = 96;

/// target -= left diag(signs) right', where the first `positives` signs are 1 and the others -1.
template <class Target>
void subtract_product(const Dense& left, const Dense& right, int positives, Target target) {
  const auto negatives = left.cols() - positives;
  if (positives > 0) target -= left.leftCols(positives) * right.leftCols(positives).transpose();
  if (negatives > 0) target += left.rightCols(negatives) * right.rightCols(negatives).transpose();
}

/// The same with `factor` on both sides, for a group of columns that starts at the diagonal.
void update_columns(Dense factor, int positives, Dense target) {
  const auto width = target.cols();
  in_ranges(static_cast<int>(target.rows()), product_side, [&](int begin, int end) {
    const Dense right = factor.topRows(width);
    const Eigen::Index first = std::max<Eigen::Index>(begin, width);
    if (begin == 0) {
      Dense square = target.topRows(width);
      subtract_product(right, right, positives, square.triangularView<Eigen::Lower>());
    }
    if (first == end) return;
    Dense below = target.middleRows(first, end - first);
    subtract_product(factor.middleRows(first, end - first), right, positives, below.noalias());
  });
}

/// Takes the first `count` columns to those of L in L (sign) L', and subtracts their product from
/// the others. Returns false if they do not have that sign.
bool eliminate_columns(int count, bool is_positive, Dense columns) {
  if (!is_positive) columns.leftCols(count) *= -1;
  Dense pivots = columns.topLeftCorner(count, count);
  const Eigen::LLT<Dense> cholesky(pivots);
  if (cholesky.info() != Eigen::Success) return false;
  const int rest = static_cast<int>(columns.rows()) - count;
  Dense below = columns.bottomLeftCorner(rest, count);
  in_ranges(rest, product_side, [&](int begin, int end) {
    Dense rows = below.middleRows(begin, end - begin);
    cholesky.matrixU().solveInPlace<Eigen::OnTheRight>(rows);
  });
  in_ranges(static_cast<int>(columns.cols()) - count, product_side, [&](int begin, int end) {
    update_columns(below.bottomRows(rest - begin), is_positive ? count : 0,
                   columns.block(count + begin, count + begin, rest - begin, end - begin));
  });
  return true;
}

/// Takes [L; B] to [1; -B] L^-1. Returns false if that is not finite.
bool invert_columns(Dense columns, Dense factor) {
  const auto own = static_cast<int>(columns.cols());
  const auto size = static_cast<int>(columns.rows());
  in_ranges(own, product_side, [&](int begin, int end) {
    auto part = columns.block(begin, begin, own - begin, end - begin);
    factor.block(begin, begin, own - begin, end - begin) = part;
    part.setIdentity();
  });
  std::atomic<bool> is_finite = true;
  // The longest rows go first.
  in_ranges(size, solve_side, [&](int from_last, int to_last) {
    const int end = size - from_last;
    const int width = std::min(own, end);
    Dense rows = columns.block(size - to_last, 0, to_last - from_last, width);
    rows.bottomRows(std::min<Eigen::Index>(end - width, rows.rows())) *= -1;
    factor.topLeftCorner(width, width)
        .triangularView<Eigen::Lower>()
        .solveInPlace<Eigen::OnTheRight>(rows);
    if (!std::isfinite(rows.sum())) is_finite = false;
  });
  return is_finite;
}

}  // namespace

bool eliminate_front(const DenseFront& front) {
  const int own = front.own;
  const int border = front.border.size;
  auto columns = Eigen::MatrixXd::Map(front.columns, own + border, own);
  for (int first = 0; first < own;) {
    const bool is_positive = first < front.positives;
    const int count = std::min(solve_side, (is_positive ? front.positives : own) - first);
    if (!eliminate_columns(count, is_positive,
                           columns.bottomRightCorner(own + border - first, own - first)))
      return false;
    first += count;
  }
  in_ranges(border, product_side, [&](int begin, int end) {
    auto group =
        Eigen::MatrixXd::Map(front.border.column(begin) + begin, border - begin, end - begin);
    update_columns(columns.bottomRows(border - begin), front.positives, group);
  });
  auto factor = Eigen::MatrixXd::Map(front.scratch, own, own);
  return invert_columns(columns, factor);
}

}  // namespace thetafsi
