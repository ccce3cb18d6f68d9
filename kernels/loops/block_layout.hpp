#pragma once

#include <cstdint>
#include <vector>

#include "kernels/element/cell_table.hpp"

namespace thetafsi {

/// A CellTable cut into blocks for the CPU loop. A thread copies a block's nodes into slots that
/// stay in its cache, and sums there. The first block that uses a node owns it and writes it; the
/// others leave their shares as ghosts, which the owner adds afterwards in a fixed order.
struct BlockLayout {
  /// Of four numbers each, so that an offset fits 16 bits and a block's data the L2 cache.
  static constexpr int max_slots = 4096;
  /// Slot 0 of a block belongs to no node: the padding lanes of its last batch point there.
  static constexpr int first_slot = 1;

  /// Where a block's entries begin in each list. They end where the next block's begin.
  struct Start {
    int node;
    int ghost;
    int vertex;
    int incoming;
    int incoming_vertex;
    int cell_batch;
    int face_batch;
    /// Of this block's vertices, the first so many are its own.
    int owned_vertices;
  };
  /// Ties a slot, or a ghost, to the node or vertex that it stands for.
  struct Link {
    int from;
    int to;
  };
  /// Elements in batches of one per lane: slot offsets as [batch][node][lane], and geometry as
  /// [batch][number][lane].
  struct Batches {
    std::vector<std::uint16_t> offsets;
    std::vector<double> geometry;
  };

  BlockLayout(const CellTable& table, int lanes, int threads);

  std::vector<Start> starts;
  /// The node in each slot: a block's own nodes, then its ghosts.
  std::vector<int> nodes;
  std::vector<Link> vertices;
  std::vector<Link> incoming;
  std::vector<Link> incoming_vertices;
  Batches cells;
  Batches faces;
};

}  // namespace thetafsi
