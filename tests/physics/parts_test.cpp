// Regions whose cells do not all share their nodes.

#include <gmock/gmock.h>

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::Contains;
using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

/// The mesh with `other` beside it, on points of its own. Its faces' groups end in "b".
Mesh beside(const Mesh& mesh, Mesh other, const Point& shift) {
  for (Point& point : other.points) point = point + shift;
  for (Mesh::Group& group : other.groups) {
    if (group.dim < other.dim) group.name += "b";
  }
  Mesh both = joined(mesh, other, "");
  both.first_solid_cell.reset();
  return both;
}

/// A box whose two layers are both fluid.
Mesh without_wall(int columns) {
  Mesh mesh = structured_box({2, columns, 0.5, 1, 0.5, 1});
  mesh.groups[1].name = "fluid";
  return mesh;
}

/// The fluid is 2 long and 1 high, under a wall.
const Mesh walled_channel = structured_box({2, 4, 1, 2, 0.5, 1});
const Mesh bare_channel = without_wall(4);

CaseSpec steady_parts(bool with_wall) {
  CaseSpec spec = box_case();
  spec.solid.present = with_wall;
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 1e3;
  spec.time = {100, 500, 1};
  spec.coupling.tolerance = 1e-9;
  return spec;
}

/// Poiseuille's flow Q through the channel whose groups end in `suffix`.
void add_sealed_flow(CaseSpec& spec, const std::string& suffix, double in, double out) {
  spec.boundaries.insert(
      spec.boundaries.end(),
      {boundary_on("x0" + suffix, "flow_rate", {Value(in)}),
       boundary_on("x1" + suffix, "flow_rate", {Value(-out)}),
       boundary_on("y0" + suffix, "no_slip"), boundary_on("y1" + suffix, "no_slip")});
  spec.probes.push_back(probe_on("x0" + suffix, ProbeField::mean_pressure));
}

class FluidParts : public ::testing::TestWithParam<Preconditioning> {
 public:
  /// With a second channel, without a wall, above the first.
  static std::vector<double> last_probes(CaseSpec spec, const Mesh& first) {
    spec.solver.preconditioner = GetParam();
    return run_to_end(spec, beside(first, bare_channel, {{0, 3, 0}}))->probes();
  }
};

// In each channel, p = 12 Q (1 - x).
TEST_P(FluidParts, EachSealedOneHasAPressureOfZeroMean) {
  CaseSpec spec = steady_parts(false);
  add_sealed_flow(spec, "", 1, 1);
  add_sealed_flow(spec, "b", 3, 3);
  EXPECT_THAT(last_probes(spec, bare_channel), Pointwise(DoubleNear(1e-6), {12, 36}));
}

TEST_P(FluidParts, ASealedOneLiesBesideOneWithAnOutlet) {
  for (const FluidModel model : {FluidModel::stokes, FluidModel::navier_stokes}) {
    CaseSpec spec = steady_parts(false);
    spec.fluid.model = model;
    add_sealed_flow(spec, "b", 1, 1);
    spec.boundaries.insert(
        spec.boundaries.end(),
        {boundary_on("x0", "flow_rate", {Value(2)}), boundary_on("y0", "symmetry"),
         boundary_on("y1", "symmetry"), boundary_on("x1", "resistance", {Value(1e3)})});
    spec.boundaries.back().numbers["resistance"] = 50;
    spec.probes.push_back(probe_on("x0", ProbeField::mean_pressure));
    EXPECT_THAT(last_probes(spec, bare_channel), Pointwise(DoubleNear(1e-4), {12, 1100}));
  }
}

TEST_P(FluidParts, ASealedOneLiesBesideOneWithAWall) {
  for (const double load : {0, 3}) {
    for (const Scheme scheme : {Scheme::robin, Scheme::monolithic}) {
      CaseSpec spec = steady_parts(true);
      spec.time = {1, 8, 1};
      spec.coupling.scheme = scheme;
      spec.coupling.tolerance = 1e-7;
      spec.fluid.moving_domain = scheme == Scheme::robin && load > 0;
      add_sealed_flow(spec, "b", 1, 1);
      spec.boundaries.insert(
          spec.boundaries.end(),
          {boundary_on("x0", "symmetry"), boundary_on("x1", "symmetry"),
           boundary_on("y0", "no_slip"), boundary_on("y1", "pressure", {Value(load)})});
      spec.probes.push_back(probe_on("y0", ProbeField::mean_pressure));
      EXPECT_THAT(last_probes(spec, walled_channel), Pointwise(DoubleNear(1e-4), {12.0, load}));
    }
  }
}

// Between planes of symmetry, a difference of pressure of 2 accelerates the fluid by 1.
TEST_P(FluidParts, EachOpenOneFlowsAlikeAtItsOwnLevel) {
  CaseSpec spec = steady_parts(false);
  spec.time = {1, 1, 1};
  spec.coupling.tolerance = 1e-4;
  for (const auto& [suffix, level] : {std::pair<std::string, double>{"", 0}, {"b", 1e7}}) {
    spec.boundaries.insert(
        spec.boundaries.end(),
        {boundary_on("x0" + suffix, "pressure", {Value(level + 2)}),
         boundary_on("x1" + suffix, "pressure", {Value(level)}),
         boundary_on("y0" + suffix, "symmetry"), boundary_on("y1" + suffix, "symmetry")});
    spec.probes.push_back(flow_through("x1" + suffix));
  }
  EXPECT_THAT(last_probes(spec, bare_channel), Pointwise(DoubleNear(1e-3), {1, 1}));
}

