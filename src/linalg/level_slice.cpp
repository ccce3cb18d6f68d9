#include "linalg/level_slice.hpp"

#include <limits>

#include "kernels/algebra/nodal.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {

Demand::Demand(const Sharing& sharing, int group_size) : ranks(sharing.ranks()), group(group_size) {
  if (!sharing.is_split()) return;
  wanted = sharing.ids();
  owners = sharing.gather(std::vector<int>(wanted.size(), ranks.rank()));
  ranks.broadcast(owners);
}

Input<float> Handover::collect(Input<float> shares) const {
  if (!ranks_.are_several()) return shares;
  if (held_.is_split()) {
    copy(shares, b_.first(shares.size()));
    fill(b_.after(shares.size()), 0);
    held_.sum(b_);
  } else {
    fill(b_, 0);
    scatter_nodes<float>(1, wanted_, 1, shares, 0, b_);
    ranks_.sum_each_on_first(b_);
  }
  return b_;
}

void Handover::deliver(Span<float> x) const {
  if (held_.is_split()) return copy(x_.first(x.size()), x);
  ranks_.broadcast(Span<float>(x_));
  gather_nodes<float>(1, wanted_, x_, x);
}

LevelSlice::LevelSlice(const HostMatrix& whole, Demand demand, int least_rows)
    : demand_(std::move(demand)) {
  const Ranks& ranks = demand_.ranks;
  if (!ranks.are_several() || whole.rows() <= long{least_rows} * ranks.count()) return;
  const auto is_own = [&](int row) { return demand_.owners[row] == ranks.rank(); };
  // An owner always wants its rows.
  std::vector<int> own;
  std::copy_if(demand_.wanted.begin(), demand_.wanted.end(), std::back_inserter(own), is_own);
  std::vector<int> held = with_columns_of(whole, own, demand_.wanted, demand_.group);
  std::vector<bool> is_owned(held.size());
  for (int k = 0; k < length(held); ++k) {
    is_owned[k] = is_own(held[k]);
    own_ids_.push_back(is_owned[k] ? held[k] : -1);
  }
  sharing_ = {ranks, std::move(held), static_cast<int>(whole.rows()), std::move(is_owned)};
}

Handover LevelSlice::handover(int width) const {
  Handover result;
  if (!demand_.ranks.are_several()) return result;
  result.ranks_ = demand_.ranks;
  result.held_ = sharing_.repeated(width);
  if (!sharing_.is_split()) result.wanted_ = {"Handover::wanted", widened(demand_.wanted, width)};
  const std::size_t size = width * (sharing_.is_split() ? own_ids_ : demand_.owners).size();
  result.b_ = Array<float>("Handover::right_side", size);
  result.x_ = Array<float>("Handover::solution", size);
  return result;
}

HostMatrix LevelSlice::shares_of(const HostMatrix& whole) const {
  if (!sharing_.is_split()) return whole;
  HostMatrix zeros(length(own_ids_), length(own_ids_));
  zeros.setIdentity();
  zeros.coeffs().setZero();
  return sum_of(submatrix(whole, own_ids_, sharing_.ids()), zeros);
}

Eigen::VectorXd LevelSlice::shares_of(const Eigen::VectorXd& whole) const {
  if (!sharing_.is_split()) return whole;
  Eigen::VectorXd shares(own_ids_.size());
  for (int k = 0; k < length(own_ids_); ++k) shares[k] = own_ids_[k] < 0 ? 0 : whole[own_ids_[k]];
  return shares;
}

// A coarse group goes to the owner of the fine row on which it weighs most.
Demand LevelSlice::demand_through(const HostMatrix& prolongation) const {
  Demand next;
  if (!sharing_.is_split()) return next;
  next.ranks = demand_.ranks;
  const int group = next.group = prolongation.cols() % demand_.group == 0 ? demand_.group : 1;
  next.wanted = with_columns_of(prolongation, sharing_.ids(), {}, group);
  next.owners.resize(prolongation.cols());
  std::vector<double> heaviest(prolongation.cols() / group, -1);
  for (int row = 0; row < prolongation.rows(); ++row) {
    for (HostMatrix::InnerIterator entry(prolongation, row); entry; ++entry) {
      const long coarse = entry.index() / group;
      if (std::abs(entry.value()) <= heaviest[coarse]) continue;
      heaviest[coarse] = std::abs(entry.value());
      std::fill_n(next.owners.begin() + coarse * group, group, demand_.owners[row]);
    }
  }
  return next;
}

HostMatrix LevelSlice::prolongation_of(const HostMatrix& whole, const Demand& next) const {
  return sharing_.is_split() ? submatrix(whole, sharing_.ids(), next.wanted) : whole;
}

HostMatrix LevelSlice::restriction_of(const HostMatrix& whole, const Demand& next) const {
  return sharing_.is_split() ? submatrix(whole, next.wanted, own_ids_) : whole;
}

LinearMap inverse_on_first(const HostMatrix& shares, const Sharing& sharing,
                           const std::function<LinearMap(const HostMatrix&)>& invert) {
  if (!sharing.is_split()) return invert(shares);
  const HostMatrix whole = whole_matrix(shares, sharing, Known::on_first);
  const Handover handover =
      LevelSlice(whole, Demand(sharing), std::numeric_limits<int>::max()).handover();
  LinearMap inverse;
  sharing.ranks().on_first([&] { inverse = invert(whole); });
  return [handover, inverse](Input<float> b, Span<float> x) { handover.serve(b, x, inverse); };
}

}  // namespace thetafsi
