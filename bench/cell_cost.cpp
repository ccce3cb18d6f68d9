#include "bench/cell_cost.hpp"

#include "kernels/element/integrands.hpp"
#include "kernels/element/point_tables.hpp"
#include "kernels/laws/flow_law.hpp"
#include "kernels/laws/st_venant_kirchhoff.hpp"

namespace thetafsi {
namespace {

/// Counts additions and multiplications, but not those by 1 or changes of sign.
struct Counted {
  static inline int operations = 0;
  static Counted count(bool is_work = true) {
    operations += is_work ? 1 : 0;
    return {};
  }
  Counted operator+(Counted /*other*/) const { return count(); }
  Counted operator-(Counted /*other*/) const { return count(); }
  Counted operator*(Counted /*other*/) const { return count(); }
  Counted operator*(double /*coefficient*/) const { return count(); }
  Counted operator-() const { return {}; }
  void operator+=(Counted /*other*/) const { count(); }
  void operator-=(Counted /*other*/) const { count(); }
};

Counted operator*(double constant, Counted /*number*/) {
  return Counted::count(constant != 1 && constant != -1);
}

template <unsigned Terms>
double flops_of(const CellTable& table) {
  const cell::Integrand<3, double, Terms> integrand{};
  cell::Fields<3, Counted> fields;
  Counted on_face[3][simplex::nodes(2)];
  // The scatter adds each of the outputs once.
  Counted::operations = 3 * simplex::nodes(3) + (integrand.writes_pressure ? 4 : 0);
  integrand.on_cell(cell::read_geometry<3, Counted>([](int) { return Counted{}; }), fields, fields);
  const double for_cells = 1.0 * Counted::operations * table.cell_count();
  Counted::operations = 3 * simplex::nodes(2);
  integrand.on_face(Counted{}, on_face, on_face);
  return for_cells + 1.0 * Counted::operations * table.face_count();
}

/// `on_point` takes the values at a point to what multiplies the test functions.
template <class OnPoint>
OperatorCost quadrature_cost(const CellTable& table, int unknowns, int stored_at_point,
                             const OnPoint& on_point) {
  const cell::Quadrature<3, double> rule;
  cell::Trial<3, Counted> x;
  cell::Sums<3, Counted> y;
  const cell::Frame<3, Counted> frame{};
  Counted::operations = 3 * simplex::nodes(3);
  const auto x_at = cell::at_points<cell::of_all>(rule, x);
  for (int q = 0; q < rule.points; ++q)
    rule.test(q, frame, on_point(rule.interpolate(q, frame, x_at)), y);
  y.finish(rule);
  const int stored = rule.numbers_per_cell + rule.points * stored_at_point;
  return {1.0 * Counted::operations * table.cell_count(),
          8.0 * unknowns + 4.0 * stored * table.cell_count() + 2.0 * length(table.cell_nodes)};
}

}  // namespace

OperatorCost cost_of_flow_jacobian(const CellTable& table) {
  const cell::FlowLaw<double> law({1, 1, 2, true, 1});
  const Counted force[3] = {};
  return quadrature_cost(table, 3 * table.node_count + table.vertex_count,
                         sizeof(cell::FlowState<3, float>) / sizeof(float),
                         [&](const cell::PointValues<3, Counted>& x) {
                           return law.derivative(cell::FlowState<3, Counted>{}, x, force);
                         });
}

OperatorCost cost_of_wall_jacobian(const CellTable& table) {
  using Law = cell::StVenantKirchhoff<Counted>;
  // The one is the point's mass.
  return quadrature_cost(table, 3 * table.node_count, 1 + Law::State<3>::stored_numbers,
                         [&](cell::PointValues<3, Counted> x) {
                           const cell::PointValues<3, Counted> given = x;
                           Law::tangent(Law::State<3>{}, given.gradient, x.gradient);
                           return x;
                         });
}

OperatorCost cost_of(const CellTable& table, bool with_pressure) {
  const int unknowns = 3 * table.node_count + (with_pressure ? table.vertex_count : 0);
  return {
      with_pressure ? flops_of<cell::stokes_terms>(table) : flops_of<cell::elastic_terms>(table),
      16.0 * unknowns + 8.0 * (length(table.cell_geometry) + table.face_count()) +
          2.0 * (length(table.cell_nodes) + length(table.face_nodes))};
}

}  // namespace thetafsi
