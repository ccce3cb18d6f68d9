// The orders in time and in space, each on its own.

#include <fmt/format.h>

#include <limits>

#include "verify/boxes.hpp"
#include "verify/moving_solution.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr std::array<const char*, 4> measured_fields{"eta", "xi", "u", "p"};

/// Errors under refinement of the step or of the mesh.
class Refinement {
 public:
  template <class Solution>
  void add(double size, const Solution& exact, const CaseSpec& spec, const Mesh& mesh) {
    const auto run = run_to_end(spec, mesh);
    const auto [eta, xi, u, p] = exact.errors(run->checked().problem.domain, run->method());
    const std::array<double, 4> errors{eta, xi, u, p};
    rows_.push_back({fmt::format("{:.4g}", size), std::to_string(run->summary().unknowns)});
    for (std::size_t k = 0; k < errors.size(); ++k) {
      errors_[k].push_back(errors[k]);
      rows_.back().push_back(fmt::format("{:.3e}", errors[k]));
    }
    sizes_.push_back(size);
  }

  /// The slope of the least-squares line through the logarithms.
  [[nodiscard]] double order(int field) const {
    double mean = 0;
    for (const double size : sizes_) mean += std::log(size) / length(sizes_);
    double along = 0;
    double spread = 0;
    for (int k = 0; k < length(sizes_); ++k) {
      along += (std::log(sizes_[k]) - mean) * std::log(errors_[field][k]);
      spread += std::pow(std::log(sizes_[k]) - mean, 2);
    }
    return along / spread;
  }

  void show(Findings& findings, const std::string& name, const std::string& title,
            const std::string& size_name) const {
    TextRows rows = rows_;
    rows.push_back({"order", ""});
    Plot plot{title, size_name, {}, Plot::Axes::log_log};
    for (int k = 0; k < 4; ++k) {
      rows.back().push_back(fmt::format("{:.2f}", order(k)));
      plot.curves.push_back({fmt::format("error of {}, order {:.2f}", measured_fields[k], order(k)),
                             sizes_, errors_[k], Curve::Style::marked});
    }
    findings.paragraph(title);
    findings.table(name, {size_name, "unknowns", "e_eta", "e_xi", "e_u", "e_p"}, rows);
    findings.plot(name, plot);
  }

 private:
  std::vector<double> sizes_;
  std::array<std::vector<double>, 4> errors_;
  TextRows rows_;
};

/// The meshes of a study. `label` begins the names of its files, and `domain` ends the titles.
struct Boxes {
  std::string label;
  std::string domain;
  Mesh (*box)(int dim, double size) = unstructured_box;
};

template <class Solution>
void check_time_order(Findings& findings, const Solution& exact, double end, int fewest_steps,
                      double theta, const Boxes& boxes) {
  const Mesh mesh = boxes.box(2, 0.25);
  Refinement refinement;
  for (int steps = fewest_steps; steps <= 8 * fewest_steps; steps *= 2) {
    CaseSpec spec = exact.spec();
    spec.time = {end / steps, end, theta};
    spec.coupling.tolerance = 1e-10;
    refinement.add(spec.time.step, exact, spec, mesh);
  }
  refinement.show(findings, boxes.label + (theta == 1 ? "time_euler" : "time_midpoint"),
                  fmt::format("Errors in time, θ = {}{}", theta, boxes.domain), "step");
  const double expected = theta == 1 ? 1 : 2;
  for (int k = 0; k < 4; ++k) {
    findings.check(
        fmt::format("order in time of {} for θ = {}{}", measured_fields[k], theta, boxes.domain),
        refinement.order(k), expected - 0.1, expected + 0.1);
  }
}

/// The error of the steps must fall as fast as that of u, so there are `steps` times h^-1.5.
template <class Solution>
void check_space_order(Findings& findings, const Solution& exact, int dim,
                       const std::vector<double>& sizes, double end, double steps,
                       const Boxes& boxes) {
  Refinement refinement;
  for (const double size : sizes) {
    const Mesh mesh = boxes.box(dim, size);
    CaseSpec spec = exact.spec();
    spec.time = {end / std::ceil(steps * std::pow(size, -1.5)), end};
    spec.coupling.tolerance = 1e-6;
    // Gmsh only aims at the size, so that of its cells is measured.
    const double volume = (dim + 1.0) / length(mesh.cells);
    const double mean_size = std::pow((dim == 2 ? 2 : 6) * volume, 1.0 / dim);
    refinement.add(boxes.box == unstructured_box ? mean_size : size, exact, spec, mesh);
  }
  refinement.show(findings, fmt::format("{}space_{}d", boxes.label, dim),
                  fmt::format("Errors in space, {}D{}", dim, boxes.domain), "h");
  // Meshes that are not nested scatter about the line, so the bands are wider than in time.
  const auto check = [&](int field, double low, double high) {
    findings.check(
        fmt::format("order in space of {} in {}D{}", measured_fields[field], dim, boxes.domain),
        refinement.order(field), low, high);
  };
  constexpr double unbounded = std::numeric_limits<double>::infinity();
  check(0, 1.8, 2.3);
  check(1, 2, unbounded);
  check(2, 2.8, 3.4);
  check(3, 2, unbounded);
}

}  // namespace

void study_time_order(Findings& findings) {
  findings.heading("The order in time, on a fixed mesh that holds the exact solution");
  const Manufactured exact = Manufactured::from_rest(2, 2);
  for (const double theta : {0.5, 1.0}) check_time_order(findings, exact, 0.4, 40, theta, {});
}

void study_space_order(Findings& findings) {
  findings.heading("The order in space, on unstructured meshes, from rest");
  check_space_order(findings, Manufactured::from_rest(2, 4), 2, {0.18, 0.125, 0.09, 0.0625, 0.045},
                    0.4, 4, {});
  check_space_order(findings, Manufactured::from_rest(3, 4), 3, {0.2, 0.16, 0.125, 0.1}, 0.4, 2,
                    {});
}

void study_moving_order(Findings& findings) {
  findings.heading("The orders of Navier-Stokes flow on a moving domain");
  const Boxes boxes{"moving_", ", moving domain"};
  check_time_order(findings, MovingSolution(2, /*bends=*/false), 1, 20, 0.5, boxes);
  check_space_order(findings, MovingSolution(2, /*bends=*/true), 2, {0.25, 0.18, 0.125, 0.09}, 1, 4,
                    boxes);

  const Boxes layered{"layered_", ", moving boundary layers", [](int dim, double size) {
                        return layered_box(dim, static_cast<int>(std::lround(1 / size)), 0.5);
                      }};
  check_time_order(findings, MovingSolution(2, /*bends=*/false), 1, 20, 0.5, layered);
  check_space_order(findings, MovingSolution(2, /*bends=*/true), 2,
                    {1.0 / 4, 1.0 / 6, 1.0 / 8, 1.0 / 12}, 1, 4, layered);
}

}  // namespace thetafsi
