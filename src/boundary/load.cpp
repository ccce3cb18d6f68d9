#include "boundary/load.hpp"

#include <algorithm>

#include "kernels/algebra/incidence.hpp"

namespace thetafsi {

/// Cells or faces, with the test functions on them and a quadrature rule.
struct Load::Elements {
  Elements(int simplex_dim, int degree, VectorValue field)
      : dim(simplex_dim),
        shapes(degree == 1 ? dim + 1 : simplex::nodes(dim)),
        value(std::move(field)),
        uniform(std::none_of(value.begin(), value.end(),
                             [](const Value& part) { return part.varies_in_space(); })),
        rule(quadrature(dim, dim == 3 ? 5 : 7)) {
    for (int n = 0; n < shapes; ++n) {
      for (const auto& [at, weight] : rule) {
        weighted_shapes.push_back(weight * (degree == 1 ? at[n] : shape_values(dim, at)[n]));
      }
    }
  }

  /// `factor_at(coordinates)` multiplies the components of the value.
  template <class Factor>
  void add(const NodePoints& places, const int* element_nodes, const Factor& factor_at) {
    for (int q = 0; q < length(rule); ++q) {
      const Point factor = factor_at(rule[q].coordinates);
      for (int n = 0; uniform && n < shapes; ++n) {
        Point& integral = integrals[element_nodes[n]];
        integral = integral + weighted_shapes[n * length(rule) + q] * factor;
      }
      if (!uniform) add_point(curved_point_at(dim, places, rule[q].coordinates), factor);
    }
    if (!uniform) nodes.insert(nodes.end(), element_nodes, element_nodes + shapes);
  }

  void add_point(const Point& point, const Point& factor) {
    points.push_back(point);
    factors.insert(factors.end(), factor.begin(), factor.begin() + length(value));
  }

  /// For a uniform value, each node stands as an element with one point and its whole integral.
  Elements& close() {
    if (!uniform) return *this;
    shapes = 1;
    weighted_shapes = {1};
    for (const auto& [node, integral] : integrals) {
      nodes.push_back(node);
      add_point({}, integral);
    }
    return *this;
  }

  int dim;
  int shapes;
  VectorValue value;
  bool uniform;
  std::vector<QuadraturePoint> rule;
  std::vector<double> weighted_shapes;
  std::vector<int> nodes;
  std::vector<double> factors;
  std::vector<Point> points;
  std::map<int, Point> integrals;
};

Load Load::body_force(const Region& region, const VectorValue& force) {
  Elements cells(region.dim, 2, force);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    cells.add(region.node_points(cell), region.nodes_of(cell), [&](const Barycentric& at) {
      return region.geometry(cell, at).volume * Point{{1, 1, 1}};
    });
  }
  return Load(cells.close());
}

Load Load::traction(const Region& region, const std::vector<int>& faces,
                    const VectorValue& traction) {
  Elements elements(region.dim - 1, 2, traction);
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    elements.add(region.node_points(face), face.nodes.data(), [&](const Barycentric& at) {
      return norm(region.area_vector(face, at)) * Point{{1, 1, 1}};
    });
  }
  return Load(elements.close());
}

Load Load::pressure(const Region& region, const std::vector<int>& faces, const Value& pressure) {
  Elements elements(region.dim - 1, 2, VectorValue(region.dim, pressure));
  for (const int index : faces) {
    const Region::Face& face = region.faces[index];
    elements.add(region.node_points(face), face.nodes.data(),
                 [&](const Barycentric& at) { return -1 * region.area_vector(face, at); });
  }
  return Load(elements.close());
}

Load Load::on_continuity(const Region& region, const Value& source) {
  Elements cells(region.dim, 1, {source});
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    std::array<int, 4> vertices{};
    for (int a = 0; a <= region.dim; ++a) vertices[a] = region.vertex(region.nodes_of(cell)[a]);
    cells.add(region.node_points(cell), vertices.data(),
              [&](const Barycentric& at) { return Point{{-region.geometry(cell, at).volume}}; });
  }
  return Load(cells.close());
}

Load::Load(const Elements& elements)
    : value_(elements.value, elements.points), samples_("Load::samples", elements.factors.size()) {
  const UsedValues nodes = used_values(elements.nodes);
  integral_ = {length(elements.value),
               elements.shapes,
               length(elements.weighted_shapes) / elements.shapes,
               {"Load::weighted_shapes", elements.weighted_shapes},
               {"Load::factors", elements.factors},
               {"Load::nodes", nodes.values},
               {"Load::starts", nodes.starts},
               {"Load::uses", nodes.places}};
}

void Load::add_to(double t, Span<double> load) const {
  value_.evaluate(t, samples_);
  add_load(integral_, samples_, load);
}

}  // namespace thetafsi
