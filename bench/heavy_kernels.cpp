// Launches each heavy kernel once on copies of one tetrahedron, for count_operations.py. For each
// launch it prints the label, the variant, what a thread works on, and how many of those there are.

#include <cmath>
#include <iostream>
#include <numeric>
#include <tuple>

#include "bench/launch_marks.hpp"
#include "kernels/boundary/wall_shear.hpp"
#include "kernels/element/point_rule.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "kernels/operators/elastic_cells.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "kernels/operators/schwarz_matrix.hpp"

namespace thetafsi {
namespace {

constexpr int copies = 16;
constexpr int nodes = simplex::nodes(3);
constexpr int vector_size = 3 * nodes;
constexpr int flow_size = vector_size + 4;

void launch(const std::string& name, const std::string& variant, const std::function<void()>& work,
            const char* element = "cell") {
  const std::string label = "ThetaFSI::" + name;
  mark_launch(label, work);
  std::cout << label << ',' << variant << ',' << element << ',' << copies << '\n';
}

/// 0 to count - 1, for each copy.
std::vector<int> repeated_indices(int count) {
  std::vector<int> indices(static_cast<std::size_t>(copies) * count);
  for (int k = 0; k < length(indices); ++k) indices[k] = k % count;
  return indices;
}

std::vector<int> all_copies() {
  std::vector<int> cells(copies);
  std::iota(cells.begin(), cells.end(), 0);
  return cells;
}

std::vector<double> wave(int size, double height) {
  std::vector<double> values(size);
  for (int k = 0; k < size; ++k) values[k] = height * std::sin(k + 1);
  return values;
}

Array<double> unit_positions() {
  std::vector<double> positions(vector_size);
  for (int i = 0; i < 3; ++i) {
    positions[3 * (i + 1) + i] = 1;
    for (int b = 0; b < 4; ++b) {
      if (b != i + 1) positions[3 * simplex::midpoint(3, i + 1, b) + i] = 0.5;
    }
  }
  return {"bench::positions", positions};
}

CellTable nodes_alone() {
  CellTable table;
  table.dim = 3;
  table.node_count = nodes;
  table.vertex_count = 4;
  table.vertex_of_node = {0, 1, 2, 3, -1, -1, -1, -1, -1, -1};
  return table;
}

/// No branch depends on the stored geometry, so any numbers do.
CellTable table_of_cells() {
  CellTable table = nodes_alone();
  table.cell_nodes = repeated_indices(nodes);
  table.cell_geometry = wave(copies * simplex::geometry_size(3), 1);
  table.curved_cells = all_copies();
  table.point_geometry = wave(copies * point_rule_size(3) * simplex::geometry_size(3), 1);
  return table;
}

CellTable table_of_faces() {
  CellTable table = nodes_alone();
  table.face_nodes = repeated_indices(simplex::nodes(2));
  table.face_areas.assign(copies, 1);
  table.face_cells = all_copies();
  return table;
}

template <class Real>
void launch_linear(const std::string& precision) {
  const Array<Real> x("bench::x", wave(flow_size, 1));
  const Array<Real> y("bench::y", flow_size);
  const Span<Real> u = x.first(vector_size);
  const Span<Real> force = y.first(vector_size);
  const auto launch_forms = [&](const CellOperators<Real>& operators, const char* element) {
    const auto mass = [&] { operators.apply({1, 0, 0, 1}, u, force); };
    const auto elastic = [&] { operators.apply({1, 1, 1, 1}, u, force); };
    const auto stokes = [&] { operators.apply_stokes({1, 1, 0, 1}, x, y); };
    launch("CellOperators::mass", precision, mass, element);
    launch("CellOperators::elastic", precision, elastic, element);
    launch("CellOperators::stokes", precision, stokes, element);
  };
  const CellOperators<Real> cells(table_of_cells());
  launch_forms(cells, "cell");
  launch_forms(CellOperators<Real>(table_of_faces()), "face");
  launch("CellOperators::gradient", precision,
         [&] { cells.apply_gradient(x.after(vector_size), force); });
  launch("CurvedCells::integrate", precision, [&] { cells.apply_stokes({1, 1}, x, y); });
}

/// The flow is fast enough to be upwinded at every point.
void launch_flow(const std::string& blood, const ShearThinning& thinning) {
  const CellBatches batches(table_of_cells());
  FlowCells cells(batches, thinning);
  const FlowTerms terms{1e3, 0.03, 1, true, 2e3, thinning};
  const Array<double> positions = unit_positions();
  const Array<double> x("bench::x", wave(flow_size, 100));
  const Array<double> w("bench::w", wave(vector_size, 1));
  const Array<double> y("bench::y", flow_size);
  const Array<float> v("bench::v", wave(flow_size, 1));
  const Array<float> change("bench::change", flow_size);
  const FlowCells::Data data{positions, w, w};
  const SchwarzMatrix schwarz(batches, repeated_indices(nodes), std::vector<bool>(nodes),
                              std::vector<double>(nodes, 1));
  launch("FlowCells::evaluate", blood, [&] { cells.evaluate(terms, data, x, y); });
  launch("FlowCells::evaluate", blood + " linearize", [&] { cells.linearize(terms, data, x, y); });
  launch("FlowCells::apply_jacobian", blood, [&] { cells.apply_jacobian(terms, v, change); });
  launch("FlowCells::transport_matrices", blood,
         [&] { cells.transport_matrices(terms, schwarz.cell_entries()); });
  if (thinning.thins()) return;
  launch("SchwarzMatrix::sum", "", [&] { schwarz.assemble(); });
  launch("SchwarzMatrix::invert", "", [&] { schwarz.invert(); });
  launch("FlowCells::momentum", "", [&] { cells.momentum(1, positions, w, y); });
  launch("FoldFinder::measure", "", [&] { std::ignore = FoldFinder(batches).find(positions); });
}

/// Living tissue is nearly incompressible, and prestrained.
void launch_wall(int law, bool is_tissue) {
  const Moduli moduli{1, is_tissue ? 1e4 : 1, 0.1, 0.1, 1, 1, 0.1, {{{1, 0, 0}, {0, 1, 0}}}};
  ElasticCells cells(table_of_cells(), {{all_copies(), law, {{moduli, 1, 1}}}}, unit_positions());
  const Array<double> x("bench::x", wave(vector_size, 1e-2));
  const Array<double> y("bench::y", vector_size);
  const Array<float> v("bench::v", wave(vector_size, 1));
  const Array<float> change("bench::change", vector_size);
  const auto evaluate = [&] { cells.evaluate({1, 1}, x, x, y); };
  const auto linearize = [&] { cells.linearize({1, 1}, x, x, y); };
  const auto apply_jacobian = [&] { cells.apply_jacobian(1e-3, v, change); };
  const std::string variant = wall_law_names()[law] + (is_tissue ? " tissue" : "");
  if (is_tissue) cells.set_prestrain(x);
  launch("ElasticCells::evaluate", variant, evaluate);
  launch("ElasticCells::evaluate", variant + " linearize", linearize);
  if (is_tissue) {
    launch("MeanDilatation::measure", variant, evaluate);
    launch("MeanDilatation::measure", variant + " linearize", linearize);
    launch("MeanDilatation::integrate_foresight", variant, [&] { cells.add_foresight(y); });
  } else {
    launch("ElasticCells::apply_jacobian", variant, apply_jacobian);
  }
  if (law == 0 && is_tissue) {
    launch("MeanDilatation::apply_jacobian", "", apply_jacobian);
    launch("ElasticCells::apply_mass", "", [&] { cells.apply_mass({1, 1}, x, y); });
  }
}

void launch_wall_shear() {
  ShearFaces faces;
  faces.dim = 3;
  faces.cell_nodes = {"bench::cell_nodes", repeated_indices(nodes)};
  faces.corner_vertices = {"bench::corner_vertices", repeated_indices(3)};
  faces.midpoint_values = {"bench::midpoint_values", wave(3 * copies, 1)};
  faces.work = Array<double>("bench::work", 3 * ShearFaces::numbers_per_corner(3) * copies);
  const Array<double> positions = unit_positions();
  const Array<double> x("bench::x", wave(vector_size, 1));
  const auto work = [&] { wall_shear_stress(faces, {0.03, {}, positions, x, x, {}}, {}, {}); };
  launch("wall_shear::faces", "", work, "face");
}

}  // namespace
}  // namespace thetafsi

int main() {
  using namespace thetafsi;
  try {
    launch_linear<double>("double");
    launch_linear<float>("float");
    launch_flow("newtonian", {});
    launch_flow("carreau-yasuda", {0.5, 3, 0.3, 0.64});
    for (int law = 0; law < length(wall_law_names()); ++law) {
      launch_wall(law, false);
      launch_wall(law, true);
    }
    launch_wall_shear();
  } catch (const std::exception& error) {
    std::cerr << "thetafsi_heavy_kernels: " << error.what() << "\n";
    return 1;
  }
  return 0;
}
