// Marching-cubes surfaces with every defect, against the tubes that they were made from.

#include "vessel/modelled.hpp"

namespace thetafsi::test {
namespace {

/// `slack` is how far the marching cubes may lie from the tubes.
void expect_the_fork(const Scan& scan, const VesselModel& model, double slack) {
  ASSERT_EQ(model.openings.size(), scan.tubes.size()) << ::testing::PrintToString(model.notes);
  for (int k = 0; k < length(scan.tubes); ++k) {
    const Tube& tube = scan.tubes[k];
    const NamedEnd& opening = model.openings[k];
    EXPECT_EQ(opening.name, k == 0 ? "inlet" : "outlet_" + std::to_string(k));
    EXPECT_NEAR(opening.diameter() / 2, tube.radius, 0.02 * tube.radius + slack) << opening.name;
    EXPECT_LT(norm(opening.centre - tube.end), 1.3 * tube.radius) << opening.name;
  }
  std::vector<double> misses;
  for (const auto& [edge, bend] : model.lumen.bends)
    misses.push_back(std::abs(
        scan.distance(0.5 * (model.lumen.points[edge[0]] + model.lumen.points[edge[1]]) + bend)));
  EXPECT_LT(median_of(misses), 0.02 + slack);
  // Smoothing fills the groove between the branches.
  EXPECT_LT(*std::max_element(misses.begin(), misses.end()), 0.6);

  const std::vector<double> areas = point_areas(model.lumen);
  double area = 0;
  double thin = 0;
  for (int k = 0; k < length(areas); ++k) {
    area += areas[k];
    thin += model.kept_thicknesses[k] < 0.5 ? areas[k] : 0;
  }
  EXPECT_LT(thin, 0.01 * area);
  EXPECT_GT(volume_of(model.mesh, model.mesh.wall.at(0)), 0);
  EXPECT_GT(volume_of(model.mesh, model.mesh.blood), 0);
}

class ScannedFork : public ::testing::TestWithParam<std::tuple<Ends, bool>> {};

TEST_P(ScannedFork, IsMeshedWithAllDefectsAtOnce) {
  const auto [ends, mask] = GetParam();
  for (int variation = 0; variation < 3; ++variation) {
    const unsigned seed = 100 * variation + 10 * static_cast<unsigned>(ends) + (mask ? 1 : 0);
    SCOPED_TRACE(seed);
    Scan scan = Scan::fork(seed);
    const double voxel = variation % 2 == 0 ? 0.5 : 0.35;
    Surface surface = scan.surface(voxel, ends, mask);
    scan.punch_pinholes(surface, 8);
    scan.add_fins_and_repeats(surface, 3);
    scan.add_islands(surface, 3);
    scan.flip_triangles(surface);
    scan.loosen(surface, variation % 2 == 0 ? 0 : 1e-5);
    VesselModel model;
    EXPECT_NO_THROW(model = modelled(surface));
    expect_the_fork(scan, model, mask ? voxel / 6 : voxel * voxel / (8 * scan.tubes.back().radius));
    for (const char* note :
         {"pinhole", "stray piece", "faced inwards", "listed twice", "more than two"})
      EXPECT_THAT(model.notes, has_note(note));
    EXPECT_EQ(::testing::Value(model.notes, has_note("steps of the voxels")), mask);
  }
}

INSTANTIATE_TEST_SUITE_P(Vessel, ScannedFork,
                         ::testing::Combine(::testing::Values(Ends::open, Ends::ragged,
                                                              Ends::capped, Ends::round),
                                            ::testing::Bool()));

TEST(VesselDefects, AMillionTrianglesAreMeshed) {
  Scan scan = Scan::fork(7);
  const Surface surface = scan.surface(0.041, Ends::capped);
  ASSERT_GT(length(surface.triangles), 1'000'000);
  expect_the_fork(scan, modelled(surface), 0);
}

TEST(VesselDefects, TheTunnelsAndSpikesOfANoisyMaskAreMended) {
  for (const unsigned seed : {1, 2, 3}) {
    SCOPED_TRACE(seed);
    Scan scan = Scan::fork(seed);
    scan.noise = 0.4;
    const VesselModel model = modelled(scan.surface(0.4, Ends::round, /*mask=*/true));
    EXPECT_THAT(model.notes, has_note("tunnel"));
    expect_the_fork(scan, model, 0.1);
  }
}

TEST(VesselDefects, AnEndAtAnEdgeOfTheImageIsOneOpening) {
  const Surface surface =
      marching_cubes({{{-12, -5, -12}}, {{12, 5, 12}}}, 0.4, [](const Point& point) {
        const double tube = norm(across(point, unit({{1, 0, 1}}))) - 3;
        return std::copysign(
            0.5, std::max({tube, std::abs(point[0]) - 10.1, std::abs(point[2]) - 10.1}));
      });
  const VesselModel model = modelled(surface);
  ASSERT_EQ(model.openings.size(), 2U);
  for (const NamedEnd& opening : model.openings) EXPECT_NEAR(opening.diameter(), 6, 0.2);
}

TEST(VesselDefects, ABranchOfTwoVoxelsHasNoCapAtItsRoot) {
  const Surface surface =
      marching_cubes({{{-12, -12, -14}}, {{22, 12, 14}}}, 0.6, [](const Point& point) {
        const double branch = point[0] > 0 ? norm(across(point, unit({{5, 0, 1}}))) - 1.2 : 1;
        return std::copysign(0.5, std::min(std::hypot(point[0], point[1]) - 10, branch));
      });
  const VesselModel model = modelled(surface);
  ASSERT_EQ(model.openings.size(), 3U);
  EXPECT_GT(model.openings[2].centre[0], 19);
}

TEST(VesselDefects, ASacStaysClosed) {
  const Tube sac{{{5.2, 0, 0}}, {{5.2, 0, 0.01}}, 3.5};
  Scan scan({{{}, {{0, 0, -14}}, 2.5}, {{}, {{0, 0, 14}}, 2}, sac}, 3);
  const VesselModel model = modelled(scan.surface(0.4, Ends::round));
  ASSERT_EQ(model.openings.size(), 2U);
  for (int k = 0; k < 2; ++k) EXPECT_LT(norm(model.openings[k].centre - scan.tubes[k].end), 2);
}

TEST(VesselDefects, BranchesThatNearlyTouchGetAThinnerWallAndANote) {
  // A hairpin, whose legs are 0.5 apart, with walls of 0.4 each.
  const auto at = [](double x, double z) { return Point{{x, 0, z}}; };
  Scan scan({{at(-2.25, 0), at(-2.25, 12), 2},
             {at(2.25, 0), at(2.25, 12), 2},
             {at(-2.25, 0), at(2.25, 0), 2}},
            5);
  const VesselModel model = modelled(scan.surface(0.2, Ends::round));
  EXPECT_THAT(model.notes, has_note("thinned the wall"));
  for (const Triangle& face : model.mesh.tissue) {
    for (const int point : face) ASSERT_GT(scan.distance(model.mesh.points[point]), 0);
  }
}

/// Returns the place.
Point expect_defect(const Surface& surface, const std::string& problem,
                    const VesselOptions& options = {}) {
  try {
    modelled(surface, options);
  } catch (const SurfaceDefect& defect) {
    EXPECT_THAT(defect.what(), ::testing::HasSubstr(problem));
    return defect.place;
  }
  ADD_FAILURE() << "no defect: " << problem;
  return {};
}

TEST(VesselDefects, WhatCannotBeMendedIsRefusedWithItsPlace) {
  Scan scan = Scan::pipe(1, 2, 20);
  const Surface pipe = scan.surface(0.4, Ends::open);
  const Point middle = scan.tubes[0].start;

  Surface torn = pipe;
  const Point tear = middle + 2 * unit(across({{1, 1, 1}}, unit(scan.tubes[0].end - middle)));
  std::vector<bool> is_kept(pipe.triangles.size());
  for (int t = 0; t < length(is_kept); ++t) is_kept[t] = norm(pipe.centre(t) - tear) > 1.6;
  torn.keep(is_kept);
  EXPECT_LT(norm(expect_defect(torn, "has a hole") - tear), 0.6);

  Surface twins = pipe;
  const Point shift{{50, 0, 0}};
  for (const Point& point : pipe.points) twins.add(point + shift);
  for (const auto& [a, b, c] : pipe.triangles)
    twins.triangles.push_back(
        {a + length(pipe.points), b + length(pipe.points), c + length(pipe.points)});
  expect_defect(twins, "a second piece");

  expect_defect(Scan({{{}, {{0, 0, 0.01}}, 4}}, 2).surface(0.5, Ends::round), "no end of a tube");
  expect_defect({{{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}}, {{0, 1, 2}}}, "no end of a tube");
  expect_defect({{{{0, 0, 0}}, {{0, 0, 0}}, {{0, 1, 0}}}, {{0, 1, 2}}}, "make no surface");
}

TEST(VesselDefects, ExtensionsThatCollideAreRefused) {
  const auto at = [](double x, double z) { return Point{{x, 0, z}}; };
  Scan scan(
      {{at(-10, 0), at(-4.5, 12), 2}, {at(10, 0), at(4.5, 12), 2}, {at(-10, 0), at(10, 0), 2}}, 5);
  VesselOptions options;
  options.extend = 4;
  expect_defect(scan.surface(0.5, Ends::round), "passes through itself", options);
}

}  // namespace
}  // namespace thetafsi::test
