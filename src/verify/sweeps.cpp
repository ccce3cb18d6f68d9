// The paper's sweeps over alpha, theta and the tolerance in Example 1.

#include <fmt/ranges.h>

#include "verify/example_one.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace example_one {
namespace {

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
  Tolerance on_refinement;
  std::array<Rates, 4> velocity;
  std::array<Rates, 4> solid_velocity;
};

// clang-format off
constexpr std::array<ToleranceSweep, 3> table_one{{
    {"alpha_tight", "ε = 1e-4", 1e-4, Tolerance::fixed,
     {{{2.21, 2.37, 2.49}, {2.99, 2.91, 2.30}, {1.61, 2.07, 1.99}, {1.25, 2.22, 1.99}}},
     {{{2.49, 2.26, 2.38}, {2.59, 2.43, 2.51}, {2.56, 2.42, 2.46}, {2.49, 2.34, 2.35}}}},
    {"alpha_loose", "ε = 1e-3", 1e-3, Tolerance::fixed,
     {{{2.32, 2.74, 1.46}, {3.00, 2.09, 1.69}, {2.17, 1.19, 1.80}, {1.31, 1.42, 1.76}}},
     {{{2.50, 2.35, 1.80}, {2.60, 2.43, 2.50}, {2.58, 2.36, 2.24}, {2.49, 2.16, 1.91}}}},
    {"alpha_halving", "ε halved from 1e-3", 1e-3, Tolerance::halved,
     {{{2.31, 2.48, 2.31}, {3.00, 2.91, 2.30}, {2.17, 2.07, 1.99}, {1.31, 2.22, 1.99}}},
     {{{2.50, 2.29, 2.34}, {2.60, 2.43, 2.51}, {2.58, 2.42, 2.46}, {2.49, 2.34, 2.35}}}}}};
// clang-format on

NamedSeries sweep_alpha(const ToleranceSweep& block) {
  NamedSeries sweep;
  for (const std::optional<double> alpha : {{10}, {100}, {500}, {1000}, std::optional<double>()}) {
    sweep.emplace_back(alpha ? fmt::format("α = {}", *alpha) : "α_opt",
                       Series({alpha, block.tolerance, block.on_refinement}));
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

double last_rate(const std::vector<double>& errors) {
  return std::log2(errors[levels - 2] / errors[levels - 1]);
}

/// Splits the error of u in a series of the paper's iteration with theta > 1/2. On each mesh, the
/// converged midpoint rule stands for the solution without an error in time.
void split_velocity_error(Findings& findings, const Series& stopped, double theta) {
  constexpr double tolerance = 1e-7;
  const Series converged(
      {{}, tolerance, Tolerance::fixed, theta, Scheme::robin, Criterion::residual}, &stopped);
  const Series midpoint({{}, tolerance, Tolerance::fixed, 0.5, Scheme::robin, Criterion::residual},
                        &converged);
  const std::vector<double>& of_iteration = converged.distances;
  const std::vector<double>& of_time = midpoint.distances;
  const std::vector<double>& of_mesh = midpoint.errors[2];

  TextRows rows;
  for (int k = 0; k < levels; ++k) {
    rows.push_back({fmt::format("{}", stopped.steps[k]), fmt::format("1/{}", 4 << k)});
  }
  rows.push_back({"last rate", ""});
  for (const auto& errors :
       {stopped.errors[2], converged.errors[2], of_iteration, of_time, of_mesh}) {
    for (int k = 0; k < levels; ++k) rows[k].push_back(fmt::format("{:.2e}", errors[k]));
    rows.back().push_back(fmt::format("{:.2f}", last_rate(errors)));
  }
  findings.paragraph(
      fmt::format("The parts of the error of u for θ = {}. The iteration's is the distance from a "
                  "run with converged coupling. That of time is the distance of this run from a "
                  "converged one with θ = 0.5, whose own error is the mesh's.",
                  theta));
  findings.table("theta_parts", {"step", "h", "e_u", "e_u, converged", "iteration", "time", "mesh"},
                 rows);
  findings.check(fmt::format("last rate of u's error in time for θ = {}", theta),
                 last_rate(of_time), 0.9, 1.1);
  findings.check_at_most("u's errors of time and mesh on the finest level, over the iteration's",
                         (of_time.back() + of_mesh.back()) / of_iteration.back(), 1);
}

}  // namespace
}  // namespace example_one

void study_sweeps(Findings& findings) {
  using namespace example_one;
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
  NamedSeries by_theta;
  for (const double theta : {0.5, 0.6, 0.7, 0.8, 0.9}) {
    by_theta.emplace_back(fmt::format("θ = {}", theta),
                          Series({100, 1e-4, example_one::Tolerance::fixed, theta}));
  }
  show(findings, "theta", "α = 100", by_theta);
  findings.check_at_most("rates of eta in the sweeps over α, off 2", eta_off, 0.1);
  findings.paragraph(fmt::format(
      "The paper sees the rates of xi and u fall towards 1 as θ grows. For θ = 0.9 ours are {} and "
      "{}.",
      listed(by_theta.back().second.rates(1)), listed(by_theta.back().second.rates(2))));
  findings.check("last rate of xi for θ = 0.9", by_theta.back().second.rates(1).back(), 0.9, 1.1);
  split_velocity_error(findings, by_theta.back().second, 0.9);
}

}  // namespace thetafsi
