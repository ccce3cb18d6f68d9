#include "linalg/low_rank.hpp"

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/space.hpp"

namespace thetafsi {

template <class T>
RankOneTerms<T>::RankOneTerms(const HostMatrix& rows, Ranks ranks)
    : ranks_(std::move(ranks)),
      rows_(to_device<T>("RankOneTerms::rows", rows)),
      columns_("RankOneTerms::columns", rows.transpose()),
      weights_("RankOneTerms::weights", rows.rows()),
      values_("RankOneTerms::values", rows.rows()) {
  const CompressedRows entries = rows_of(rows);
  row_starts_ = entries.starts;
  transposition_ = {"RankOneTerms::transposition", invert(entries.indices, entries.columns).places};
}

template <class T>
void RankOneTerms<T>::set_row(int row, Input<T> entries) {
  const int first = row_starts_[row];
  const int count = row_starts_[row + 1] - first;
  gather_nodes<T>(1, rows_.indices().part(first, count), entries,
                  rows_.values().part(first, count));
  gather_nodes<T>(1, transposition_, rows_.values(), columns_.values());
}

template <class T>
void RankOneTerms<T>::set_weights(const std::vector<double>& weights) {
  upload(std::vector<T>(weights.begin(), weights.end()), weights_);
}

template <class T>
void RankOneTerms<T>::measure(Input<T> x) const {
  rows_.apply(x, values_);
  ranks_.sum_each(values_);
}

template <class T>
void RankOneTerms<T>::add(Input<T> x, Span<T> y) const {
  measure(x);
  multiply_add<T>(1, weights_, values_, 0, values_, values_);
  columns_.add(1, values_, y);
}

template <class T>
std::vector<T> RankOneTerms<T>::evaluate(Input<T> x) const {
  measure(x);
  return download(values_);
}

template class RankOneTerms<float>;
template class RankOneTerms<double>;

LowRankProduct::LowRankProduct(int rank, Ranks all)
    : ranks(std::move(all)),
      core("LowRankProduct::core", long{rank} * rank),
      products("LowRankProduct::products", rank),
      coefficients("LowRankProduct::coefficients", rank) {}

void LowRankProduct::measure(Input<float> columns, Input<float> x) const {
  Space(x.size()).residual_dots(columns, x, products);
  ranks.sum_each(products);
  multiply_small(core, products, coefficients);
}

LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns,
                          const Eigen::MatrixXd& core, const Ranks& ranks) {
  if (columns.cols() == 0) return inverse;
  const Array<float> vectors("LowRank::columns",
                             std::vector(columns.data(), columns.data() + columns.size()));
  const LowRankProduct product(static_cast<int>(columns.cols()), ranks);
  upload(std::vector(core.data(), core.data() + core.size()), product.core);
  return [inverse = std::move(inverse), product, vectors](Input<float> x, Span<float> y) {
    product.measure(vectors, x);
    inverse(x, y);
    add_columns(vectors, product.coefficients, 1, y);
  };
}

RankOneUpdate::RankOneUpdate(const HostMatrix& rows, Sharing sharing)
    : count_(static_cast<int>(rows.rows())),
      sharing_(std::move(sharing)),
      rows_("RankOneUpdate::rows", static_cast<int>(rows.cols()), count_),
      responses_("RankOneUpdate::responses", static_cast<int>(rows.cols()), count_),
      summed_row_("RankOneUpdate::summed_row", sharing_.is_split() && count_ > 0 ? rows.cols() : 0),
      weights_("RankOneUpdate::weights", count_),
      capacitance_("RankOneUpdate::capacitance", count_, count_),
      product_(count_, sharing_.ranks()) {
  for (int k = 0; k < count_; ++k) {
    const Eigen::VectorXd row = rows.row(k);
    upload(std::vector<float>(row.begin(), row.end()), rows_[k]);
  }
}

// The core is -(1/w + F Z)^-1, written so that a weight may be zero.
void RankOneUpdate::prepare(const LinearMap& inverse, const std::vector<double>& weights) {
  if (count_ == 0) return;
  assign(weights, weights_);
  for (int k = 0; k < count_; ++k) {
    if (sharing_.is_split()) {
      copy(rows_[k], summed_row_);
      sharing_.sum(summed_row_);
    }
    inverse(sharing_.is_split() ? summed_row_ : rows_[k], responses_[k]);
    Space(rows_[k].size()).residual_dots(rows_.first(count_), responses_[k], capacitance_[k]);
  }
  sharing_.ranks().sum_each(capacitance_.first(count_));
  woodbury_core(weights_, capacitance_.first(count_), product_.core);
}

void RankOneUpdate::correct(Span<float> x) const {
  if (count_ == 0) return;
  product_.measure(rows_.first(count_), x);
  add_columns(responses_.first(count_), product_.coefficients, 1, x);
}

LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights, const Sharing& sharing) {
  if (weights.empty()) return inverse;
  RankOneUpdate update(rows, sharing);
  update.prepare(inverse, weights);
  return [inverse = std::move(inverse), update](Input<float> x, Span<float> y) {
    inverse(x, y);
    update.correct(y);
  };
}

}  // namespace thetafsi
