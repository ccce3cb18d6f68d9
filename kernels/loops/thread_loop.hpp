#pragma once

// The GPU loop around the cell arithmetic: a thread per cell or face, and an atomic scatter.
// Connectivity and geometry are stored number by number, so that a warp's reads coalesce.

#include "kernels/element/cell_table.hpp"
#include "kernels/element/integrands.hpp"
#include "kernels/loops/operands.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {

template <class Real, class Integrand>
struct ElementThread {
  static constexpr int dim = Integrand::dim;

  struct GeometryReader {
    const device::View<const Real>& numbers;
    int cells;
    int cell;
    THETAFSI_INLINE Real operator()(int k) const { return numbers(k * cells + cell); }
  };

  Integrand integrand;
  Operands<Real> operands;
  int cells;
  int faces;
  device::View<const int> cell_nodes;
  device::View<const int> cell_vertices;
  device::View<const Real> cell_geometry;
  device::View<const int> face_nodes;
  device::View<const Real> face_areas;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int element) const {
    if (element < cells) {
      run_cell(element);
    } else if constexpr (Integrand::reads_vector) {
      run_face(element - cells);
    }
  }

  template <int N>
  KOKKOS_FORCEINLINE_FUNCTION void gather(const device::View<const int>& nodes, int count,
                                          int element, Real (&u)[dim][N]) const {
    THETAFSI_UNROLL
    for (int n = 0; n < N; ++n) {
      const int node = nodes(n * count + element);
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) u[i][n] = operands.u(dim * node + i);
    }
  }

  template <int N>
  KOKKOS_FORCEINLINE_FUNCTION void scatter(const device::View<const int>& nodes, int count,
                                           int element, const Real (&y)[dim][N]) const {
    THETAFSI_UNROLL
    for (int n = 0; n < N; ++n) {
      const int node = nodes(n * count + element);
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) Kokkos::atomic_add(&operands.y(dim * node + i), y[i][n]);
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void run_cell(int cell) const {
    cell::Fields<dim, Real> x;
    cell::Fields<dim, Real> y;
    if constexpr (Integrand::reads_vector) gather(cell_nodes, cells, cell, x.u);
    if constexpr (Integrand::reads_pressure) {
      THETAFSI_UNROLL
      for (int a = 0; a <= dim; ++a) x.p[a] = operands.p(cell_vertices(a * cells + cell));
    }
    integrand.on_cell(cell::read_geometry<dim, Real>(GeometryReader{cell_geometry, cells, cell}), x,
                      y);
    if constexpr (Integrand::writes_pressure) {
      THETAFSI_UNROLL
      for (int a = 0; a <= dim; ++a) {
        Kokkos::atomic_add(&operands.q(cell_vertices(a * cells + cell)), y.p[a]);
      }
    }
    scatter(cell_nodes, cells, cell, y.u);
  }

  KOKKOS_FORCEINLINE_FUNCTION void run_face(int face) const {
    Real u[dim][simplex::nodes(dim - 1)];
    Real y[dim][simplex::nodes(dim - 1)];
    gather(face_nodes, faces, face, u);
    integrand.on_face(face_areas(face), u, y);
    scatter(face_nodes, faces, face, y);
  }
};

template <class Real>
class ThreadLoop {
 public:
  explicit ThreadLoop(const CellTable& table)
      : cells_(table.cell_count()),
        cell_nodes_("ThreadLoop::cell_nodes", by_number(table.cell_nodes, cells_)),
        cell_vertices_("ThreadLoop::cell_vertices", vertices_by_number(table)),
        cell_geometry_("ThreadLoop::cell_geometry", by_number(table.cell_geometry, cells_)),
        face_nodes_("ThreadLoop::face_nodes", by_number(table.face_nodes, table.face_count())),
        face_areas_("ThreadLoop::face_areas", table.face_areas) {}

  /// Adds to the outputs.
  template <class Integrand>
  void run(const char* label, const Integrand& integrand, const Operands<Real>& operands) const {
    const int faces = face_areas_.size();
    const ElementThread<Real, Integrand> thread{integrand,
                                                operands,
                                                cells_,
                                                faces,
                                                device::view(cell_nodes_),
                                                device::view(cell_vertices_),
                                                device::view(cell_geometry_),
                                                device::view(face_nodes_),
                                                device::view(face_areas_)};
    device::for_each_thread(label, cells_ + (integrand.robin != 0 ? faces : 0), thread);
  }

 private:
  template <class T>
  static std::vector<T> by_number(const std::vector<T>& by_element, int elements) {
    std::vector<T> result(by_element.size());
    const int width = elements > 0 ? length(by_element) / elements : 1;
    for (int k = 0; k < length(by_element); ++k) {
      result[k % width * elements + k / width] = by_element[k];
    }
    return result;
  }

  static std::vector<int> vertices_by_number(const CellTable& table) {
    std::vector<int> result = by_number(table.cell_nodes, table.cell_count());
    result.resize(static_cast<std::size_t>(table.dim + 1) * table.cell_count());
    for (int& node : result) node = table.vertex_of_node[node];
    return result;
  }

  int cells_;
  Array<int> cell_nodes_;
  Array<int> cell_vertices_;
  Array<Real> cell_geometry_;
  Array<int> face_nodes_;
  Array<Real> face_areas_;
};

}  // namespace thetafsi
