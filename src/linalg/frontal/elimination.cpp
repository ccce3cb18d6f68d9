#include "linalg/frontal/elimination.hpp"

#include <atomic>

#include "core/host_threads.hpp"
#include "kernels/factors/rounded_tiles.hpp"
#include "linalg/frontal/dense_front.hpp"
#include "linalg/frontal/front_schedule.hpp"

namespace thetafsi {
namespace {

/// The columns that a task assembles, and the columns of tiles that it rounds.
constexpr int assembled_columns = 96;
constexpr int rounded_columns = 6;

/// The multifrontal method (Duff and Reid, 1983). Only lower triangles are used. Such a matrix
/// needs no pivoting (Vanderbei, 1995).
class Elimination {
 public:
  Elimination(const HostMatrix& matrix, const Pivots& pivots, const EliminationTree& tree,
              FactorPrecision precision)
      : matrix_(matrix),
        positives_(pivots.positives),
        tree_(tree),
        schedule_(tree, precision),
        scales_(pivots.scales),
        factors_(tree.fronts, scales_, positives_, precision),
        memory_(schedule_.numbers + FrontSchedule::alignment),
        rounded_(most_tiles(), precision),
        first_tiles_(tree.fronts.size()) {
    void* start = memory_.data();
    std::size_t bytes = memory_.size() * sizeof(double);
    numbers_ = static_cast<double*>(
        std::align(FrontSchedule::alignment * sizeof(double), 1, start, bytes));
  }

  [[nodiscard]] std::optional<Eliminated> run() {
    for (const FrontSchedule::Batch& batch : schedule_.batches) {
      const std::vector<int> fronts = fronts_of(batch);
      long tiles = 0;
      for (const int front : fronts) {
        first_tiles_[front] = tiles;
        tiles += RoundedTiles::count_of(tree_.fronts[front]);
      }
      in_parallel(length(batch.roots), [&](int k) {
        const auto& [front, at] = batch.roots[k];
        if (batch.with_children) eliminate_below(front, at);
        eliminate(front, at);
      });
      if (!is_regular_) return {};
      upload_fronts(fronts, tiles);
    }
    return Eliminated{factors_, std::move(remainder_)};
  }

 private:
  using Places = FrontSchedule::Stacks;

  /// A child's Schur complement, and the row in its parent of each of its own.
  struct Update {
    Trapezoids entries;
    std::vector<int> rows;
  };

  /// In order.
  [[nodiscard]] std::vector<int> fronts_of(const FrontSchedule::Batch& batch) const {
    std::vector<int> fronts;
    fronts.reserve(batch.roots.size());
    for (const auto& root : batch.roots) fronts.push_back(root.front);
    for (int k = 0; batch.with_children && k < length(fronts); ++k) {
      const std::vector<int>& children = tree_.children[fronts[k]];
      fronts.insert(fronts.end(), children.begin(), children.end());
    }
    std::sort(fronts.begin(), fronts.end());
    return fronts;
  }

  [[nodiscard]] long most_tiles() const {
    long most = 0;
    for (const FrontSchedule::Batch& batch : schedule_.batches) {
      long tiles = 0;
      for (const int front : fronts_of(batch)) tiles += RoundedTiles::count_of(tree_.fronts[front]);
      most = std::max(most, tiles);
    }
    return most;
  }

  /// A subtree's fronts of one level are consecutive, so this takes few copies.
  void upload_fronts(const std::vector<int>& fronts, long tiles) const {
    for (int k = length(fronts) - 1; k >= 0; --k) {
      if (k > 0 && fronts[k - 1] + 1 == fronts[k]) continue;
      const long first = first_tiles_[fronts[k]];
      factors_.set(fronts[k], rounded_, first, tiles - first);
      tiles = first;
    }
  }

  void eliminate_below(int index, const Places& at) {
    const std::vector<int>& children = tree_.children[index];
    const auto eliminate_child = [&](int k) {
      const Places place = schedule_.place_of(children[k], at);
      eliminate_below(children[k], place);
      eliminate(children[k], place);
    };
    if (schedule_.subtrees[index].has_parallel_children) {
      in_parallel(length(children), eliminate_child);
    } else {
      for (int k = 0; k < length(children); ++k) eliminate_child(k);
    }
  }

