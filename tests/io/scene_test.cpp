#include <gmock/gmock.h>

#include <numeric>

#include "io/results/distribution.hpp"
#include "io/results/escaping.hpp"
#include "io/results/scene_markup.hpp"
#include "io/results/simplification.hpp"
#include "support/grid_surface.hpp"

namespace thetafsi::test {
namespace {

double area_of(const SceneSurface& surface) {
  const std::vector<double> areas = areas_at_points(surface);
  return std::accumulate(areas.begin(), areas.end(), 0.0);
}

TEST(Base64, GivesTheExamplesOfRfc4648) {
  EXPECT_EQ(to_base64(""), "");
  EXPECT_EQ(to_base64("foob"), "Zm9vYg==");
  EXPECT_EQ(to_base64("fooba"), "Zm9vYmE=");
  EXPECT_EQ(to_base64("foobar"), "Zm9vYmFy");
  EXPECT_EQ(to_base64("\x14\xfb\x9c\x03\xd9\x7e"), "FPucA9l+");
}

TEST(Distribution, CountsAreaAndNotPoints) {
  // Half of the points lie at x < 1/8, but x is still uniform by area.
  SceneSurface plate = grid_surface("", 200, [](double u, double v) {
    return Point{{u * u * u, v, 0}};
  });
  add_scene_field(plate, "", "", [](const Point& at) { return at[0]; });
  plate.fields[0].values[1] = std::nan("");
  const Distribution spread(plate.fields[0].values, areas_at_points(plate));
  for (const double share : {0.0, 0.1, 0.5, 1.0}) EXPECT_NEAR(spread.quantile(share), share, 0.005);
}

TEST(Simplification, KeepsShapeAndValuesAndBothSidesOfAThinWall) {
  SceneSurface wall = sphere_surface("", 150, {}, 1);
  const SceneSurface inner = sphere_surface("", 150, {}, -0.995);
  const int offset = static_cast<int>(wall.points.size());
  wall.points.insert(wall.points.end(), inner.points.begin(), inner.points.end());
  for (const auto& [a, b, c] : inner.triangles) {
    wall.triangles.push_back({a + offset, b + offset, c + offset});
  }
  add_scene_field(wall, "", "", [](const Point& at) { return at[2]; });

  const SceneSurface coarse = simplified(compacted(wall), 0.2);
  EXPECT_LE(coarse.triangles.size(), 0.2 * wall.triangles.size());
  EXPECT_GE(coarse.triangles.size(), 0.1 * wall.triangles.size());
  EXPECT_NEAR(area_of(coarse) / (4 * pi * (1 + 0.995 * 0.995)), 1, 0.02);
  for (std::size_t k = 0; k < coarse.points.size(); ++k) {
    const double radius = norm(coarse.points[k]);
    ASSERT_NEAR(radius, radius > 0.997 ? 1 : 0.995, 0.0015);
    ASSERT_NEAR(coarse.fields[0].values[k], coarse.points[k][2], 1e-12);
  }
}

TEST(SceneMarkup, StaysSmallForAMillionTrianglesAndSaysSo) {
  Scene scene{{sphere_surface("large", 708, {}, 1), sphere_surface("small", 20, {}, 2)}, {}};
  add_scene_field(scene.surfaces[0], "z", "", [](const Point& at) { return at[2]; });
  const std::string markup = to_html(scene);
  EXPECT_LT(markup.size(), 4'200'000U);
  EXPECT_NE(markup.find("triangles in place of 1002528"), std::string::npos);
  EXPECT_EQ(markup.find("“small”"), std::string::npos);
  // A sphere's area is uniform in z, so its 2nd percentile is -0.96.
  const std::string key = "data-range=\"";
  EXPECT_NEAR(std::stod(markup.substr(markup.find(key) + key.size(), 20)), -0.96, 0.002);
}

TEST(SceneMarkup, LeavesOutTrianglesAtNoFinitePlace) {
  SceneSurface plate = grid_surface("", 2, [](double u, double v) { return Point{{u, v, 0}}; });
  plate.points[0][2] = std::nan("");
  EXPECT_DOUBLE_EQ(area_of(compacted(plate)), 0.75);
  EXPECT_THAT(to_html({{plate}, {}}), ::testing::HasSubstr(R"(data-flat="true")"));
}

}  // namespace
}  // namespace thetafsi::test
