// The paper's Example 2: a pressure pulse in a channel, by three schemes.

#include <fmt/format.h>

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr int stations = 51;
/// Across the fluid, these are the nodes of the mesh, so Simpson's rule is exact.
constexpr int points_across = 21;
constexpr std::array<int, 3> shown_steps{40, 80, 120};
constexpr std::array<const char*, 3> quantity_names{"flow_rate", "pressure", "displacement"};
constexpr std::array<const char*, 3> quantity_titles{"Flow rate", "Pressure on the centreline",
                                                     "Displacement of the interface"};

/// Each quantity at each station.
using Profiles = std::array<std::vector<double>, 3>;

double station(int k) {
  return 5.0 * k / (stations - 1);
}

std::vector<ProbeSpec> line_probes() {
  std::vector<ProbeSpec> probes;
  const auto add = [&probes](ProbeField field, const Point& from, const Point& to, int points) {
    probes.push_back(probe_at(std::to_string(probes.size()), field, {from[0], from[1]}));
    probes.back().positions.push_back({to[0], to[1]});
    probes.back().points = points;
  };
  add(ProbeField::pressure, {{0, 0}}, {{5, 0}}, stations);
  add(ProbeField::displacement, {{0, 0.5}}, {{5, 0.5}}, stations);
  for (int k = 0; k < stations; ++k) {
    add(ProbeField::velocity, {{station(k), 0}}, {{station(k), 0.5}}, points_across);
  }
  return probes;
}

Profiles read_profiles(const Run& run) {
  const auto line = [&run](int k) {
    return ProbeReader(run.checked().problem, run.checked().probes.lines[k].functionals)
        .read(run.method().fluid(), run.method().solid());
  };
  Profiles profiles{{{}, line(0), {}}};
  const std::vector<double> displacement = line(1);
  for (int k = 0; k < stations; ++k) {
    const std::vector<double> velocity = line(2 + k);
    double sum = 0;
    for (long j = 0; j + 2 < points_across; j += 2) {
      sum += velocity[2 * j] + 4 * velocity[2 * j + 2] + velocity[2 * j + 4];
    }
    profiles[0].push_back(sum * 0.5 / (3 * (points_across - 1)));
    profiles[2].push_back(std::hypot(displacement[2L * k], displacement[2L * k + 1]));
  }
  return profiles;
}

struct Solution {
  std::string name;
  std::vector<Profiles> at_times;
  double sub_iterations = 0;
};

Solution solve_pulse(const std::string& name, Scheme scheme) {
  CaseSpec spec = channel_case();
  spec.probes = line_probes();
  spec.coupling.scheme = scheme;
  if (scheme == Scheme::monolithic) spec.coupling.tolerance = 1e-8;
  if (scheme == Scheme::loose) spec.time.theta = 1;
  Solution solution{name, {}};
  const auto done = run_to_end(spec, channel_mesh(1), [&solution](const Run& run) {
    if (run.method().last().number == shown_steps[solution.at_times.size()]) {
      solution.at_times.push_back(read_profiles(run));
    }
  });
  solution.sub_iterations = done->summary().coupling.mean;
  return solution;
}

/// Over all times and stations, relative to the largest value.
double difference(const Solution& solution, const Solution& reference, int quantity) {
  double largest = 0;
  double size = 0;
  for (std::size_t time = 0; time < shown_steps.size(); ++time) {
    for (int k = 0; k < stations; ++k) {
      const double wanted = reference.at_times[time][quantity][k];
      largest = worse(largest, std::abs(solution.at_times[time][quantity][k] - wanted));
      size = std::max(size, std::abs(wanted));
    }
  }
  return largest / size;
}

void show_profiles(Findings& findings, const std::array<Solution, 3>& solutions) {
  std::vector<double> x(stations);
  for (int k = 0; k < stations; ++k) x[k] = station(k);
  TextRows rows;
  for (std::size_t time = 0; time < shown_steps.size(); ++time) {
    const int milliseconds = shown_steps[time] / 10;
    for (int quantity = 0; quantity < 3; ++quantity) {
      Plot plot{fmt::format("{} at {} ms", quantity_titles[quantity], milliseconds), "x (cm)", {}};
      for (const Solution& solution : solutions) {
        plot.curves.push_back({solution.name, x, solution.at_times[time][quantity]});
      }
      plot.curves[1].style = Curve::Style::dashed;
      findings.plot(fmt::format("example2_{}_{}ms", quantity_names[quantity], milliseconds), plot);
    }
    for (const Solution& solution : solutions) {
      for (int k = 0; k < stations; ++k) {
        rows.push_back(
            {solution.name, fmt::format("{}", milliseconds / 1e3), fmt::format("{}", x[k])});
        for (const auto& profile : solution.at_times[time]) {
          rows.back().push_back(fmt::format("{}", profile[k]));
        }
      }
    }
  }
  findings.table("example2_profiles",
                 {"scheme", "t", "x", quantity_names[0], quantity_names[1], quantity_names[2]},
                 rows);
}

}  // namespace

void study_example_two(Findings& findings) {
  findings.heading("Example 2: a pressure pulse in a channel");
  const std::array<Solution, 3> solutions{solve_pulse("monolithic", Scheme::monolithic),
                                          solve_pulse("Algorithm 1", Scheme::robin),
                                          solve_pulse("loosely coupled", Scheme::loose)};
  findings.paragraph(
      "The largest difference from the monolithic solution at 4, 8 and 12 ms, relative to its "
      "peak. "
      "The paper finds Algorithm 1 in excellent agreement, and the loose scheme visibly off.");
  TextRows rows;
  std::array<double, 3> largest{};
  for (int k = 1; k < 3; ++k) {
    rows.push_back({solutions[k].name, fmt::format("{:.2f}", solutions[k].sub_iterations)});
    for (int quantity = 0; quantity < 3; ++quantity) {
      const double off = difference(solutions[k], solutions[0], quantity);
      rows.back().push_back(fmt::format("{:.1e}", off));
      largest[k] = worse(largest[k], off);
    }
  }
  findings.table(
      "example2",
      {"scheme", "sub_iterations", quantity_names[0], quantity_names[1], quantity_names[2]}, rows);
  show_profiles(findings, solutions);
  findings.check_at_most("Algorithm 1, off the monolithic solution", largest[1], 1e-3);
  findings.check("the loose scheme, off the monolithic solution", largest[2], 0.02, 1);
}

}  // namespace thetafsi
