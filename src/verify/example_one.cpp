// The paper's Example 1. "Reference" figures come from an independent code that assembles the same
// discretisation and solves it directly.

#include <fmt/ranges.h>

#include "verify/boxes.hpp"
#include "verify/manufactured.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr int levels = 4;
using Rates = std::array<double, levels - 1>;

struct Setting {
  /// Without it, alpha_opt.
  std::optional<double> alpha = 100;
  double tolerance = 1e-4;
  bool halve_tolerance = false;
  double theta = 0.5;
  Scheme scheme = Scheme::robin;
  Criterion criterion = Criterion::increment;
  double fluid_density = 1;
  double solid_density = 1;
};

struct Result {
  Manufactured::Errors errors;
  double sub_iterations;
};

Result solve(const Setting& setting, double step, int cells) {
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
  const auto run = run_to_end(spec, structured_box({1, cells, 0.5, cells / 2, 0.5, cells / 2}));
  return {exact.errors(run->checked().problem.domain, run->method()), run->summary().coupling.mean};
}

/// The paper's refinement in step and mesh together.
struct Series {
  explicit Series(Setting setting) {
    for (int level = 0; level < levels; ++level) {
      steps.push_back(0.02 / (1 << level));
      const Result result = solve(setting, steps.back(), 4 << level);
      errors[0].push_back(result.errors.displacement);
      errors[1].push_back(result.errors.solid_velocity);
      errors[2].push_back(result.errors.velocity);
      sub_iterations.push_back(result.sub_iterations);
      if (setting.halve_tolerance) setting.tolerance /= 2;
    }
  }

  [[nodiscard]] Rates rates(int field) const {
    Rates result{};
    for (int k = 0; k + 1 < levels; ++k) {
      result[k] = std::log2(errors[field][k] / errors[field][k + 1]);
    }
    return result;
  }

  std::vector<double> steps;
  /// Of eta, xi and u.
  std::array<std::vector<double>, 3> errors;
  std::vector<double> sub_iterations;
};

const std::array<std::string, 3> field_names{"eta", "xi", "u"};

template <class Numbers>
std::string listed(const Numbers& numbers) {
  return fmt::format("{:.2f}", fmt::join(numbers, " "));
}

template <class Numbers, class Others>
double largest_difference(const Numbers& ours, const Others& theirs) {
  double largest = 0;
  for (std::size_t k = 0; k < ours.size(); ++k) {
    largest = worse(largest, std::abs(ours[k] - theirs[k]));
  }
  return largest;
}

using NamedSeries = std::vector<std::pair<std::string, Series>>;

void show(Findings& findings, const std::string& name, const std::string& title,
          const NamedSeries& sweep) {
  TextRows rows;
  std::vector<Plot> plots;
  plots.reserve(field_names.size() + 1);
  for (const std::string& field : field_names) {
    plots.push_back({fmt::format("Error of {}, {}", field, title), "τ", {}, Plot::Axes::log_log});
  }
  plots.push_back({"Sub-iterations, " + title, "τ", {}, Plot::Axes::log_x});
  for (const auto& [label, series] : sweep) {
    for (int k = 0; k < 4; ++k) {
      plots[k].curves.push_back({label, series.steps,
                                 k < 3 ? series.errors[k] : series.sub_iterations,
                                 Curve::Style::marked});
    }
    for (int k = 0; k < levels; ++k) {
      rows.push_back({label, fmt::format("{}", series.steps[k])});
      for (const auto& errors : series.errors)
        rows.back().push_back(fmt::format("{:.4e}", errors[k]));
      rows.back().push_back(fmt::format("{:.2f}", series.sub_iterations[k]));
    }
  }
  findings.table(name, {"series", "step", "e_eta", "e_xi", "e_u", "sub_iterations"}, rows);
  for (int k = 0; k < 4; ++k) {
    findings.plot(name + "_" + (k < 3 ? field_names[k] : "iterations"), plots[k]);
  }
}

/// One block of the paper's Table 1: the rates for alpha = 10, 100, 500 and 1000.
struct ToleranceSweep {
  const char* name;
  const char* title;
  double tolerance;
  bool halve;
  std::array<Rates, 4> velocity;
  std::array<Rates, 4> solid_velocity;
};

