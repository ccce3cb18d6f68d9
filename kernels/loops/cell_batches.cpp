#include "kernels/loops/cell_batches.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/fused/operations.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

std::vector<int> all_cells(const CellTable& table) {
  std::vector<int> cells(table.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  return cells;
}

/// `places` are among `cells`, which are the table's.
CellBatches::Selection select(const CellTable& table, const std::vector<int>& cells,
                              const std::vector<int>& places) {
  const int nodes = simplex::nodes(table.dim);
  std::vector<int> used_nodes;
  for (const int place : places) {
    const int* node = &table.cell_nodes[long{cells[place]} * nodes];
    used_nodes.insert(used_nodes.end(), node, node + nodes);
  }
  UsedValues uses = used_values(used_nodes);
  for (int& use : uses.places)
    use = static_cast<int>(batches::place(places[use / nodes], nodes, use % nodes));
  std::vector<int> vertices = uses.values;
  for (int& node : vertices) node = table.vertex_of_node[node];
  return {{},
          {"CellBatches", uses.values, table.dim},
          {"CellBatches::vertices", vertices},
          {"CellBatches::starts", uses.starts},
          {"CellBatches::slots", uses.places}};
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
  for (int k = 0; k < padded_count(); ++k) {
    const int* node = &table.cell_nodes[static_cast<long>(cells[std::min(k, count_ - 1)]) * nodes];
    for (int n = 0; n < width; ++n)
      indices[batches::place(k, width, n)] =
          n < nodes ? node[n] : table.vertex_of_node[node[n - nodes]];
  }
  indices_ = {"CellBatches::indices", indices};
  std::vector<int> places(count_);
  std::iota(places.begin(), places.end(), 0);
  all_ = detail::select(table, cells, places);
}

std::array<CellBatches::Selection, 2> CellBatches::divide(
    const CellTable& table, const std::vector<bool>& is_marked) const {
  const long nodes = simplex::nodes(dim_);
  std::array<std::vector<int>, 2> groups;
  std::array<std::vector<int>, 2> places;
  for (int first = 0; first < count_; first += padding) {
    const int last = std::min(first + padding, count_);
    const int kind = std::any_of(table.cell_nodes.begin() + first * nodes,
                                 table.cell_nodes.begin() + last * nodes,
                                 [&](int node) { return is_marked[node]; })
                         ? 0
                         : 1;
    groups[kind].push_back(first / padding);
    for (int cell = first; cell < last; ++cell) places[kind].push_back(cell);
  }
  std::array<Selection, 2> result;
  for (const int kind : {0, 1}) {
    result[kind] = detail::select(table, detail::all_cells(table), places[kind]);
    result[kind].groups = {"CellBatches::groups", groups[kind]};
  }
  return result;
}

template <class Real>
void CellBatches::sum(const Selection& cells, Input<Real> results, Output output,
                      Span<Real> y) const {
  const Span<Real> u = y.first(vector_size_);
  const Span<Real> p = y.after(vector_size_);
  const auto run = [&](auto dim) {
    using Sum = fused::SumSlots<Real, decltype(dim)::value>;
    static_assert(Sum::slot_size == slot_size);
    fused::run("ThetaFSI::CellBatches::sum",
               Sum{output == Output::add, cells.nodes.nodes(), cells.vertices, cells.starts,
                   cells.slots, results, u, p},
               cells.nodes.items(16), {fused::writes_own(u), fused::writes_any(p)});
  };
  if (dim_ == 2) {
    run(std::integral_constant<int, 2>());
  } else {
    run(std::integral_constant<int, 3>());
  }
}

template void CellBatches::sum<float>(const Selection&, Input<float>, Output, Span<float>) const;
template void CellBatches::sum<double>(const Selection&, Input<double>, Output, Span<double>) const;

Deferred FoldFinder::count(Input<double> positions) const {
  for_each_batch<double>("ThetaFSI::FoldFinder::measure", cells_,
                         detail::SmallestVolume{device::view(positions), device::view(volumes_)});
  return count_not_positive(volumes_.first(cells_.count()));
}

int FoldFinder::find(Input<double> positions) const {
  if (count(positions) == 0) return -1;
  const std::vector<double> all = download(volumes_);
  return static_cast<int>(std::find_if_not(all.begin(), all.end(), [](double v) { return v > 0; }) -
                          all.begin());
}

}  // namespace thetafsi
