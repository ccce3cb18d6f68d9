#include "bench/cell_cost.hpp"

#include "kernels/element/integrands.hpp"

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

}  // namespace

OperatorCost cost_of(const CellTable& table, bool with_pressure) {
  const int unknowns = 3 * table.node_count + (with_pressure ? table.vertex_count : 0);
  return {
      with_pressure ? flops_of<cell::stokes_terms>(table) : flops_of<cell::elastic_terms>(table),
      16.0 * unknowns + 8.0 * (length(table.cell_geometry) + table.face_count()) +
          2.0 * (length(table.cell_nodes) + length(table.face_nodes))};
}

}  // namespace thetafsi
