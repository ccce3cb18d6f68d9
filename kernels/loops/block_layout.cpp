#include "kernels/loops/block_layout.hpp"

#include <algorithm>
#include <utility>

namespace thetafsi {
namespace {

/// Larger blocks have fewer ghosts, but their slots fall out of the cache.
constexpr int most_cells_per_block = 1024;
constexpr int fewest_cells_per_block = 64;

struct Interval {
  int begin;
  int end;
};

struct Piece {
  Interval cells;
  Interval faces;
};

/// In no order. `is_seen` is false for all nodes, before and after.
std::vector<int> nodes_of(const CellTable& table, const Piece& piece, std::vector<char>& is_seen) {
  const bool has_cells = table.cell_count() > 0;
  const int* list = has_cells ? table.cell_nodes.data() : table.face_nodes.data();
  const long width = simplex::nodes(has_cells ? table.dim : table.dim - 1);
  const Interval range = has_cells ? piece.cells : piece.faces;
  std::vector<int> nodes(list + range.begin * width, list + range.end * width);
  int count = 0;
  for (const int node : nodes) {
    nodes[count] = node;
    count += std::exchange(is_seen[node], 1) == 0 ? 1 : 0;
  }
  nodes.resize(count);
  for (const int node : nodes) is_seen[node] = 0;
  return nodes;
}

/// Halves the piece `depth` times, and further where its nodes would not fit the slots.
void halve(const CellTable& table, const Piece& piece, int depth, std::vector<char>& is_seen,
           std::vector<Piece>& pieces) {
  const int room = BlockLayout::max_slots - BlockLayout::first_slot;
  if (depth <= 0 && length(nodes_of(table, piece, is_seen)) <= room) {
    pieces.push_back(piece);
    return;
  }
  const int cell = (piece.cells.begin + piece.cells.end) / 2;
  int face = (piece.faces.begin + piece.faces.end) / 2;
  if (table.cell_count() > 0) {
    const auto& owners = table.face_cells;
    face = static_cast<int>(std::lower_bound(owners.begin(), owners.end(), cell) - owners.begin());
  }
  halve(table, {{piece.cells.begin, cell}, {piece.faces.begin, face}}, depth - 1, is_seen, pieces);
  halve(table, {{cell, piece.cells.end}, {face, piece.faces.end}}, depth - 1, is_seen, pieces);
}

std::vector<Piece> cut(const CellTable& table, int threads, std::vector<char>& is_seen) {
  const int elements = table.cell_count() > 0 ? table.cell_count() : table.face_count();
  const auto balanced = [threads](int blocks) {
    return blocks % threads == 0 || blocks >= 8 * threads;
  };
  int depth = 0;
  while ((elements >> depth) > most_cells_per_block ||
         (!balanced(1 << depth) && (elements >> depth) >= 2 * fewest_cells_per_block)) {
    ++depth;
  }
  std::vector<Piece> pieces;
  halve(table, {{0, table.cell_count()}, {0, table.face_count()}}, depth, is_seen, pieces);
  return pieces;
}

struct Elements {
  const std::vector<int>& nodes;
  int nodes_each;
  const std::vector<double>& geometry;
  int geometry_each;
};

/// Returns the number of batches added. A batch takes its elements from far apart, because
/// neighbours share slots and their additions would wait for each other.
int append_batches(const Elements& elements, Interval range, const std::vector<int>& slot_of_node,
                   int lanes, BlockLayout::Batches& batches) {
  const int count = (range.end - range.begin + lanes - 1) / lanes;
  for (int batch = 0; batch < count; ++batch) {
    const auto element = [&](int lane) { return range.begin + batch + long{lane} * count; };
    for (int n = 0; n < elements.nodes_each; ++n) {
      for (int lane = 0; lane < lanes; ++lane) {
        const long e = element(lane);
        const int slot =
            e < range.end ? slot_of_node[elements.nodes[e * elements.nodes_each + n]] : 0;
        batches.offsets.push_back(static_cast<std::uint16_t>(4 * slot));
      }
    }
    for (int k = 0; k < elements.geometry_each; ++k) {
      for (int lane = 0; lane < lanes; ++lane) {
        const long e = element(lane);
        batches.geometry.push_back(e < range.end ? elements.geometry[e * elements.geometry_each + k]
                                                 : 0.0);
      }
    }
  }
  return count;
}

}  // namespace

BlockLayout::BlockLayout(const CellTable& table, int lanes, int threads) {
  std::vector<char> is_seen(table.node_count);
  const std::vector<Piece> pieces = cut(table, threads, is_seen);
  const Elements cell_list{table.cell_nodes, simplex::nodes(table.dim), table.cell_geometry,
                           simplex::geometry_size(table.dim)};
  const Elements face_list{table.face_nodes, simplex::nodes(table.dim - 1), table.face_areas, 1};
  std::vector<int> owner(table.node_count, -1);
  std::vector<int> slot_of_node(table.node_count);
  std::vector<std::vector<Link>> ghosts_for(pieces.size());
  const std::size_t most_cells = table.cell_count() + pieces.size() * lanes;
  cells.offsets.reserve(most_cells * cell_list.nodes_each);
  cells.geometry.reserve(most_cells * cell_list.geometry_each);

  Start next{};
  for (int block = 0; block < length(pieces); ++block) {
    starts.push_back(next);
    std::vector<int> local = nodes_of(table, pieces[block], is_seen);
    std::sort(local.begin(), local.end());
    std::stable_partition(local.begin(), local.end(), [&](int node) { return owner[node] < 0; });
    int slot = first_slot;
    for (const int node : local) {
      const int vertex = table.vertex_of_node[node];
      if (vertex >= 0) vertices.push_back({slot, vertex});
      if (owner[node] < 0) {
        owner[node] = block;
        starts.back().owned_vertices += vertex >= 0 ? 1 : 0;
      } else {
        ghosts_for[owner[node]].push_back({next.ghost++, node});
      }
      slot_of_node[node] = slot++;
      nodes.push_back(node);
    }
    next.node = length(nodes);
    next.vertex = length(vertices);
    next.cell_batch += append_batches(cell_list, pieces[block].cells, slot_of_node, lanes, cells);
    next.face_batch += append_batches(face_list, pieces[block].faces, slot_of_node, lanes, faces);
  }
  starts.push_back(next);

  for (int block = 0; block < length(pieces); ++block) {
    for (const Link& link : ghosts_for[block]) {
      incoming.push_back(link);
      const int vertex = table.vertex_of_node[link.to];
      if (vertex >= 0) incoming_vertices.push_back({link.from, vertex});
    }
    starts[block + 1].incoming = length(incoming);
    starts[block + 1].incoming_vertex = length(incoming_vertices);
  }
}

}  // namespace thetafsi
