#include "linalg/split_matrix.hpp"

#include "kernels/algebra/vector.hpp"

namespace thetafsi {

std::vector<double> summed_diagonal(const HostMatrix& shares, const Sharing& sharing) {
  const Eigen::VectorXd diagonal = diagonal_of(shares);
  return sharing.summed({diagonal.begin(), diagonal.end()});
}

HostMatrix whole_matrix(const HostMatrix& shares, const Sharing& sharing, Known known) {
  if (!sharing.is_split()) return shares;
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(shares.nonZeros());
  for (int row = 0; row < shares.rows(); ++row) {
    for (HostMatrix::InnerIterator entry(shares, row); entry; ++entry)
      entries.emplace_back(sharing.id(row), sharing.id(entry.index()), entry.value());
  }
  const Ranks& ranks = sharing.ranks();
  entries = ranks.join_on_first(std::move(entries));
  HostMatrix whole(sharing.total(), sharing.total());
  whole.setFromTriplets(entries.begin(), entries.end());
  if (known == Known::on_first) return whole;
  entries = {};
  CompressedRows rows = rows_of(whole);
  ranks.broadcast(rows.starts);
  ranks.broadcast(rows.indices);
  ranks.broadcast(rows.values);
  return to_host_matrix(rows);
}

Eigen::MatrixXd whole_columns(const Eigen::MatrixXd& columns, const Sharing& sharing) {
  if (!sharing.is_split()) return columns;
  Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(sharing.total(), columns.cols());
  for (int row = 0; row < columns.rows(); ++row) {
    if (sharing.owns(row)) whole.row(sharing.id(row)) = columns.row(row);
  }
  sharing.ranks().sum_each(whole.data(), whole.size());
  return whole;
}

HostMatrix submatrix(const HostMatrix& whole, const std::vector<int>& rows,
                     const std::vector<int>& columns) {
  std::vector<int> place(whole.cols(), -1);
  for (int k = 0; k < length(columns); ++k) {
    if (columns[k] >= 0) place[columns[k]] = k;
  }
  return matrix_by_rows(length(rows), length(columns), [&](int row, RowSums& sums) {
    if (rows[row] < 0) return;
    for (HostMatrix::InnerIterator entry(whole, rows[row]); entry; ++entry) {
      if (place[entry.index()] >= 0) sums.add(place[entry.index()], entry.value());
    }
  });
}

std::vector<int> with_columns_of(const HostMatrix& whole, const std::vector<int>& rows,
                                 std::vector<int> list, int group) {
  std::vector<bool> is_missing(whole.cols() / group);
  for (const int row : rows) {
    for (HostMatrix::InnerIterator entry(whole, row); entry; ++entry)
      is_missing[entry.index() / group] = true;
  }
  for (const int column : list) is_missing[column / group] = false;
  for (int column = 0; column < whole.cols(); ++column) {
    if (is_missing[column / group]) list.push_back(column);
  }
  return list;
}

LinearMap for_summed(LinearMap inverse, const Sharing& sharing) {
  if (!sharing.is_split()) return inverse;
  return [inverse = std::move(inverse), sharing,
          shares = Array<float>("SplitMatrix::shares", sharing.ids().size())](Input<float> b,
                                                                              Span<float> x) {
    copy(b, shares);
    sharing.share<float>(shares);
    inverse(shares, x);
  };
}

Imports::Imports(const Sharing& held, const HostMatrix& whole, const Sharing& rows) {
  if (!held.is_split()) return;
  std::vector<int> ids = with_columns_of(whole, rows.ids(), held.ids());
  std::vector<bool> is_owned(ids.size());
  for (int k = 0; k < length(held.ids()); ++k) is_owned[k] = held.owns(k);
  values_ = Array<double>("Imports::values", ids.size());
  sharing_ = {held.ranks(), std::move(ids), held.total(), std::move(is_owned)};
}

HostMatrix Imports::rows_from(const HostMatrix& whole, const Sharing& rows) const {
  return sharing_.is_split() ? submatrix(whole, rows.ids(), sharing_.ids()) : whole;
}

Input<double> Imports::read(Input<double> x) const {
  if (!sharing_.is_split()) return x;
  copy(x, values_.first(x.size()));
  sharing_.agree<double>(values_);
  return values_;
}

}  // namespace thetafsi
