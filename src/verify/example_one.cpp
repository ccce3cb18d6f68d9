#include "verify/example_one.hpp"

#include <fmt/format.h>

#include "kernels/algebra/vector.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace example_one {
namespace {

double relative_distance(const Fluid& fluid, const std::vector<double>& velocity) {
  const Array<double> difference("example_one::difference", velocity);
  add(-1, fluid.velocity(), difference);
  return fluid.field().norm(difference) / fluid.field().norm(fluid.velocity());
}

}  // namespace

Result solve(const Setting& setting, double step, int cells,
             const std::vector<double>& other_velocity) {
  CaseSpec materials = box_case();
  materials.fluid.density = setting.fluid_density;
  materials.solid.density = setting.solid_density;
  const Manufactured exact = Manufactured::example_one(materials);
  CaseSpec spec = exact.spec();
  spec.time.step = step;
  spec.time.end = 0.3;
  spec.time.theta = setting.theta;
  spec.coupling.scheme = setting.scheme;
  spec.coupling.alpha = setting.alpha;
  spec.coupling.tolerance = setting.tolerance;
  spec.coupling.criterion = setting.criterion;
  if (setting.criterion == Criterion::increment) spec.coupling.acceleration = Acceleration::none;
  const auto run = run_to_end(spec, structured_box({1, cells, 0.5, cells / 2, 0.5, cells / 2}), {},
                              [&exact](ThetaMethod& method) { exact.start_as_in_paper(method); });
  const Fluid& fluid = *run->method().fluid();
  return {exact.errors(run->checked().problem.domain, run->method()), run->summary().coupling.mean,
          download(fluid.velocity()),
          other_velocity.empty() ? std::nan("") : relative_distance(fluid, other_velocity)};
}

Series::Series(Setting setting, const Series* other) {
  for (int level = 0; level < levels; ++level) {
    steps.push_back(0.02 / (1 << level));
    const Result result =
        solve(setting, steps.back(), 4 << level,
              other != nullptr ? other->velocities[level] : std::vector<double>());
    errors[0].push_back(result.errors.displacement);
    errors[1].push_back(result.errors.solid_velocity);
    errors[2].push_back(result.errors.velocity);
    sub_iterations.push_back(result.sub_iterations);
    velocities.push_back(result.velocity);
    distances.push_back(result.distance);
    if (setting.on_refinement == Tolerance::halved) setting.tolerance /= 2;
  }
}

Rates Series::rates(int field) const {
  Rates result{};
  for (int k = 0; k + 1 < levels; ++k) {
    result[k] = std::log2(errors[field][k] / errors[field][k + 1]);
  }
  return result;
}

}  // namespace example_one

void study_example_one(Findings& findings) {
  using namespace example_one;
  findings.heading("Example 1 with converged coupling");
  constexpr std::array<std::array<double, levels>, 3> reference{
      {{4.9588e-2, 1.2872e-2, 3.2829e-3, 8.2851e-4},
       {5.7407e-2, 1.3129e-2, 2.4293e-3, 4.4528e-4},
       {8.7095e-3, 1.1027e-3, 1.2527e-4, 1.4910e-5}}};
  const Series series(
      {{}, 1e-9, example_one::Tolerance::fixed, 0.5, Scheme::robin, Criterion::residual});
  TextRows rows;
  Plot plot{"Example 1, converged coupling", "τ, with h = 12.5 τ", {}, Plot::Axes::log_log};
  double off = 0;
  for (int k = 0; k < levels; ++k) {
    rows.push_back({fmt::format("{}", series.steps[k]), fmt::format("1/{}", 4 << k)});
    for (int field = 0; field < 3; ++field) {
      rows.back().push_back(fmt::format("{:.4e}", series.errors[field][k]));
      rows.back().push_back(fmt::format("{:.4e}", reference[field][k]));
      off = worse(off, std::abs(series.errors[field][k] / reference[field][k] - 1));
    }
  }
  for (int field = 0; field < 3; ++field) {
    plot.curves.push_back({"error of " + field_names[field], series.steps, series.errors[field],
                           Curve::Style::marked});
  }
  findings.table("example1",
                 {"step", "h", "e_eta", "reference", "e_xi", "reference", "e_u", "reference"},
                 rows);
  findings.plot("example1", plot);
  findings.check_at_most("Example 1's errors, relative to the reference", off, 0.01);
}

void study_schemes(Findings& findings) {
  using namespace example_one;
  struct Row {
    double step;
    int cells;
    double fluid_density;
    double solid_density;
    double tolerance;
    std::array<const char*, 3> paper;
    double reference;
  };
  constexpr std::array<Row, 6> table_two{{{1e-2, 8, 1, 1, 1e-3, {"70.47", "5.43", "2"}, 2},
                                          {5e-3, 8, 1, 1, 1e-3, {"56.92", "3.98", "2"}, 2},
                                          {1e-2, 16, 1, 1, 1e-3, {"fails", "10.4", "2"}, 2},
                                          {1e-2, 8, 1, 10, 1e-3, {"54.07", "11.8", "1.03"}, 1.03},
                                          {1e-2, 8, 10, 1, 1e-3, {"fails", "3.27", "2"}, 2},
                                          {1e-2, 8, 1, 1, 1e-4, {"95.40", "8.37", "2.97"}, 2.23}}};
  constexpr std::array schemes{Scheme::robin_neumann, Scheme::robin_robin, Scheme::robin};
  findings.heading("Table 2: sub-iterations of Robin-Neumann, Robin-Robin and Algorithm 1");
  TextRows rows;
  double off = 0;
  for (const Row& row : table_two) {
    rows.push_back({fmt::format("{}", row.step), fmt::format("1/{}", row.cells),
                    fmt::format("{}", row.fluid_density), fmt::format("{}", row.solid_density),
                    fmt::format("{}", row.tolerance)});
    for (std::size_t k = 0; k < schemes.size(); ++k) {
      double count = std::nan("");
      try {
        count = solve({{},
                       row.tolerance,
                       example_one::Tolerance::fixed,
                       0.5,
                       schemes[k],
                       Criterion::increment,
                       row.fluid_density,
                       row.solid_density},
                      row.step, row.cells)
                    .sub_iterations;
      } catch (const Error& error) {
        if (error.kind() != Error::Kind::solve) throw;
      }
      rows.back().push_back(std::isnan(count) ? "fails" : fmt::format("{:.2f}", count));
      rows.back().emplace_back(row.paper[k]);
      if (schemes[k] == Scheme::robin) off = worse(off, std::abs(count - row.reference));
    }
  }
  findings.table("table2",
                 {"step", "h", "rho_F", "rho_S", "tolerance", "RN", "RN, paper", "RR", "RR, paper",
                  "Alg. 1", "Alg. 1, paper"},
                 rows);
  findings.check_at_most("Algorithm 1's sub-iterations in Table 2, off the reference", off, 0.2);
}

}  // namespace thetafsi
