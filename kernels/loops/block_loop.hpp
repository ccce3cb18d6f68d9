#pragma once

// The CPU loop around the cell arithmetic: blocks of cells on threads, SIMD packs within a block,
// and a scatter whose order is fixed. BlockLayout describes the data.

#include "kernels/element/integrands.hpp"
#include "kernels/loops/block_layout.hpp"
#include "kernels/loops/operands.hpp"
#include "kernels/runtime/launch.hpp"
#include "kernels/runtime/pack.hpp"

namespace thetafsi {

template <class Real>
class BlockLoop {
 public:
  explicit BlockLoop(const CellTable& table)
      : BlockLoop(BlockLayout(table, lanes, device::start().threads)) {}

  template <class Integrand>
  void run(const char* label, const Integrand& integrand, const Operands<Real>& operands) const {
    const int blocks = starts_.size() - 1;
    const long work = 2L * (cell_offsets_.size() + face_offsets_.size());
    device::for_each_task(label, blocks, work,
                          [&](int block) { run_block(block, integrand, operands); });
    if (incoming_.empty()) return;
    device::for_each_task("ThetaFSI::BlockLoop::add_ghosts", blocks, 8L * incoming_.size(),
                          [&](int block) { add_ghosts<Integrand>(block, operands); });
  }

 private:
  using Pack = simd::Pack<Real>;
  using Start = BlockLayout::Start;
  using Link = BlockLayout::Link;
  static constexpr int lanes = simd::lanes<Real>;
  static constexpr long slot_size = simd::slot_size;
  static constexpr int pressure_place = 3;
  /// A batch's data is read in one burst, which the processor does not foresee.
  static constexpr long batches_ahead = 3;

  explicit BlockLoop(const BlockLayout& layout)
      : starts_("BlockLoop::starts", layout.starts),
        nodes_("BlockLoop::nodes", layout.nodes),
        vertices_("BlockLoop::vertices", layout.vertices),
        incoming_("BlockLoop::incoming", layout.incoming),
        incoming_vertices_("BlockLoop::incoming_vertices", layout.incoming_vertices),
        cell_offsets_("BlockLoop::cell_offsets", layout.cells.offsets),
        face_offsets_("BlockLoop::face_offsets", layout.faces.offsets),
        cell_geometry_("BlockLoop::cell_geometry", layout.cells.geometry),
        face_areas_("BlockLoop::face_areas", layout.faces.geometry),
        ghosts_("BlockLoop::ghosts", layout.incoming.size() * slot_size) {}

  template <class Integrand>
  __attribute__((noinline)) void run_block(int block, const Integrand integrand,
                                           const Operands<Real> operands) const {
    const Start begin = starts_.data()[block];
    const Start end = starts_.data()[block + 1];
    alignas(64) Real in[BlockLayout::max_slots * slot_size];
    alignas(64) Real out[BlockLayout::max_slots * slot_size];
    std::fill_n(in, slot_size, Real(0));
    std::fill_n(out, (BlockLayout::first_slot + end.node - begin.node) * slot_size, Real(0));

    read_slots<Integrand>(begin, end, operands, in);
    for (int batch = begin.cell_batch; batch < end.cell_batch; ++batch) {
      run_cells(batch, integrand, in, out);
    }
    if (Integrand::reads_vector && integrand.robin != 0) {
      for (int batch = begin.face_batch; batch < end.face_batch; ++batch) {
        run_faces(batch, integrand, in, out);
      }
    }
    write_slots<Integrand>(begin, end, out, operands);
  }

  template <class Integrand>
  void read_slots(const Start& begin, const Start& end, const Operands<Real>& operands,
                  Real* in) const {
    constexpr long dim = Integrand::dim;
    if constexpr (Integrand::reads_vector) {
      const int* nodes = nodes_.data();
      const Real* u = operands.u.data();
      Real* slot = in + BlockLayout::first_slot * slot_size;
      for (int k = begin.node; k < end.node; ++k, slot += slot_size) {
        std::memcpy(slot, u + dim * nodes[k], dim * sizeof(Real));
      }
    }
    if constexpr (Integrand::reads_pressure) {
      for (int k = begin.vertex; k < end.vertex; ++k) {
        const Link link = vertices_.data()[k];
        in[link.from * slot_size + pressure_place] = operands.p(link.to);
      }
    }
  }

