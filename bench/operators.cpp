// The 3D operators against Kokkos Kernels' product with the same matrix in compressed rows, and
// against the limits of the machine. Options besides Google Benchmark's: --coarse, --threads=N.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <iostream>
#include <map>

#include "bench/cell_cost.hpp"
#include "bench/peak.hpp"
#include "fem/assembly.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "kernels/operators/elastic_cells.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "kernels/runtime/device.hpp"
#include "mesh/cell_tables.hpp"
#include "simulation/checked_case.hpp"

namespace thetafsi {
namespace {

/// Keeps each benchmark's fastest repetition: other load on the machine can only slow one down.
class BestTimes final : public benchmark::ConsoleReporter {
 public:
  BestTimes() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double each = run.real_accumulated_time / static_cast<double>(run.iterations);
      double& best = seconds.try_emplace(run.run_name.function_name, each).first->second;
      best = std::min(best, each);
    }
    ConsoleReporter::ReportRuns(runs);
  }

  std::map<std::string, double> seconds;
};

void add_benchmark(const std::string& name, const std::function<void()>& work, double items) {
  benchmark::RegisterBenchmark(
      name.c_str(),
      [work, items](benchmark::State& state) {
        while (state.KeepRunning()) {
          work();
          device::fence();
        }
        state.counters["rate"] = {items, benchmark::Counter::kIsIterationInvariantRate};
      })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

template <class Real>
std::function<void()> product_of(const CellTable& table, const Form& form, Array<Real> x,
                                 Array<Real> y) {
  return [operators = CellOperators<Real>(table), is_stokes = x.size() > 3 * table.node_count, form,
          x, y] {
    if (is_stokes) {
      operators.apply_stokes(form, x, y);
    } else {
      operators.apply(form, x, y);
    }
  };
}

struct Subject {
  std::string name;
  int unknowns;
  OperatorCost cost;
};

auto tube_of_size(double mesh_size) {
  return load_case(
      THETAFSI_SOURCE "/examples/tube.toml",
      {"mesh.file=" THETAFSI_SOURCE "/meshes/tube.geo", "solid.model=st-venant-kirchhoff",
       fmt::format("mesh.parameters.h={}", mesh_size)});
}

std::vector<double> wave_of(int size, double height) {
  std::vector<double> values(size);
  for (int k = 0; k < size; ++k) values[k] = height * std::sin(k);
  return values;
}

Subject add_operator(const std::string& name, const Problem& problem, Side side, const Form& form) {
  const Region& region = problem.domain.regions[side];
  const CellTable table = table_of(region);
  const SparseMatrix<double> matrix =
      to_device<double>("bench", assemble_quadratic(region, form, side == Side::fluid).pruned());
  const std::vector<double> values = wave_of(matrix.rows(), 1);
  const Array<double> x("bench::x", values);
  const Array<double> y("bench::y", values);

  const std::function<void()> product = product_of(table, form, x, y);
  product();
  const double size = dot(y, y);
  matrix.apply(x, y, 1, -1);
  if (!(dot(y, y) < 1e-24 * size)) throw std::runtime_error(name + ": the two products differ");

  add_benchmark(name + "/matrix_free", product, x.size());
  add_benchmark(name + "/matrix_free_float",
                product_of<float>(table, form, {"bench::x", values}, {"bench::y", values}),
                x.size());
  add_benchmark(
      name + "/csr", [=] { matrix.apply(x, y); }, x.size());
  return {name, x.size(), cost_of(table, side == Side::fluid)};
}

/// A state of a nonlinear operator, a direction, and room for the results.
struct Vectors {
  explicit Vectors(int size, double height)
      : x("bench::x", wave_of(size, height)),
        y("bench::y", size),
        v("bench::v", wave_of(size, 1)),
        w("bench::w", size) {}

  Array<double> x;
  Array<double> y;
  Array<float> v;
  Array<float> w;
};

void add_pair(const std::string& name, const std::function<void()>& linearize,
              const std::function<void()>& apply_jacobian, int unknowns) {
  linearize();
  add_benchmark(name + "/residual", linearize, unknowns);
  add_benchmark(name + "/jacobian", apply_jacobian, unknowns);
}

Subject add_flow(const std::string& name, const Region& region) {
  const CellTable table = straight_table_of(region);
  const auto cells = std::make_shared<FlowCells>(CellBatches(table));
  const Vectors in(region.vector_size() + region.vertex_count(), 100);
  const Array<double> positions("bench::positions", positions_of(region));
  const FlowTerms terms{1e3, 0.03, 1, true, 2e3};
  add_pair(
      name,
      [=] {
        cells->linearize(terms, {positions, in.x, in.x}, in.x, in.y);
      },
      [=] { cells->apply_jacobian(terms, in.v, in.w); }, in.x.size());
  return {name, in.x.size(), cost_of_flow_jacobian(table)};
}

Subject add_hyperelastic_wall(const std::string& name, const Problem& problem) {
  const Region& region = problem.domain.regions.solid;
  const CellTable table = straight_table_of(region);
  const auto cells = std::make_shared<ElasticCells>(
      table, problem.wall.blocks, Array<double>("bench::positions", positions_of(region)));
  const Vectors in(region.vector_size(), 1e-4);
  add_pair(
      name,
      [=] {
        cells->linearize({1e3, 0}, in.x, in.x, in.y);
      },
      [=] { cells->apply_jacobian(1e-3, in.v, in.w); }, in.x.size());
  return {name, in.x.size(), cost_of_wall_jacobian(table)};
}

/// Returns the work of one run of each limit: operations, and bytes.
OperatorCost add_limits(bool coarse) {
  const Array<double> sink("bench::sink",
                           device::start().loop == device::Loop::cpu ? 512 : 1 << 18);
  const int size = coarse ? 1 << 16 : 1 << 25;
  const Array<double> x("bench::stream", size);
  const Array<double> y("bench::stream", size);
  const OperatorCost work{run_multiply_adds(sink), 24.0 * size};
  add_benchmark(
      "limit/flops", [=] { run_multiply_adds(sink); }, work.flops);
  add_benchmark(
      "limit/bytes", [=] { add(1, x, y); }, work.bytes);
  return work;
}

void print_ratios(const std::vector<Subject>& subjects, const std::vector<Subject>& nonlinear,
                  const OperatorCost& limit_work, std::map<std::string, double> seconds) {
  if (seconds.size() < 2 + 3 * subjects.size() + 2 * nonlinear.size()) return;
  const double peak_flops = limit_work.flops / seconds["limit/flops"];
  const double peak_bytes = limit_work.bytes / seconds["limit/bytes"];
  std::cout << fmt::format("\nlimits on {} thread(s): {:.1f} Gflop/s, {:.1f} GB/s\n",
                           device::start().threads, peak_flops / 1e9, peak_bytes / 1e9);
  for (const auto& [name, unknowns, cost] : subjects) {
    const double time = seconds[name + "/matrix_free"];
    std::cout << fmt::format(
        "{}: {} unknowns, {:.1f} million a second ({:.1f} in float), {:.1f} x CSR, {:.0f}% of the "
        "roofline\n",
        name, unknowns, unknowns / time / 1e6,
        unknowns / seconds[name + "/matrix_free_float"] / 1e6, seconds[name + "/csr"] / time,
        100 * std::max(cost.flops / peak_flops, cost.bytes / peak_bytes) / time);
  }
  for (const auto& [name, unknowns, cost] : nonlinear) {
    const double time = seconds[name + "/jacobian"];
    // A SIMD register holds twice as many floats.
    std::cout << fmt::format(
        "{}: {} unknowns, {:.1f} million a second ({:.1f} in float), - x CSR, {:.0f}% of the "
        "roofline\n",
        name, unknowns, unknowns / seconds[name + "/residual"] / 1e6, unknowns / time / 1e6,
        100 * std::max(cost.flops / (2 * peak_flops), cost.bytes / peak_bytes) / time);
  }
}

void run_benchmarks(const std::vector<std::string>& options) {
  bool coarse = false;
  int threads = 0;
  for (const std::string& option : options) {
    if (option == "--coarse") {
      coarse = true;
    } else if (option.rfind("--threads=", 0) == 0) {
      threads = std::stoi(option.substr(option.find('=') + 1));
    } else {
      throw std::runtime_error("unknown option " + option);
    }
  }
  device::start(threads);
  // The forms of tube.toml, on meshes that give each operator over 340,000 unknowns.
  const auto for_wall = tube_of_size(coarse ? 0.3 : 0.048);
  const auto for_fluid = tube_of_size(coarse ? 0.3 : 0.06);
  const std::vector<Subject> subjects{
      add_operator("wall", for_wall->problem, Side::solid, {2.4e4, 57.7, 86.5, 1332}),
      add_operator("stokes", for_fluid->problem, Side::fluid, {2e4, 0.03, 0, 1332})};
  const std::vector<Subject> nonlinear{
      add_hyperelastic_wall("st_venant_wall", for_wall->problem),
      add_flow("navier_stokes", for_fluid->problem.domain.regions.fluid)};
  const OperatorCost limit_work = add_limits(coarse);
  BestTimes times;
  benchmark::RunSpecifiedBenchmarks(&times);
  print_ratios(subjects, nonlinear, limit_work, times.seconds);
  benchmark::ClearRegisteredBenchmarks();
}

}  // namespace
}  // namespace thetafsi

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    thetafsi::run_benchmarks({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "thetafsi_bench: " << error.what() << "\n";
    return 1;
  }
  return 0;
}
