// A seeded problem with every kind of data must not care how it is numbered, turned or measured.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "support/table.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

/// Units of length, time and mass, and the images of the axes.
struct Frame {
  double length = 1;
  double time = 1;
  double mass = 1;
  std::array<Point, 3> axes{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

  [[nodiscard]] Point turn(const Point& a) const {
    return a[0] * axes[0] + a[1] * axes[1] + a[2] * axes[2];
  }
};

class Invariance : public ::testing::TestWithParam<std::tuple<int, bool, bool, bool>> {
 public:
  /// The probes at the end, taken back to the plain frame.
  [[nodiscard]] std::vector<double> solve(const Frame& frame, Mesh mesh) const {
    for (Point& point : mesh.points) point = frame.length * frame.turn(point);
    const std::vector<double> probes = run_to_end(spec_in(frame), mesh)->probes();
    std::vector<double> result{probes[0] / stress_unit(frame), probes.back() / stress_unit(frame)};
    for (const int first : {1, 1 + dim}) {
      Point vector{};
      std::copy_n(&probes[first], dim, vector.begin());
      const double unit = first == 1 ? frame.length / frame.time : frame.length;
      for (int i = 0; i < dim; ++i) result.push_back(dot(vector, frame.axes[i]) / unit);
    }
    return result;
  }

  const int dim = std::get<0>(GetParam());
  const bool is_nonlinear = std::get<1>(GetParam());
  /// Such a wall is factorised, with the fluid's added mass.
  const bool is_stiff = std::get<2>(GetParam());
  /// Fibres, a prestress and shear thinning.
  const bool is_tissue = std::get<3>(GetParam());
  const Mesh box = unstructured_box(dim, dim == 2 ? 0.2 : 0.4);
  const std::vector<double> plain = solve({}, box);

 private:
  static double stress_unit(const Frame& frame) {
    return frame.mass / (frame.length * frame.time * frame.time);
  }

  static void make_tissue(const Frame& frame, CaseSpec& spec) {
    const double stress = stress_unit(frame);
    spec.fluid.thinning = {10 * spec.fluid.viscosity, 30 * frame.time, 0.4, 2};
    spec.solid.imaged_pressure = 0.3 * stress;
    MaterialSpec& wall = spec.solid.material;
    wall.law = wall_law("hgo");
    wall.moduli = {
        5 * stress, 500 * stress, 0, 0, 8 * stress, 3, 0.1, {{{0.6, 0.8, 0}, {0.6, -0.8, 0}}}};
    for (const double component : frame.axes[0])
      wall.axial_direction.components.emplace_back(component);
  }

  [[nodiscard]] CaseSpec spec_in(const Frame& frame) const {
    const std::vector<double> random = random_values(12, dim);
    const auto ramp = [&](int first, double unit) {
      const Point turned = frame.turn({{random[first], random[first + 1], dim == 3 ? 0.4 : 0}});
      VectorValue value;
      for (int i = 0; i < dim; ++i) {
        value.push_back(
            Value::parse(fmt::format("{} * (t / {})^2", unit * turned[i], frame.time), ""));
      }
      return value;
    };
    const auto place = [&](double height) {
      const Point point =
          frame.length * frame.turn(dim == 2 ? Point{{0.4, height, 0}} : Point{{0.4, 0.6, height}});
      return std::vector<double>(point.begin(), point.begin() + dim);
    };
    const double stress = stress_unit(frame);
    CaseSpec spec = box_case();
    spec.fluid.density = spec.solid.density = frame.mass / std::pow(frame.length, 3);
    spec.fluid.viscosity = 0.3 * stress * frame.time;
    spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda =
        (is_stiff ? 500 : 5) * stress;
    spec.solid.spring = 2 * stress / std::pow(frame.length, 2);
    spec.fluid.body_force.components = ramp(0, stress / frame.length);
    spec.boundaries = {
        boundary_on("x0", "symmetry"),
        boundary_on("x1", "pressure", {Value(0.3 * stress)}, Side::fluid),
        boundary_on("x1", "traction", ramp(2, stress), Side::solid),
        boundary_on(box_face(dim - 1, 0), "velocity", ramp(4, frame.length / frame.time)),
        boundary_on(box_face(dim - 1, 1), "displacement", ramp(6, frame.length))};
    if (dim == 3) {
      spec.boundaries.push_back(boundary_on("y0", "symmetry"));
      spec.boundaries.push_back(boundary_on("y1", "traction"));
    }
    spec.time = {0.1 * frame.time, 0.5 * frame.time};
    spec.coupling.tolerance = 1e-11;
    if (is_nonlinear) {
      spec.fluid.viscosity /= 300;
      spec.fluid.model = FluidModel::navier_stokes;
      spec.fluid.moving_domain = true;
      spec.solid.material.law = wall_law("st-venant-kirchhoff");
      spec.time.end = 0.3 * frame.time;
    }
    if (is_tissue) make_tissue(frame, spec);
    spec.probes = {probe_at("p", ProbeField::pressure, place(-0.2)),
                   probe_at("u", ProbeField::velocity, place(-0.2)),
                   probe_at("eta", ProbeField::displacement, place(0.2)),
                   probe_on("interface", ProbeField::wall_shear_stress)};
    return spec;
  }
};

TEST_P(Invariance, UnderRenumberingAndReorientation) {
  std::mt19937 random(dim);
  std::vector<int> new_index(box.points.size());
  std::iota(new_index.begin(), new_index.end(), 0);
  std::shuffle(new_index.begin(), new_index.end(), random);
  Mesh mesh = box;
  for (std::size_t k = 0; k < new_index.size(); ++k) mesh.points[new_index[k]] = box.points[k];
  for (int& point : mesh.cells) point = new_index[point];
  for (int& point : mesh.facets) point = new_index[point];
  for (auto cell = mesh.cells.begin(); cell != mesh.cells.end(); cell += dim + 1) {
    std::shuffle(cell, cell + dim + 1, random);
  }
  EXPECT_LT(difference(plain, solve({}, mesh)), 1e-8);
}

TEST_P(Invariance, UnderRotationAndReflection) {
  for (const int reflections : {1, 2}) {
    Frame frame;
    for (int k = 0; k < reflections; ++k) {
      Point normal{};
      std::copy_n(random_values(dim, 5 + k).begin(), dim, normal.begin());
      for (Point& axis : frame.axes)
        axis = axis - 2 * dot(axis, normal) / dot(normal, normal) * normal;
    }
    EXPECT_LT(difference(plain, solve(frame, box)), 1e-8);
  }
}

// Single precision has a narrow range, so the units go far both ways.
TEST_P(Invariance, UnderChangeOfUnits) {
  for (const Frame& frame :
       {Frame{1e-6, 1e-4, 1e-15}, Frame{1e4, 1e3, 1e12}, Frame{1e-3, 1e3, 1}}) {
    EXPECT_LT(difference(plain, solve(frame, box)), 1e-8) << frame.length;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Dimension, Invariance,
    ::testing::Values(std::tuple{2, false, false, false}, std::tuple{2, true, false, false},
                      std::tuple{3, false, false, false}, std::tuple{3, true, false, false},
                      std::tuple{3, true, true, false}, std::tuple{2, true, false, true},
                      std::tuple{3, true, false, true}),
    [](const auto& instance) {
      return std::to_string(std::get<0>(instance.param)) +
             (std::get<1>(instance.param) ? "Nonlinear" : "") +
             (std::get<2>(instance.param) ? "Stiff" : "") +
             (std::get<3>(instance.param) ? "Tissue" : "");
    });

}  // namespace
}  // namespace thetafsi::test