// clang-format off
constexpr std::array<ToleranceSweep, 3> table_one{{
    {"alpha_tight", "ε = 1e-4", 1e-4, false,
     {{{2.21, 2.37, 2.49}, {2.99, 2.91, 2.30}, {1.61, 2.07, 1.99}, {1.25, 2.22, 1.99}}},
     {{{2.49, 2.26, 2.38}, {2.59, 2.43, 2.51}, {2.56, 2.42, 2.46}, {2.49, 2.34, 2.35}}}},
    {"alpha_loose", "ε = 1e-3", 1e-3, false,
     {{{2.32, 2.74, 1.46}, {3.00, 2.09, 1.69}, {2.17, 1.19, 1.80}, {1.31, 1.42, 1.76}}},
     {{{2.50, 2.35, 1.80}, {2.60, 2.43, 2.50}, {2.58, 2.36, 2.24}, {2.49, 2.16, 1.91}}}},
    {"alpha_halving", "ε halved from 1e-3", 1e-3, true,
     {{{2.31, 2.48, 2.31}, {3.00, 2.91, 2.30}, {2.17, 2.07, 1.99}, {1.31, 2.22, 1.99}}},
     {{{2.50, 2.29, 2.34}, {2.60, 2.43, 2.51}, {2.58, 2.42, 2.46}, {2.49, 2.34, 2.35}}}}}};
// clang-format on

NamedSeries sweep_alpha(const ToleranceSweep& block) {
  NamedSeries sweep;
  for (const std::optional<double> alpha : {{10}, {100}, {500}, {1000}, std::optional<double>()}) {
    sweep.emplace_back(alpha ? fmt::format("α = {}", *alpha) : "α_opt",
                       Series({alpha, block.tolerance, block.halve}));
  }
  return sweep;
}

void check_against_reference(Findings& findings, const NamedSeries& tight) {
  const Series& usual = tight[1].second;
  findings.check_at_most(
      "rates of u for α = 100 and 1000, and of xi for α = 100, off the reference",
      worse(worse(largest_difference(usual.rates(2), Rates{3.02, 2.79, 2.26}),
                  largest_difference(tight[3].second.rates(2), Rates{1.38, 2.23, 1.99})),
            largest_difference(usual.rates(1), Rates{2.12, 2.44, 2.45})),
      0.05);
  findings.check_at_most(
      "sub-iterations for α = 100, off the reference",
      largest_difference(usual.sub_iterations, std::array{5.73, 2.10, 2.00, 2.00}), 0.2);
}

}  // namespace

void study_example_one(Findings& findings) {
  findings.heading("Example 1 with converged coupling");
  constexpr std::array<std::array<double, levels>, 3> reference{
      {{4.9588e-2, 1.2872e-2, 3.2829e-3, 8.2851e-4},
       {5.7407e-2, 1.3129e-2, 2.4293e-3, 4.4528e-4},
       {8.7095e-3, 1.1027e-3, 1.2527e-4, 1.4910e-5}}};
  const Series series({{}, 1e-9, false, 0.5, Scheme::robin, Criterion::residual});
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

void study_sweeps(Findings& findings) {
  findings.heading("Example 1 as in the paper: the increment criterion, no acceleration");
  TextRows rates;
  double eta_off = 0;
  for (const ToleranceSweep& block : table_one) {
    const NamedSeries sweep = sweep_alpha(block);
    findings.paragraph(fmt::format("The sweep over α with {}.", block.title));
    show(findings, block.name, block.title, sweep);
    if (&block == &table_one.front()) check_against_reference(findings, sweep);
    for (int k = 0; k < 4; ++k) {
      const Series& series = sweep[k].second;
      rates.push_back({block.title, sweep[k].first, listed(series.rates(2)),
                       listed(block.velocity[k]), listed(series.rates(1)),
                       listed(block.solid_velocity[k])});
      eta_off = worse(eta_off, largest_difference(series.rates(0), Rates{2, 2, 2}));
    }
  }
  findings.paragraph("Table 1: the rates over three refinements.");
  findings.table("table1", {"tolerance", "alpha", "u", "u, paper", "xi", "xi, paper"}, rates);

  findings.paragraph("The sweep over θ with α = 100 and ε = 1e-4.");
  NamedSeries thetas;
  for (const double theta : {0.5, 0.6, 0.7, 0.8, 0.9}) {
    thetas.emplace_back(fmt::format("θ = {}", theta), Series({100, 1e-4, false, theta}));
  }
  show(findings, "theta", "α = 100", thetas);
  findings.check_at_most("rates of eta in the sweeps over α, off 2", eta_off, 0.1);
  findings.paragraph(fmt::format(
      "The paper sees the rates of xi and u fall towards 1 as θ grows. For θ = 0.9 ours are {} and "
      "{}: in u, the errors of the mesh and of the stopped iteration still dominate.",
      listed(thetas.back().second.rates(1)), listed(thetas.back().second.rates(2))));
  findings.check("last rate of xi for θ = 0.9", thetas.back().second.rates(1).back(), 0.9, 1.1);
}

void study_schemes(Findings& findings) {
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
                       false,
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
