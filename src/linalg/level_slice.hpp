#pragma once

#include "linalg/split_matrix.hpp"

namespace thetafsi {

/// What a rank asks of a level of multigrid, whose matrix all ranks know whole during set-up: it
/// gives its shares of a right side for some entries, and wants the solution at those.
struct Demand {
  /// Of one process, which wants all.
  Demand() = default;
  /// The entries that a rank holds of a vector, in groups that stay together.
  explicit Demand(const Sharing& sharing, int group_size = 1);

  Ranks ranks;
  std::vector<int> wanted;
  /// Of each entry of the whole.
  std::vector<int> owners;
  int group = 1;
};

/// Takes vectors from the entries that are wanted to those that a LevelSlice holds, and back.
class Handover {
 public:
  /// From shares to summed. It is valid until the next call.
  [[nodiscard]] Input<float> collect(Input<float> shares) const;
  /// `solve` gets that, and sets the held solution. It is called only on ranks that hold any.
  template <class Solve>
  void serve(Input<float> shares, Span<float> x, const Solve& solve) const {
    if (!ranks_.are_several()) return solve(shares, x);
    const Input<float> b = collect(shares);
    if (held_.is_split() || ranks_.is_first()) solve(b, Span<float>(x_));
    deliver(x);
  }
  /// Of the held entries. It is not split if the first rank holds all.
  [[nodiscard]] const Sharing& held() const { return held_; }

 private:
  friend class LevelSlice;
  void deliver(Span<float> x) const;

  Ranks ranks_;
  Sharing held_;
  /// Only if the first rank holds all.
  Array<int> wanted_;
  Array<float> b_;
  Array<float> x_;
};

/// A rank's part of a level, during set-up. It has the whole rows that it owns, and holds the
/// entries that it wants, and then the others that those rows read. So the levels are those of one
/// process on any number of ranks. The first rank takes a small level whole.
class LevelSlice {
 public:
  /// With fewer rows for each rank, a level's exchanges would take longer than its work.
  static constexpr int least_rows_per_rank = 200;

  LevelSlice(const HostMatrix& whole, Demand demand, int least_rows = least_rows_per_rank);

  /// Otherwise only the handover serves.
  [[nodiscard]] bool is_here() const { return sharing_.is_split() || demand_.ranks.is_first(); }
  [[nodiscard]] const Sharing& sharing() const { return sharing_; }
  /// For vectors with so many entries for each row.
  [[nodiscard]] Handover handover(int width = 1) const;

  /// Shares of a matrix on the level, and of a vector. Each row keeps a diagonal entry.
  [[nodiscard]] HostMatrix shares_of(const HostMatrix& whole) const;
  [[nodiscard]] Eigen::VectorXd shares_of(const Eigen::VectorXd& whole) const;

  /// What this level asks of the next, and its parts of the matrices between them. A prolongation
  /// gives a summed vector. A restriction reads only owned entries, and gives shares.
  [[nodiscard]] Demand demand_through(const HostMatrix& prolongation) const;
  [[nodiscard]] HostMatrix prolongation_of(const HostMatrix& whole, const Demand& next) const;
  [[nodiscard]] HostMatrix restriction_of(const HostMatrix& whole, const Demand& next) const;

 private:
  Demand demand_;
  Sharing sharing_;
  /// For each held entry, its id if this rank owns it, and else -1.
  std::vector<int> own_ids_;
};

/// For a matrix in shares: the first rank has all of it, and solves for all. Right sides are in
/// shares too.
LinearMap inverse_on_first(const HostMatrix& shares, const Sharing& sharing,
                           const std::function<LinearMap(const HostMatrix&)>& invert);

}  // namespace thetafsi
