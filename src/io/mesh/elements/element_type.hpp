#pragma once

#include <array>
#include <vector>

namespace thetafsi {

/// All formats number the corners alike, but for a reflection.
struct ElementShape {
  const char* singular;
  const char* plural;
  int dim;
  int corners;
  /// The corners around each face, all turning the same way. The order is that of Abaqus.
  std::vector<std::vector<int>> faces;

  [[nodiscard]] bool is_simplex() const { return corners == dim + 1; }
};

/// A shape with the nodes that a format gives it.
struct ElementType {
  const ElementShape* shape = nullptr;
  /// For each node, the corners that it is in the middle of. A corner has only itself.
  std::vector<std::vector<int>> between;
  std::array<int, 8> node_of_corner{};

  [[nodiscard]] int nodes() const { return static_cast<int>(between.size()); }
};

/// Whose order the nodes of a second-order element are in.
enum class NodeOrder { vtk, gmsh, abaqus, med, universal };

/// Null unless an element of order 1 or 2 has this dimension and this number of nodes.
const ElementType* element_type(NodeOrder order, int dim, int nodes);

}  // namespace thetafsi
