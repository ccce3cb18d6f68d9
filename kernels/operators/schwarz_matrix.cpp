#include "kernels/operators/schwarz_matrix.hpp"

#include <limits>

#include "kernels/algebra/incidence.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

/// The offset of an entry that has no place.
constexpr int left_out = std::numeric_limits<std::uint16_t>::max();

/// Rows are padded with zeros, to the length that ComponentMatrix takes at a time.
CompressedRows pattern_of(int nodes, const std::vector<int>& cell_nodes,
                          const std::vector<bool>& is_held) {
  std::vector<std::vector<int>> rows = neighbours_in_cells(cell_nodes, nodes, length(is_held));
  CompressedRows pattern;
  pattern.columns = length(rows);
  for (int node = 0; node < length(rows); ++node) {
    std::vector<int>& row = rows[node];
    const auto is_left_out = [&](int other) { return is_held[node] || is_held[other]; };
    row.erase(std::remove_if(row.begin(), row.end(), is_left_out), row.end());
    while (row.size() % ComponentMatrix::stride != 0) row.push_back(row.back());
    pattern.indices.insert(pattern.indices.end(), row.begin(), row.end());
    pattern.starts.push_back(length(pattern.indices));
  }
  pattern.values.resize(pattern.indices.size());
  return pattern;
}

/// Gauss-Jordan elimination. The symmetric part is positive, so it needs no pivoting.
struct InvertBlocks {
  device::View<const int> starts;
  device::View<const float> values;
  device::View<const std::uint16_t> offsets;
  device::View<float> inverses;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& /*rule*/) const {
    constexpr int n = simplex::nodes(D);
    constexpr int width = Batch<D, float, Number>::width;
    float entries[n][n][width];
    for (int lane = 0; lane < width; ++lane) {
      const auto places = load_together<n * n>(&offsets(long{batch.cell_of(lane)} * n * n));
      for (int a = 0; a < n; ++a) {
        const int start = starts(batch.node(a, lane));
        THETAFSI_UNROLL
        for (int b = 0; b < n; ++b) {
          const int offset = places.entries[a * n + b];
          entries[a][b][lane] = offset == left_out ? float(a == b) : values(start + offset);
        }
      }
    }
    Number block[n][n];
    memcpy(block, entries, sizeof block);
    THETAFSI_UNROLL
    for (int k = 0; k < n; ++k) {
      const Number pivot = 1 / block[k][k];
      block[k][k] = Number{} + 1;
      THETAFSI_UNROLL
      for (int b = 0; b < n; ++b) block[k][b] *= pivot;
      for (int a = 0; a < n; ++a) {
        if (a == k) continue;
        const Number factor = block[a][k];
        block[a][k] = Number{};
        THETAFSI_UNROLL
        for (int b = 0; b < n; ++b) block[a][b] -= factor * block[k][b];
      }
    }
    batch.cursor(inverses, n * n).pass(block);
  }
};

/// What the cells give to the rows of a matrix.
template <int N>
struct RowTerms {
  device::View<const int> use_starts;
  device::View<const int> uses;
  device::View<const std::uint16_t> offsets;
  device::View<const float> entries;
  /// Empty for a plain sum.
  device::View<const float> weights;

  /// Cell by cell, gives `sums` the entries whose offsets in the row it takes.
  template <class Sums>
  THETAFSI_INLINE void add_to(int row, Sums& sums) const {
    const float weight = weights.extent(0) > 0 ? weights(row) : 1;
    for (int k = use_starts(row); k < use_starts(row + 1); ++k) {
      const int use = uses(k);
      const float* entry = &entries(batches::place(use / N, N * N, use % N * N));
      const auto places = load_together<N>(&offsets(long{use} * N));
      THETAFSI_UNROLL
      for (long b = 0; b < N; ++b) {
        const int offset = places.entries[b];
        if (sums.takes(offset)) sums.add(offset, weight, entry[b * batches::lanes]);
      }
    }
  }
};

/// A CPU sums a whole row in its cache.
template <int N>
struct SumRow {
  struct Sums {
    THETAFSI_INLINE static bool takes(int offset) { return offset != left_out; }
    THETAFSI_INLINE void add(int offset, float weight, float entry) const {
      row[offset] += weight * entry;
    }

    float* row;
  };

  RowTerms<N> terms;
  device::View<const int> starts;
  device::View<float> values;

  KOKKOS_FUNCTION void operator()(int row) const {
    const int start = starts(row);
    if (start == starts(row + 1)) return;
    for (int k = start; k < starts(row + 1); ++k) values(k) = 0;
    Sums sums{&values(start)};
    terms.add_to(row, sums);
  }
};