INSTANTIATE_TEST_SUITE_P(Preconditioner, FluidParts,
                         ::testing::Values(Preconditioning::automatic,
                                           Preconditioning::matrix_free));

TEST(SealedParts, CannotBalanceEachOther) {
  CaseSpec spec = steady_parts(false);
  add_sealed_flow(spec, "", 1, 2);
  add_sealed_flow(spec, "b", 2, 1);
  EXPECT_THAT(
      [&] {
        Problem(spec, beside(bare_channel, bare_channel, {{0, 3, 0}}));
      },
      ThrowsMessage<Error>(HasSubstr("part from (0, 0) to (2, 1) has rigid walls")));
}

TEST(SealedParts, LetNoFlowOutThroughACorner) {
  Mesh mesh = beside(bare_channel, bare_channel, {{2, 1, 0}});
  const int corner = length(bare_channel.points);
  for (std::vector<int>* points : {&mesh.cells, &mesh.facets}) {
    std::replace(points->begin(), points->end(), corner, corner - 1);
  }
  CaseSpec spec = steady_parts(false);
  add_sealed_flow(spec, "", 1, 0);
  spec.boundaries.push_back(
      boundary_where("y > 1 - 1e-9 && x > 2 || y > 1 + 1e-9", "pressure", {Value(0)}));
  EXPECT_THAT([&] { Problem(spec, mesh); },
              ThrowsMessage<Error>(HasSubstr("(0, 0) to (2, 1) has rigid walls")));
}

TEST(Seams, AreJoinedInBothRegionsAndAcrossTheInterface) {
  const Mesh mesh = beside(walled_channel, walled_channel, {{2 + 1e-7, 0, 0}});
  const Domain domain(mesh, Groups{{"fluid"}, ""}, Groups{{"solid"}, ""});
  EXPECT_EQ(domain.regions.fluid.node_count(), 17 * 5);
  EXPECT_EQ(domain.regions.fluid.faces.size(), 2 * (8 + 2));
  EXPECT_EQ(domain.regions.solid.node_count(), 17 * 3);
  EXPECT_EQ(domain.interface.node_count, 17);
  EXPECT_EQ(domain.notes.size(), 2);
}

TEST(Seams, AreJoinedBetweenTetrahedra) {
  const Mesh box = unstructured_box(3, 0.5);
  Mesh mirrored = box;
  for (Point& point : mirrored.points) point[0] = -point[0];
  const Domain domain(beside(box, mirrored, {}), Groups{{"fluid"}, ""}, {});
  const Region& fluid = domain.regions.fluid;
  double area = 0;
  for (const Region::Face& face : fluid.faces) area += fluid.area(face);
  EXPECT_NEAR(area, 2 * (2 * 1 + 2 * 0.5 + 1 * 0.5), 1e-12);
  EXPECT_EQ(ConnectedParts(fluid, Link::face).count(), 1);
}

TEST(Seams, LetTheFlowThroughUnlessTheyAreABaffle) {
  const Mesh mesh = beside(bare_channel, bare_channel, {{0, 1, 0}});
  CaseSpec spec = steady_parts(false);
  spec.boundaries = {boundary_where("x < 1e-9", "flow_rate", {Value(2)}),
                     boundary_where("x > 2 - 1e-9", "flow_rate", {Value(-2)}),
                     boundary_on("y0", "no_slip"), boundary_on("y1b", "no_slip")};
  spec.probes = {probe_at("u", ProbeField::velocity, {1, 0.5})};
  // One parabola of height 2 and flux 2, or two of height 1 and flux 1.
  EXPECT_NEAR(run_to_end(spec, mesh)->probes()[0], 1.125, 1e-7);
  spec.boundaries.push_back(boundary_on("y1", "no_slip"));
  spec.boundaries.push_back(boundary_on("y0b", "no_slip"));
  const auto run = run_to_end(spec, mesh);
  EXPECT_NEAR(run->probes()[0], 1.5, 1e-7);
  EXPECT_THAT(run->notes(), Contains(HasSubstr("stay apart as a slit")));
}

TEST(Seams, ThatDoNotMatchAreRefused) {
  const auto expect_refusal = [](const Mesh& other, const Point& shift, const char* message) {
    EXPECT_THAT(
        [&] {
          Domain(beside(bare_channel, other, shift), {}, Groups{{"fluid"}, ""});
        },
        ThrowsMessage<Error>(HasSubstr(message)));
  };
  expect_refusal(without_wall(5), {{0, 1, 0}}, ", 1), but their faces do not match");
  expect_refusal(bare_channel, {{0.1, 0.9, 0}}, "faces do not match");
  expect_refusal(bare_channel, {}, "cells overlap");
  CaseSpec spec = steady_parts(false);
  spec.boundaries = {boundary_where("1", "no_slip")};
  EXPECT_THAT([&] { Problem(spec, beside(bare_channel, bare_channel, {})); },
              ThrowsMessage<Error>(HasSubstr("cells overlap")));
}

TEST(WallParts, ThatTouchNothingAreNamed) {
  Mesh layer = bare_channel;
  layer.groups[0].name = layer.groups[1].name = "solid";
  CaseSpec spec = channel_case();
  EXPECT_THAT(Problem(spec, beside(walled_channel, layer, {{0, 1.51, 0}})).notes,
              Contains(HasSubstr("part from (0, 1.51) to (2, 2.51) shares no face")));
  // A wall on each side of the fluid is no fault.
  spec.boundaries.erase(spec.boundaries.begin() + 2);
  EXPECT_THAT(Problem(spec, beside(walled_channel, layer, {{0, -1, 0}})).notes,
              ::testing::IsEmpty());
}

}  // namespace
}  // namespace thetafsi::test
