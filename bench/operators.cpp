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

Subject add_operator(const std::string& name, Side side, double mesh_size, const Form& form) {
  const auto checked = load_case(THETAFSI_SOURCE "/examples/tube.toml",
                                 {"mesh.file=" THETAFSI_SOURCE "/meshes/tube.geo",
                                  fmt::format("mesh.parameters.h={}", mesh_size)});
  const Region& region = checked->problem.domain.regions[side];
  const CellTable table = table_of(region);
  const SparseMatrix<double> matrix =
      to_device<double>("bench", assemble_quadratic(region, form, side == Side::fluid).pruned());
  std::vector<double> values(matrix.rows());
  for (int k = 0; k < matrix.rows(); ++k) values[k] = std::sin(k);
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

void print_ratios(const std::vector<Subject>& subjects, const OperatorCost& limit_work,
                  std::map<std::string, double> seconds) {
  if (seconds.size() < 2 + 3 * subjects.size()) return;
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
  const std::vector<Subject> subjects{
      add_operator("wall", Side::solid, coarse ? 0.3 : 0.048, {2.4e4, 57.7, 86.5, 1332}),
      add_operator("stokes", Side::fluid, coarse ? 0.3 : 0.06, {2e4, 0.03, 0, 1332})};
  const OperatorCost limit_work = add_limits(coarse);
  BestTimes times;
  benchmark::RunSpecifiedBenchmarks(&times);
  print_ratios(subjects, limit_work, times.seconds);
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
