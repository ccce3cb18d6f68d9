#include "io/mesh/elements/element_type.hpp"

#include <map>
#include <tuple>

#include "io/mesh/elements/text_cursor.hpp"

namespace thetafsi {
namespace {

const ElementShape& shape_with(int dim, int corners) {
  static const std::vector<ElementShape> shapes{
      {"line", "lines", 1, 2, {}},
      {"triangle", "triangles", 2, 3, {{0, 1}, {1, 2}, {2, 0}}},
      {"quadrilateral", "quadrilaterals", 2, 4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {"tetrahedron", "tetrahedra", 3, 4, {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}},
      {"pyramid", "pyramids", 3, 5, {{0, 1, 2, 3}, {0, 4, 1}, {1, 4, 2}, {2, 4, 3}, {3, 4, 0}}},
      {"prism", "prisms", 3, 6, {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
      {"hexahedron",
       "hexahedra",
       3,
       8,
       {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}}};
  return *std::find_if(shapes.begin(), shapes.end(), [=](const ElementShape& shape) {
    return shape.dim == dim && shape.corners == corners;
  });
}

/// A word for each node: the corners that it lies between. An element may end at each "|".
struct NodeLayout {
  NodeOrder order;
  int dim;
  const char* nodes;
};

/// VTK's, and those of the others where they differ.
constexpr std::array<NodeLayout, 19> node_layouts{{
    {NodeOrder::vtk, 1, "0 1 | 01 |"},
    {NodeOrder::vtk, 2, "0 1 2 | 01 12 20 | 012 |"},
    {NodeOrder::vtk, 2, "0 1 2 3 | 01 12 23 30 | 0123 |"},
    {NodeOrder::vtk, 3, "0 1 2 3 | 01 12 20 03 13 23 |"},
    {NodeOrder::vtk, 3, "0 1 2 3 4 | 01 12 23 30 04 14 24 34 |"},
    {NodeOrder::vtk, 3, "0 1 2 3 4 5 | 01 12 20 34 45 53 03 14 25 | 0134 1245 0235 |"},
    {NodeOrder::vtk, 3,
     "0 1 2 3 4 5 6 7 | 01 12 23 30 45 56 67 74 04 15 26 37 | "
     "0347 1256 0145 2367 0123 4567 01234567 |"},
    {NodeOrder::gmsh, 3, "0 1 2 3 01 12 20 03 23 13 |"},
    {NodeOrder::gmsh, 3, "0 1 2 3 4 01 03 04 12 14 23 24 34 | 0123 |"},
    {NodeOrder::gmsh, 3, "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45 | 0134 0235 1245 |"},
    {NodeOrder::gmsh, 3,
     "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 | "
     "0123 0145 0347 1256 2367 4567 01234567 |"},
    {NodeOrder::abaqus, 3,
     "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 "
     "01234567 0123 4567 0145 1256 2367 0347 |"},
    {NodeOrder::med, 3,
     "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 "
     "0123 0145 1256 2367 0347 4567 01234567 |"},
    {NodeOrder::universal, 2, "0 01 1 12 2 20 |"},
    {NodeOrder::universal, 2, "0 01 1 12 2 23 3 30 |"},
    {NodeOrder::universal, 3, "0 01 1 12 2 20 03 13 23 3 |"},
    {NodeOrder::universal, 3, "0 01 1 12 2 23 3 30 04 14 24 34 4 |"},
    {NodeOrder::universal, 3, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53 |"},
    {NodeOrder::universal, 3, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74 |"},
}};

using ElementTypes = std::map<std::tuple<NodeOrder, int, int>, ElementType>;

ElementTypes all_element_types() {
  ElementTypes types;
  for (const NodeLayout& layout : node_layouts) {
    ElementType type;
    int corners = 0;
    for (TextCursor cursor(layout.nodes); !cursor.at_end();) {
      const std::string_view word = cursor.word();
      if (word == "|") {
        type.shape = &shape_with(layout.dim, corners);
        types[{layout.order, layout.dim, type.nodes()}] = type;
        continue;
      }
      if (word.size() == 1) {
        type.node_of_corner[word[0] - '0'] = type.nodes();
        ++corners;
      }
      type.between.emplace_back();
      for (const char digit : word) type.between.back().push_back(digit - '0');
    }
  }
  return types;
}

}  // namespace

const ElementType* element_type(NodeOrder order, int dim, int nodes) {
  static const ElementTypes types = all_element_types();
  auto type = types.find({order, dim, nodes});
  if (type == types.end()) type = types.find({NodeOrder::vtk, dim, nodes});
  return type == types.end() ? nullptr : &type->second;
}

}  // namespace thetafsi