  void eliminate(int index, const Places& at) {
    if (!is_regular_) return;
    const Front& front = tree_.fronts[index];
    const auto positives = static_cast<int>(
        std::lower_bound(front.own.begin(), front.own.end(), positives_) - front.own.begin());
    double* start = numbers_ + at.own;
    const DenseFront dense{length(front.own),
                           positives,
                           start + FrontSchedule::columns_offset(front),
                           {start, length(front.border)},
                           start + FrontSchedule::scratch_offset(front)};
    assemble(index, at, dense);
    if (front.is_open) return keep_remainder(dense);
    if (!eliminate_front(dense)) {
      is_regular_ = false;
      return;
    }
    const int columns = (dense.own + FrontalFactors::tile - 1) / FrontalFactors::tile;
    in_ranges(columns, rounded_columns, [&](int begin, int end) {
      for (int column = begin; column < end; ++column)
        rounded_.round(front, column, dense.columns, first_tiles_[index]);
    });
  }

  void keep_remainder(const DenseFront& dense) {
    const long size = dense.own;
    remainder_.reserve(size * (size + 1) / 2);
    for (long j = 0; j < size; ++j)
      remainder_.insert(remainder_.end(), dense.columns + j * size + j,
                        dense.columns + (j + 1) * size);
  }

  void assemble(int index, const Places& at, const DenseFront& dense) const {
    const Front& front = tree_.fronts[index];
    std::vector<int> places = front.own;
    places.insert(places.end(), front.border.begin(), front.border.end());
    for (int& unknown : places) unknown = tree_.places[unknown];
    std::vector<Update> updates;
    for (const int child : tree_.children[index]) {
      std::vector<int> rows = tree_.fronts[child].border;
      int row = 0;
      for (int& unknown : rows) unknown = row = row_at(places, tree_.places[unknown], row);
      updates.push_back(
          {{numbers_ + schedule_.place_of(child, at).own, length(rows)}, std::move(rows)});
    }
    in_ranges(front.size(), assembled_columns, [&](int begin, int end) {
      for (int j = begin; j < end; ++j) {
        const int first_row = j < dense.own ? 0 : dense.own;
        double* column = j < dense.own ? dense.columns + long{j} * front.size()
                                       : dense.border.column(j - dense.own);
        const int top = j < dense.own ? 0 : Trapezoids::first_row(j - dense.own);
        std::fill(column + top, column + (front.size() - first_row), 0);
        if (j < dense.own) set_column(front.own[j], places, column);
        for (const Update& update : updates) add_column(update, j, first_row, column);
      }
    });
  }

  /// The unknowns of a node follow each other, so the row mostly comes after the `last` one.
  static int row_at(const std::vector<int>& places, int place, int last) {
    if (last + 1 < length(places) && places[last + 1] == place) return last + 1;
    return static_cast<int>(std::lower_bound(places.begin(), places.end(), place) - places.begin());
  }

  void set_column(int unknown, const std::vector<int>& places, double* column) const {
    int row = 0;
    for (HostMatrix::InnerIterator entry(matrix_, unknown); entry; ++entry) {
      const int place = tree_.places[entry.index()];
      if (place < tree_.places[unknown]) continue;
      row = row_at(places, place, row);
      column[row] = scales_[entry.index()] * entry.value() * scales_[unknown];
    }
  }

  /// Adds what the update has for column j, whose entries start at `first_row`.
  static void add_column(const Update& update, int j, int first_row, double* column) {
    const std::vector<int>& rows = update.rows;
    const auto k = static_cast<int>(std::lower_bound(rows.begin(), rows.end(), j) - rows.begin());
    if (k == length(rows) || rows[k] != j) return;
    const double* from = update.entries.column(k);
    for (int i = k; i < length(rows); ++i) column[rows[i] - first_row] += from[i];
  }

  const HostMatrix& matrix_;
  int positives_;
  const EliminationTree& tree_;
  FrontSchedule schedule_;
  const std::vector<double>& scales_;
  FrontalFactors factors_;
  Eigen::VectorXd memory_;
  double* numbers_;
  /// Those of the batch at hand, and where each of its fronts starts among them.
  RoundedTiles rounded_;
  std::vector<long> first_tiles_;
  std::vector<double> remainder_;
  std::atomic<bool> is_regular_ = true;
};

}  // namespace

std::optional<Eliminated> eliminate_tree(const HostMatrix& matrix, const Pivots& pivots,
                                         const EliminationTree& tree, FactorPrecision precision) {
  return Elimination(matrix, pivots, tree, precision).run();
}

}  // namespace thetafsi
