#include "linalg/low_rank.hpp"

#include <Eigen/LU>

#include "kernels/columns.hpp"
#include "kernels/vector.hpp"

namespace thetafsi {

template <class T>
RankOneTerms<T>::RankOneTerms(const HostMatrix& rows)
    : rows_(to_device<T>("RankOneTerms::rows", rows)),
      columns_("RankOneTerms::columns", rows.transpose()),
      weights_("RankOneTerms::weights", rows.rows()),
      values_("RankOneTerms::values", rows.rows()) {}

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

template <class T>
void RankOneTerms<T>::add_rows(const std::vector<T>& coefficients, Span<T> y) const {
  upload(coefficients, values_);
  columns_.add(1, values_, y);
}

template class RankOneTerms<float>;
template class RankOneTerms<double>;

LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns, Eigen::MatrixXd core) {
  if (columns.cols() == 0) return inverse;
  const Array<float> vectors("LowRank::columns",
                             std::vector(columns.data(), columns.data() + columns.size()));
  const Array<float> ones("LowRank::ones", std::vector<float>(columns.rows(), 1));
  return [inverse = std::move(inverse), core = std::move(core), vectors, ones,
          copied = Array<float>("LowRank::input", ones.size())](Input<float> x, Span<float> y) {
    Eigen::VectorXd products(core.rows());
    copy(x, copied);
    column_dots<float>(vectors, ones, copied, products.data());
    inverse(x, y);
    add_columns(vectors, Eigen::VectorXd(core * products).data(), 1, y);
  };
}

LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights) {
  if (weights.empty()) return inverse;
  Eigen::MatrixXf responses(rows.cols(), rows.rows());
  const Array<float> response("LowRank::response", rows.cols());
  for (int k = 0; k < rows.rows(); ++k) {
    const Eigen::VectorXd row = rows.row(k);
    inverse(Array<float>("LowRank::row", std::vector(row.begin(), row.end())), response);
    responses.col(k) = Eigen::VectorXf::Map(download(response).data(), response.size());
  }
  // (1/w + F Z)^-1, written so that a weight may be zero.
  const auto w = Eigen::VectorXd::Map(weights.data(), rows.rows()).asDiagonal();
  Eigen::MatrixXd capacitance = w * Eigen::MatrixXd(rows * responses.cast<double>());
  capacitance.diagonal().array() += 1;
  return with_correction(std::move(inverse), responses, -(capacitance.inverse() * w));
}

}  // namespace thetafsi