/// A GPU's threads share a row. Each sums a few adjacent entries in its registers, so that the row
/// is never read, and is written once and coalesced.
template <int N>
struct SumRowInPieces {
  static constexpr int threads_per_row = 8;
  static constexpr int size = ComponentMatrix::stride;

  struct Sums {
    [[nodiscard]] THETAFSI_INLINE bool takes(int offset) const {
      return offset >= first && offset < first + size;
    }
    THETAFSI_INLINE void add(int offset, float weight, float entry) {
      THETAFSI_UNROLL
      for (int k = 0; k < size; ++k) {
        if (offset == first + k) piece[k] += weight * entry;
      }
    }

    int first;
    float piece[size];
  };

  RowTerms<N> terms;
  device::View<const int> starts;
  device::View<float> values;

  KOKKOS_FUNCTION void operator()(int thread) const {
    const int row = thread / threads_per_row;
    const int length = starts(row + 1) - starts(row);
    for (int first = thread % threads_per_row * size; first < length;
         first += threads_per_row * size) {
      Sums sums{first, {}};
      terms.add_to(row, sums);
      store_together(sums.piece, &values(starts(row) + first));
    }
  }
};

}  // namespace detail

SchwarzMatrix::SchwarzMatrix(const CellBatches& cells, const std::vector<int>& cell_nodes,
                             const std::vector<bool>& is_held,
                             const std::vector<double>& cell_counts)
    : cells_(cells) {
  const int nodes = simplex::nodes(cells.dim());
  const Incidence uses = thetafsi::invert(cell_nodes, length(is_held));
  const CompressedRows pattern = detail::pattern_of(nodes, cell_nodes, is_held);
  cell_entries_ =
      cells.storage<float>("SchwarzMatrix::cell_entries", std::size_t{1} * nodes * nodes);
  std::vector<std::uint16_t> offsets(cell_entries_.count(), detail::left_out);
  for (long use = 0; use < length(cell_nodes); ++use) {
    const int row = cell_nodes[use];
    const auto first = pattern.indices.begin() + pattern.starts[row];
    const auto last = pattern.indices.begin() + pattern.starts[row + 1];
    for (int b = 0; b < nodes && !is_held[row]; ++b) {
      const int column = cell_nodes[use - use % nodes + b];
      if (is_held[column]) continue;
      offsets[use * nodes + b] =
          static_cast<std::uint16_t>(std::lower_bound(first, last, column) - first);
    }
  }
  matrix_ = {"SchwarzMatrix", pattern};
  inverse_ = matrix_.with_new_values("SchwarzMatrix::inverse");
  offsets_ = {"SchwarzMatrix::offsets", offsets};
  use_starts_ = {"SchwarzMatrix::use_starts", uses.starts};
  uses_ = {"SchwarzMatrix::uses", uses.places};
  std::vector<float> shares(is_held.size());
  for (int node = 0; node < length(shares); ++node) shares[node] = 1 / float(cell_counts[node]);
  shares_ = {"SchwarzMatrix::shares", shares};
}

void SchwarzMatrix::sum_rows(Sum kind, Span<float> values) const {
  using device::view;
  const auto run = [&](auto nodes) {
    constexpr int n = decltype(nodes)::value;
    const char* label = "ThetaFSI::SchwarzMatrix::sum";
    const detail::RowTerms<n> terms{view(use_starts_), view(uses_), view(offsets_),
                                    view(cell_entries_),
                                    view(shares_.first(kind == Sum::mean ? shares_.size() : 0))};
#ifndef THETAFSI_GPU
    if (device::start().loop == device::Loop::cpu) {
      device::for_each(label, matrix_.rows(),
                       detail::SumRow<n>{terms, view(matrix_.starts()), view(values)}, 64);
      return;
    }
#endif
    using InPieces = detail::SumRowInPieces<n>;
    device::for_each(label, matrix_.rows() * InPieces::threads_per_row,
                     InPieces{terms, view(matrix_.starts()), view(values)});
  };
  if (cells_.dim() == 2) {
    run(std::integral_constant<int, simplex::nodes(2)>());
  } else {
    run(std::integral_constant<int, simplex::nodes(3)>());
  }
}

void SchwarzMatrix::assemble() const {
  sum_rows(Sum::total, matrix_.values());
}

void SchwarzMatrix::invert() const {
  using device::view;
  for_each_batch<float>("ThetaFSI::SchwarzMatrix::invert", cells_,
                        detail::InvertBlocks{view(matrix_.starts()), view(matrix_.values()),
                                             view(offsets_), view(cell_entries_)});
  sum_rows(Sum::mean, inverse_.values());
}

}  // namespace thetafsi
