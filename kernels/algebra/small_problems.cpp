#include "kernels/algebra/small_problems.hpp"

#include <stdexcept>

#include "kernels/algebra/vector.hpp"
#include "kernels/fused/operations.hpp"
#include "kernels/runtime/stream.hpp"

namespace thetafsi {

using fused::reads_any;
using fused::run_whole;
using fused::writes_any;

using fused::Orthogonalize;

namespace {

/// If a pass leaves less than this share of a vector's square, that is mostly rounding error.
constexpr double single_pass_share = 1e-4;

}  // namespace

Deferred fetch(Input<double> numbers) {
  if (fused::is_cpu_loop()) return *numbers.data();
  const device::Result result = device::expect_result();
  copy(numbers.first(1), result.place);
  return result.value;
}

void divide(Input<double> numerator, Input<double> denominator, Span<double> quotient) {
  run_whole("ThetaFSI::divide", fused::Divide{numerator, denominator, quotient},
            {reads_any(numerator), reads_any(denominator), writes_any(quotient)});
}

void step_length(Input<double> energy, Input<double> product, const StoredNorm& residual,
                 double target, Span<double> step, Span<double> count) {
  run_whole("ThetaFSI::step_length",
            fused::StepLength{target, {energy, product, step}, residual.numbers(), count},
            {reads_any(energy), reads_any(product), reads_any(residual.numbers()), writes_any(step),
             writes_any(count)});
}

HessenbergProblem::HessenbergProblem(int most_columns)
    : triangle_("HessenbergProblem::triangle", most_columns * (most_columns + 1L)),
      rotations_("HessenbergProblem::rotations", 2L * most_columns),
      right_side_("HessenbergProblem::right_side", most_columns + 1),
      products_("HessenbergProblem::products", most_columns + 1),
      progress_("HessenbergProblem::progress", Orthogonalize::progress_size),
      coefficients_("HessenbergProblem::coefficients", most_columns + 1),
      solution_("HessenbergProblem::solution", most_columns) {}

void HessenbergProblem::start(const StoredNorm& residual) const {
  const Input<double> norm = residual.numbers().first(1);
  copy(norm, right_side_.first(1));
  fill(progress_, 0);
  copy(norm, progress_.part(Orthogonalize::start, 1));
  copy(norm, progress_.part(Orthogonalize::residual, 1));
}

void HessenbergProblem::orthogonalize(int count, Pass pass, double target) const {
  run_whole("ThetaFSI::HessenbergProblem::orthogonalize",
            Orthogonalize{{right_side_.size(), count, triangle_, rotations_, right_side_},
                          pass == Pass::first ? 1 : 0,
                          target,
                          single_pass_reduction,
                          single_pass_share,
                          products_,
                          coefficients_,
                          progress_},
            {reads_any(products_), writes_any(right_side_), writes_any(coefficients_),
             writes_any(progress_)});
}

HessenbergProblem::Progress HessenbergProblem::progress() const {
  const Deferred count = fetch(progress_.after(Orthogonalize::finished));
  const Deferred residual = fetch(progress_.after(Orthogonalize::residual));
  const Deferred is_pending = fetch(progress_.after(Orthogonalize::needs_second_pass));
  return {static_cast<int>(count), residual, is_pending != 0};
}

void HessenbergProblem::solve(int count) const {
  run_whole("ThetaFSI::HessenbergProblem::solve",
            fused::SolveHessenberg{{right_side_.size(), count, triangle_, rotations_, right_side_},
                                   solution_,
                                   coefficients_},
            {writes_any(right_side_), writes_any(solution_), writes_any(coefficients_)});
}

ColumnFit::ColumnFit(int capacity)
    : capacity_(capacity),
      gram_("ColumnFit::gram", long{capacity} * capacity),
      products_("ColumnFit::products", capacity),
      work_("ColumnFit::work", (capacity + 2L) * capacity),
      kept_("ColumnFit::kept", 1),
      coefficients_("ColumnFit::coefficients", capacity) {
  if (capacity > fused::FitColumns::capacity) throw std::logic_error("too many columns to fit");
}

Deferred ColumnFit::fit(const std::vector<int>& slots, const Filter& filter) const {
  assert(!slots.empty() && length(slots) <= capacity_);
  fused::FitColumns operation{
      length(slots),
      capacity_,
      filter.newest_count,
      {filter.of_newest * filter.of_newest, filter.of_others * filter.of_others},
      {},
      gram_,
      products_,
      work_,
      coefficients_,
      kept_};
  std::copy(slots.begin(), slots.end(), operation.slots);
  run_whole("ThetaFSI::ColumnFit::fit", operation,
            {reads_any(gram_), reads_any(products_), writes_any(coefficients_), writes_any(kept_)});
  return fetch(kept_);
}

void multiply_small(Input<double> matrix, Input<double> x, Span<float> y) {
  run_whole("ThetaFSI::multiply_small", fused::SmallProduct{y.size(), matrix, x, y},
            {reads_any(matrix), reads_any(x), writes_any(y)});
}

void woodbury_core(Input<double> weights, Span<double> products, Span<double> core) {
  run_whole("ThetaFSI::woodbury_core", fused::WoodburyCore{weights.size(), weights, products, core},
            {reads_any(weights), writes_any(products), writes_any(core)});
}

}  // namespace thetafsi
