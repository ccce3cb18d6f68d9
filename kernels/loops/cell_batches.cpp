#include "kernels/loops/cell_batches.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

std::vector<int> all_cells(const CellTable& table) {
  std::vector<int> cells(table.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  return cells;
}

template <int D, class Real>
void sum_shares(Input<int> entries, int nodes, Input<int> starts, Input<int> places,
                Input<Real> shares, bool adds, Span<Real> y) {
  const auto entry = device::view(entries);
  const auto start = device::view(starts);
  const auto place = device::view(places);
  const auto share = device::view(shares);
  const auto out = device::view(y);
  device::for_each(
      "ThetaFSI::CellBatches::sum", entries.size(),
      KOKKOS_LAMBDA(int k) {
        Real sums[D] = {};
        for (int use = start(k); use < start(k + 1); ++use) {
          sums[0] += share(place(use));
          for (int i = 1; i < D && k < nodes; ++i)
            sums[i] += share(place(use) + i * CellBatches::lanes);
        }
        for (int i = 0; i < D && (i == 0 || k < nodes); ++i) {
          out(entry(k) + i) = adds ? out(entry(k) + i) + sums[i] : sums[i];
        }
      },
      8 * D);
}

struct SmallestVolume {
  device::View<const double> positions;
  device::View<double> volumes;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> place = batch.trial(positions);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    Number smallest = rule.frame(0, place_at).volume;
    for (int q = 1; q < rule.points; ++q) {
      const Number volume = rule.frame(q, place_at).volume;
      smallest = volume < smallest ? volume : smallest;
    }
    batch.cursor(volumes, 1).write(smallest);
  }
};

}  // namespace detail

CellBatches::CellBatches(const CellTable& table) : CellBatches(table, detail::all_cells(table)) {}

CellBatches::CellBatches(const CellTable& table, const std::vector<int>& cells)
    : dim_(table.dim), count_(length(cells)), vector_size_(dim_ * table.node_count) {
  const int nodes = simplex::nodes(dim_);
  const int width = index_count(dim_);
  std::vector<int> indices(static_cast<std::size_t>(padded_count()) * width);
  std::vector<int> entries;
  std::vector<int> places;
  for (int k = 0; k < padded_count(); ++k) {
    const int* node = &table.cell_nodes[static_cast<long>(cells[std::min(k, count_ - 1)]) * nodes];
    for (int n = 0; n < width; ++n) {
      const bool is_node = n < nodes;
      const int index = is_node ? node[n] : table.vertex_of_node[node[n - nodes]];
      indices[place(k, width, n)] = index;
      if (k >= count_) continue;
      entries.push_back(is_node ? dim_ * index : vector_size_ + index);
      places.push_back(static_cast<int>(
          place(k, result_count(dim_), is_node ? dim_ * n : (dim_ - 1) * nodes + n)));
    }
  }
  UsedValues uses = used_values(entries);
  for (int& use : uses.places) use = places[use];
  node_entries_ = static_cast<int>(
      std::lower_bound(uses.values.begin(), uses.values.end(), vector_size_) - uses.values.begin());
  entries_ = {"CellBatches::entries", uses.values};
  starts_ = {"CellBatches::starts", uses.starts};
  places_ = {"CellBatches::places", uses.places};
  indices_ = {"CellBatches::indices", indices};
}

template <class Real>
void CellBatches::sum(Input<Real> results, Output output, Span<Real> y) const {
  const int count = y.size() > vector_size_ ? entries_.size() : node_entries_;
  const auto run = dim_ == 2 ? detail::sum_shares<2, Real> : detail::sum_shares<3, Real>;
  run(entries_.first(count), node_entries_, starts_, places_, results, output == Output::add, y);
}

template void CellBatches::sum<float>(Input<float>, Output, Span<float>) const;
template void CellBatches::sum<double>(Input<double>, Output, Span<double>) const;

int FoldFinder::find(Input<double> positions) const {
  const auto volumes = device::view(volumes_);
  for_each_batch<double>("ThetaFSI::FoldFinder::measure", cells_,
                         detail::SmallestVolume{device::view(positions), volumes});
  const double folded = device::sum(
      "ThetaFSI::FoldFinder::count", cells_.count(),
      KOKKOS_LAMBDA(int cell) { return volumes(cell) > 0 ? 0.0 : 1.0; });
  if (folded == 0) return -1;
  const std::vector<double> all = download(volumes_);
  return static_cast<int>(std::find_if_not(all.begin(), all.end(), [](double v) { return v > 0; }) -
                          all.begin());
}

}  // namespace thetafsi
