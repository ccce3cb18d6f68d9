#include "linalg/low_rank.hpp"

#include <Eigen/LU>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/space.hpp"

namespace thetafsi {

template <class T>
RankOneTerms<T>::RankOneTerms(const HostMatrix& rows)
    : rows_(to_device<T>("RankOneTerms::rows", rows)),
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
void RankOneTerms<T>::add(Input<T> x, Span<T> y) const {
  rows_.apply(x, values_);
  multiply_add<T>(1, weights_, values_, 0, values_, values_);
  columns_.add(1, values_, y);
}

template <class T>
std::vector<T> RankOneTerms<T>::evaluate(Input<T> x) const {
  rows_.apply(x, values_);
  return download(values_);
}

template class RankOneTerms<float>;
template class RankOneTerms<double>;

LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns, Eigen::MatrixXd core) {
  if (columns.cols() == 0) return inverse;
  const Array<float> vectors("LowRank::columns",
                             std::vector(columns.data(), columns.data() + columns.size()));
  const Array<float> ones("LowRank::ones", std::vector<float>(columns.rows(), 1));
  return [inverse = std::move(inverse), core = std::move(core), vectors, ones](Input<float> x,
                                                                               Span<float> y) {
    Eigen::VectorXd products(core.rows());
    Space(ones).residual_dots(vectors, x, products.data());
    inverse(x, y);
    add_columns(vectors, Eigen::VectorXd(core * products).data(), 1, y);
  };
}

RankOneUpdate::RankOneUpdate(const HostMatrix& rows) : count_(static_cast<int>(rows.rows())) {
  if (count_ == 0) return;
  const int size = static_cast<int>(rows.cols());
  rows_ = {"RankOneUpdate::rows", size, count_};
  responses_ = {"RankOneUpdate::responses", size, count_};
  ones_ = {"RankOneUpdate::ones", std::vector<float>(size, 1)};
  for (int k = 0; k < count_; ++k) {
    const Eigen::VectorXd row = rows.row(k);
    upload(std::vector<float>(row.begin(), row.end()), rows_[k]);
  }
}

void RankOneUpdate::prepare(const LinearMap& inverse, const std::vector<double>& weights) {
  if (count_ == 0) return;
  Eigen::MatrixXd capacitance(count_, count_);
  for (int k = 0; k < count_; ++k) {
    inverse(rows_[k], responses_[k]);
    Space(ones_).residual_dots(rows_.first(count_), responses_[k], capacitance.col(k).data());
  }
  // (1/w + F Z)^-1, written so that a weight may be zero.
  const auto w = Eigen::VectorXd::Map(weights.data(), count_).asDiagonal();
  capacitance = w * capacitance;
  capacitance.diagonal().array() += 1;
  core_ = -(capacitance.inverse() * w);
}

void RankOneUpdate::correct(Span<float> x) const {
  if (count_ == 0) return;
  Eigen::VectorXd products(count_);
  Space(ones_).residual_dots(rows_.first(count_), x, products.data());
  add_columns(responses_.first(count_), Eigen::VectorXd(core_ * products).data(), 1, x);
}

LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights) {
  if (weights.empty()) return inverse;
  RankOneUpdate update(rows);
  update.prepare(inverse, weights);
  return [inverse = std::move(inverse), update](Input<float> x, Span<float> y) {
    inverse(x, y);
    update.correct(y);
  };
}

}  // namespace thetafsi
