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
struct SumSlots {
  device::View<const int> nodes;
  device::View<const int> vertices;
  device::View<const int> starts;
  device::View<const int> slots;
  device::View<const Real> results;
  device::View<Real> u;
  device::View<Real> p;
  bool adds;

  KOKKOS_FUNCTION void operator()(int k) const {
    constexpr int size = CellBatches::slot_size;
#ifdef THETAFSI_GPU
    Real sums[size] = {};
    for (int use = starts(k); use < starts(k + 1); ++use) {
      for (int i = 0; i < size; ++i) sums[i] += results(size * long{slots(use)} + i);
    }
#else
    using Slot = simd::Vector<Real, size * sizeof(Real)>;
    Slot sums{};
    for (int use = starts(k); use < starts(k + 1); ++use)
      sums += simd::load<Slot>(&results(size * long{slots(use)}));
#endif
    const auto put = [this](Real value, Real& target) { target = adds ? target + value : value; };
    for (int i = 0; i < D; ++i) put(sums[i], u(D * nodes(k) + i));
    if (p.extent(0) > 0 && vertices(k) >= 0) put(sums[size - 1], p(vertices(k)));
  }
};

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
  std::vector<int> used_nodes;
  for (int k = 0; k < padded_count(); ++k) {
    const int* node = &table.cell_nodes[static_cast<long>(cells[std::min(k, count_ - 1)]) * nodes];
    for (int n = 0; n < width; ++n)
      indices[batches::place(k, width, n)] =
          n < nodes ? node[n] : table.vertex_of_node[node[n - nodes]];
    if (k < count_) used_nodes.insert(used_nodes.end(), node, node + nodes);
  }
  UsedValues uses = used_values(used_nodes);
  for (int& use : uses.places)
    use = static_cast<int>(batches::place(use / nodes, nodes, use % nodes));
  std::vector<int> vertices = uses.values;
  for (int& node : vertices) node = table.vertex_of_node[node];
  nodes_ = {"CellBatches::nodes", uses.values};
  vertices_ = {"CellBatches::vertices", vertices};
  starts_ = {"CellBatches::starts", uses.starts};
  slots_ = {"CellBatches::slots", uses.places};
  indices_ = {"CellBatches::indices", indices};
}

template <class Real>
void CellBatches::sum(Input<Real> results, Output output, Span<Real> y) const {
  using device::view;
  const auto run = [&](auto dim) {
    device::for_each(
        "ThetaFSI::CellBatches::sum", nodes_.size(),
        detail::SumSlots<decltype(dim)::value, Real>{
            view(nodes_), view(vertices_), view(starts_), view(slots_), view(results),
            view(y.first(vector_size_)), view(y.after(vector_size_)), output == Output::add},
        16);
  };
  if (dim_ == 2) {
    run(std::integral_constant<int, 2>());
  } else {
    run(std::integral_constant<int, 3>());
  }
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