  template <class Integrand>
  THETAFSI_INLINE void run_cells(long batch, const Integrand& integrand, const Real* in,
                                 Real* out) const {
    constexpr int dim = Integrand::dim;
    constexpr int nodes = simplex::nodes(dim);
    const std::uint16_t* offsets = cell_offsets_.data() + batch * nodes * lanes;
    constexpr int size = simplex::geometry_size(dim);
    const Real* numbers = cell_geometry_.data() + batch * size * lanes;
    if ((batch + batches_ahead) * nodes * lanes < cell_offsets_.size()) {
      simd::prefetch(offsets + batches_ahead * nodes * lanes, nodes * lanes);
      simd::prefetch(numbers + batches_ahead * size * lanes, size * lanes);
    }
    constexpr int nodes_read = Integrand::reads_vector ? nodes : dim + 1;
    cell::Fields<dim, Pack> x;
    cell::Fields<dim, Pack> y;
    THETAFSI_UNROLL
    for (long n = 0; n < nodes_read; ++n) {
      Pack slot[slot_size];
      simd::gather(in, offsets + n * lanes, slot);
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) x.u[i][n] = slot[i];
      if (n <= dim) x.p[n] = slot[pressure_place];
    }
    integrand.on_cell(cell::read_geometry<dim, Pack>(
                          [numbers](long k) { return simd::load<Pack>(numbers + k * lanes); }),
                      x, y);
    offsets = simd::read_anew(offsets);
    THETAFSI_UNROLL
    for (long n = 0; n < nodes; ++n) {
      Pack slot[slot_size] = {};
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) slot[i] = y.u[i][n];
      if (Integrand::writes_pressure && n <= dim) slot[pressure_place] = y.p[n];
      simd::scatter_add(out, offsets + n * lanes, slot);
    }
  }

  template <class Integrand>
  THETAFSI_INLINE void run_faces(long batch, const Integrand& integrand, const Real* in,
                                 Real* out) const {
    constexpr int dim = Integrand::dim;
    constexpr int nodes = simplex::nodes(dim - 1);
    const std::uint16_t* offsets = face_offsets_.data() + batch * nodes * lanes;
    Pack u[dim][nodes];
    Pack y[dim][nodes];
    THETAFSI_UNROLL
    for (long n = 0; n < nodes; ++n) {
      Pack slot[slot_size];
      simd::gather(in, offsets + n * lanes, slot);
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) u[i][n] = slot[i];
    }
    integrand.on_face(simd::load<Pack>(face_areas_.data() + batch * lanes), u, y);
    offsets = simd::read_anew(offsets);
    THETAFSI_UNROLL
    for (long n = 0; n < nodes; ++n) {
      Pack slot[slot_size] = {};
      THETAFSI_UNROLL
      for (int i = 0; i < dim; ++i) slot[i] = y[i][n];
      simd::scatter_add(out, offsets + n * lanes, slot);
    }
  }

  template <class Integrand>
  void write_slots(const Start& begin, const Start& end, const Real* out,
                   const Operands<Real>& operands) const {
    constexpr long dim = Integrand::dim;
    const int ghosts = end.ghost - begin.ghost;
    const int* nodes = nodes_.data();
    Real* y = operands.y.data();
    const Real* slot = out + BlockLayout::first_slot * slot_size;
    for (int k = begin.node; k < end.node - ghosts; ++k, slot += slot_size) {
      std::memcpy(y + dim * nodes[k], slot, dim * sizeof(Real));
    }
    std::copy_n(slot, ghosts * slot_size, ghosts_.data() + begin.ghost * slot_size);
    if constexpr (Integrand::writes_pressure) {
      for (int k = begin.vertex; k < begin.vertex + begin.owned_vertices; ++k) {
        const Link link = vertices_.data()[k];
        operands.q(link.to) = out[link.from * slot_size + pressure_place];
      }
    }
  }

  template <class Integrand>
  void add_ghosts(int block, const Operands<Real> operands) const {
    constexpr int dim = Integrand::dim;
    const Start begin = starts_.data()[block];
    const Start end = starts_.data()[block + 1];
    const Real* ghosts = ghosts_.data();
    for (int k = begin.incoming; k < end.incoming; ++k) {
      const Link link = incoming_.data()[k];
      for (int i = 0; i < dim; ++i) {
        operands.y(dim * link.to + i) += ghosts[link.from * slot_size + i];
      }
    }
    if constexpr (Integrand::writes_pressure) {
      for (int k = begin.incoming_vertex; k < end.incoming_vertex; ++k) {
        const Link link = incoming_vertices_.data()[k];
        operands.q(link.to) += ghosts[link.from * slot_size + pressure_place];
      }
    }
  }

  Array<Start> starts_;
  Array<int> nodes_;
  Array<Link> vertices_;
  Array<Link> incoming_;
  Array<Link> incoming_vertices_;
  Array<std::uint16_t> cell_offsets_;
  Array<std::uint16_t> face_offsets_;
  Array<Real> cell_geometry_;
  Array<Real> face_areas_;
  Array<Real> ghosts_;
};

}  // namespace thetafsi
