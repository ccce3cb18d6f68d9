#include "kernels/curved_cells.hpp"

#include "kernels/incidence.hpp"
#include "kernels/launch.hpp"
#include "kernels/point_arithmetic.hpp"
#ifndef THETAFSI_GPU
#include "kernels/pack.hpp"
#endif

namespace thetafsi {
namespace detail {

/// A batch fills a SIMD pack, and a sector of a GPU's cache.
template <class Real>
constexpr int batch_size = 32 / sizeof(Real);

template <class Real>
THETAFSI_INLINE long place_in_batches(int cell, int numbers, int number) {
  constexpr int lanes = batch_size<Real>;
  return (static_cast<long>(cell / lanes) * numbers + number) * lanes + cell % lanes;
}

/// One cell if `Number` is `Real`, and a batch if it is a pack.
template <int D, class Real, class Number>
struct CurvedTask {
  static constexpr int nodes = simplex::nodes(D);
  static constexpr int lanes = batch_size<Real>;
  static constexpr int width = std::is_same_v<Number, Real> ? 1 : lanes;

  struct Reader {
    const Real* numbers;
    THETAFSI_INLINE Number operator()(int k) const {
      Number value;
      memcpy(&value, numbers + k * lanes, sizeof value);
      return value;
    }
  };

  cell::Integrand<D, Real, cell::stokes_terms> form;
  cell::Quadrature<D, Real> quadrature;
  device::View<const Real> u;
  device::View<const Real> p;
  device::View<const int> indices;
  device::View<const Real> geometry;
  device::View<Real> results;

  THETAFSI_INLINE Number gather(const device::View<const Real>& field, int first, int index,
                                int stride, int component) const {
    Real values[width] = {};
    if (field.extent(0) > 0) {
      const long place = place_in_batches<Real>(first, nodes + D + 1, index);
      THETAFSI_UNROLL
      for (int k = 0; k < width; ++k) values[k] = field(stride * indices(place + k) + component);
    }
    return Reader{values}(0);
  }

  KOKKOS_FUNCTION void operator()(int task) const {
    const int first = task * width;
    cell::Fields<D, Number> x;
    cell::Fields<D, Number> y;
    THETAFSI_UNROLL
    for (int n = 0; n < nodes; ++n) {
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) x.u[i][n] = gather(u, first, n, D, i);
      if (n <= D) x.p[n] = gather(p, first, nodes + n, 1, 0);
    }
    constexpr int numbers = cell::Quadrature<D, Real>::numbers_per_cell;
    quadrature.integrate(form, Reader{&geometry(place_in_batches<Real>(first, numbers, 0))}, x, y);

    Real* out = &results(place_in_batches<Real>(first, D * nodes + D + 1, 0));
    THETAFSI_UNROLL
    for (int n = 0; n < nodes; ++n) {
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) memcpy(out + (D * n + i) * lanes, &y.u[i][n], sizeof(Number));
      if (n <= D) memcpy(out + (D * nodes + n) * lanes, &y.p[n], sizeof(Number));
    }
  }
};

template <class Real>
void add_shares(Input<int> entries, Input<int> starts, Input<int> places, Input<Real> shares,
                Span<Real> y) {
  const auto entry = device::view(entries);
  const auto start = device::view(starts);
  const auto place = device::view(places);
  const auto share = device::view(shares);
  const auto out = device::view(y);
  device::for_each(
      "ThetaFSI::CurvedCells::sum", entries.size(),
      KOKKOS_LAMBDA(int k) {
        Real sum = 0;
        for (int use = start(k); use < start(k + 1); ++use) sum += share(place(use));
        out(entry(k)) += sum;
      },
      8);
}

}  // namespace detail

template <class Real>
CurvedCells<Real>::CurvedCells(const CellTable& table)
    : dim_(table.dim), cells_(length(table.curved_cells)), vector_size_(dim_ * table.node_count) {
  const auto place = detail::place_in_batches<Real>;
  constexpr int lanes = detail::batch_size<Real>;
  const long padded = (cells_ + lanes - 1L) / lanes * lanes;
  const int nodes = simplex::nodes(dim_);
  const int numbers = length(table.point_geometry) / cells_;
  const int results = dim_ * nodes + dim_ + 1;
  const int size = vector_size_ + table.vertex_count;

  std::vector<int> indices(padded * (nodes + dim_ + 1));
  std::vector<double> geometry(padded * numbers);
  // The padding's results go to an entry past the end.
  std::vector<int> entry_of_result(padded * results, size);
  for (int k = 0; k < cells_; ++k) {
    const int* node = &table.cell_nodes[static_cast<long>(table.curved_cells[k]) * nodes];
    for (int n = 0; n < nodes; ++n) {
      indices[place(k, nodes + dim_ + 1, n)] = node[n];
      for (int i = 0; i < dim_; ++i) {
        entry_of_result[place(k, results, dim_ * n + i)] = dim_ * node[n] + i;
      }
    }
    for (int a = 0; a <= dim_; ++a) {
      const int vertex = table.vertex_of_node[node[a]];
      indices[place(k, nodes + dim_ + 1, nodes + a)] = vertex;
      entry_of_result[place(k, results, dim_ * nodes + a)] = vector_size_ + vertex;
    }
    for (int n = 0; n < numbers; ++n) {
      geometry[place(k, numbers, n)] = table.point_geometry[static_cast<long>(k) * numbers + n];
    }
  }
  const UsedValues uses = used_values(entry_of_result);
  const auto pressures = std::lower_bound(uses.values.begin(), uses.values.end(), vector_size_);
  velocity_entries_ = static_cast<int>(pressures - uses.values.begin());
  entries_ = {
      "CurvedCells::entries",
      std::vector(uses.values.begin(), std::lower_bound(pressures, uses.values.end(), size))};
  starts_ = {"CurvedCells::starts", uses.starts};
  places_ = {"CurvedCells::places", uses.places};
  indices_ = {"CurvedCells::indices", indices};
  geometry_ = {"CurvedCells::geometry", geometry};
  results_ = Array<Real>("CurvedCells::results", entry_of_result.size());
}

template <class Real>
template <int D>
void CurvedCells<Real>::integrate(const Form& form, Input<Real> u, Input<Real> p) const {
  using device::view;
  const char* label = "ThetaFSI::CurvedCells::integrate";
  static const cell::Quadrature<D, Real> quadrature;
  const auto task_for = [&](auto number) {
    return detail::CurvedTask<D, Real, decltype(number)>{
        {Real(form.mass), Real(form.shear), Real(form.dilation), 0},
        quadrature,
        view(u),
        view(p),
        view(indices_),
        view(geometry_),
        view(results_)};
  };
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    const int batches = (cells_ + simd::lanes<Real> - 1) / simd::lanes<Real>;
    device::for_each_task(label, batches, geometry_.size(), task_for(simd::Pack<Real>{}));
    return;
  }
#endif
  device::for_each_thread(label, cells_, task_for(Real{}));
}

template <class Real>
void CurvedCells<Real>::add(const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const {
  if (dim_ == 2) {
    integrate<2>(form, u, p);
  } else {
    integrate<3>(form, u, p);
  }
  const int count = y.size() > vector_size_ ? entries_.size() : velocity_entries_;
  detail::add_shares<Real>(entries_.first(count), starts_, places_, results_, y);
}

template class CurvedCells<float>;
template class CurvedCells<double>;

}  // namespace thetafsi
