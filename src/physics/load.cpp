#include "physics/load.hpp"

#include <algorithm>

#include "kernels/incidence.hpp"

namespace thetafsi {

/// Cells or faces, with the test functions on them and a quadrature rule that suits the value.
struct Load::Elements {
  Elements(int simplex_dim, int degree, const VectorValue& value)
      : dim(simplex_dim),
        shapes(degree == 1 ? dim + 1 : simplex::nodes(dim)),
        uniform(std::none_of(value.begin(), value.end(),
                             [](const Value& part) { return part.varies_in_space(); })),
        rule(quadrature(dim, dim == 3 ? 5 : 7)) {}

  void add(const Corners& corners, const int* element_nodes, const Point& factor, int components) {
    nodes.insert(nodes.end(), element_nodes, element_nodes + shapes);
    factors.insert(factors.end(), factor.begin(), factor.begin() + components);
    for (int q = 0; q < point_count(); ++q)
      points.push_back(point_at(corners, rule[q].coordinates));
  }

  /// A uniform value needs one sample on each element, weighted with the whole integral.
  [[nodiscard]] int point_count() const { return uniform ? 1 : length(rule); }

  [[nodiscard]] std::vector<double> weighted_shapes() const {
    std::vector<double> table(static_cast<std::size_t>(shapes) * point_count());
    for (int q = 0; q < length(rule); ++q) {
      const Barycentric& at = rule[q].coordinates;
      for (int n = 0; n < shapes; ++n) {
        const double shape = shapes == dim + 1 ? at[n] : shape_values(dim, at)[n];
        table[n * point_count() + (uniform ? 0 : q)] += rule[q].weight * shape;
      }
    }
    return table;
  }

  int dim;
  int shapes;
  bool uniform;
  std::vector<QuadraturePoint> rule;
  std::vector<int> nodes;
  std::vector<double> factors;
  std::vector<Point> points;
};

Load Load::body_force(const Region& region, const VectorValue& force) {
  Elements cells(region.dim, 2, force);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    cells.add(region.corners(cell), region.nodes_of(cell),
              region.geometry(cell).volume * Point{{1, 1, 1}}, region.dim);
  }
  return {cells, force};
}

Load Load::traction(const Region& region, const std::vector<int>& faces,
                    const VectorValue& traction) {
  Elements elements(region.dim - 1, 2, traction);
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    elements.add(region.corners(face), face.nodes.data(),
                 norm(region.area_vector(face)) * Point{{1, 1, 1}}, region.dim);
  }
  return {elements, traction};
}

Load Load::pressure(const Region& region, const std::vector<int>& faces, const Value& pressure) {
  const VectorValue each_component(region.dim, pressure);
  Elements elements(region.dim - 1, 2, each_component);
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    elements.add(region.corners(face), face.nodes.data(), -1 * region.area_vector(face),
                 region.dim);
  }
  return {elements, each_component};
}

Load Load::divergence(const Region& region, const Value& source) {
  Elements cells(region.dim, 1, {source});
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    std::array<int, 4> vertices{};
    for (int a = 0; a <= region.dim; ++a) vertices[a] = region.vertex(region.nodes_of(cell)[a]);
    cells.add(region.corners(cell), vertices.data(), {{-region.geometry(cell).volume}}, 1);
  }
  return {cells, {source}};
}

Load::Load(const Elements& elements, const VectorValue& value)
    : value_(value, elements.points),
      samples_("Load::samples", elements.points.size() * value.size()) {
  const int node_count = 1 + *std::max_element(elements.nodes.begin(), elements.nodes.end());
  const Incidence uses = invert(elements.nodes, node_count);
  std::vector<int> nodes;
  std::vector<int> starts{0};
  for (int node = 0; node < node_count; ++node) {
    if (uses.starts[node + 1] == starts.back()) continue;
    nodes.push_back(node);
    starts.push_back(uses.starts[node + 1]);
  }
  integral_ = {length(value),
               elements.shapes,
               elements.point_count(),
               {"Load::weighted_shapes", elements.weighted_shapes()},
               {"Load::factors", elements.factors},
               {"Load::nodes", nodes},
               {"Load::starts", starts},
               {"Load::uses", uses.places}};
}

void Load::add_to(double t, Span<double> load) const {
  value_.evaluate(t, samples_);
  add_load(integral_, samples_, load);
}

}  // namespace thetafsi
