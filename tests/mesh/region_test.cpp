#include <gmock/gmock.h>

#include "mesh/domain.hpp"
#include "mesh/locator.hpp"
#include "support/table.hpp"
#include "thetafsi/error.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Domain domain_of(const Mesh& mesh) {
  return {mesh, Groups{{"fluid"}, "fluid.region"}, Groups{{"solid"}, "solid.region"}};
}

TEST(Quadrature, IntegratesMonomialsExactly) {
  for (const int dim : {1, 2, 3}) {
    for (int degree = 0; degree <= 9; ++degree) {
      for (int a = 0; a <= degree; ++a) {
        double sum = 0;
        for (const auto& [at, weight] : quadrature(dim, degree)) {
          sum += weight * std::pow(at[0], a) * std::pow(at[dim], degree - a);
        }
        const double exact = std::tgamma(a + 1) * std::tgamma(degree - a + 1) *
                             std::tgamma(dim + 1) / std::tgamma(degree + dim + 1);
        EXPECT_NEAR(sum / exact, 1, 1e-12);
      }
    }
  }
}

TEST(Region, FacesPointOutwardsAndCloseTheVolume) {
  for (const int dim : {2, 3}) {
    const Region region = domain_of(unstructured_box(dim, 0.3)).regions.fluid;
    double flux = 0;
    for (const Region::Face& face : region.faces) {
      flux += dot(region.centre(face), region.area_vector(face));
    }
    EXPECT_NEAR(region.volume(), 0.5, 1e-13);
    EXPECT_NEAR(flux, dim * 0.5, 1e-13);
  }
}

TEST(Domain, FindsTheInterfaceFromTheCells) {
  for (const int dim : {2, 3}) {
    const Domain domain = domain_of(unstructured_box(dim, 0.3));
    double area = 0;
    for (const double part : domain.interface.face_areas) area += part;
    EXPECT_NEAR(area, 1, 1e-13);
    const auto points = domain.regions.fluid.points_of(domain.interface_nodes.fluid);
    EXPECT_TRUE(points == domain.regions.solid.points_of(domain.interface_nodes.solid));
    for (const Point& point : points) EXPECT_NEAR(point[dim - 1], 0, 1e-13);
  }
}

TEST(Domain, RefusesCellsThatAreNoMesh) {
  const Mesh good = structured_box({1, 2, 0.5, 1, 0.5, 1});
  const auto expect_refusal = [](const Mesh& mesh, const char* message) {
    EXPECT_THAT([&] { domain_of(mesh); }, ThrowsMessage<Error>(HasSubstr(message)));
  };
  Mesh flat = good;
  flat.points[0] = flat.points[1];
  expect_refusal(flat, "1 cell(s) have no volume, the first at (0.5, 0.166667)");

  Mesh doubled = good;
  doubled.groups[0].elements.push_back(length(doubled.cells) / 3);
  doubled.cells.insert(doubled.cells.end(), good.cells.begin(), good.cells.begin() + 3);
  expect_refusal(doubled, "cells overlap");

  Mesh tangled = good;
  tangled.points[1][0] = 1.2;
  expect_refusal(tangled, "fluid.region: cells overlap");
  Mesh folded = good;
  for (int k = 6; k < 9; ++k) folded.points[k][1] = 0.25;
  expect_refusal(folded, "solid.region: cells overlap");

  Mesh apart = good;
  apart.points.insert(apart.points.end(), good.points.begin(), good.points.end());
  for (int k = length(good.cells) / 2; k < length(good.cells); ++k) {
    apart.cells[k] += length(good.points);
  }
  EXPECT_EQ(domain_of(apart).interface.face_count(), 2);
  apart.points[good.points.size() + 4][0] += 0.1;
  expect_refusal(apart, "does not match: 2 fluid face(s) touch the solid");
  for (std::size_t k = good.points.size(); k < apart.points.size(); ++k) apart.points[k][1] += 1;
  expect_refusal(apart, "shares no face with the fluid");

  Mesh creased = good;
  creased.bend_edge(0, 1, {{0.25, 0.4, 0}});
  expect_refusal(creased, "1 curved cell(s) fold over");
}

TEST(Locator, FindsPointsInsideAndOnTheBoundaryOnly) {
  const Region region = domain_of(unstructured_box(3, 0.2)).regions.solid;
  const Locator locator(region);
  std::vector<Point> points = region.points;
  const std::vector<double> random = random_values(300, 1);
  for (std::size_t k = 0; k < random.size(); k += 3) {
    points.push_back({{0.5 + random[k] / 2, 0.5 + random[k + 1] / 2, 0.25 + random[k + 2] / 4}});
  }
  for (const Point& point : points) {
    const auto location = locator.find(point);
    ASSERT_TRUE(location);
    EXPECT_LT(norm(point_at(region.corners(location->cell), location->coordinates) - point), 1e-13);
    EXPECT_THAT(location->coordinates, ::testing::Each(::testing::Gt(-1e-12)));
  }
  EXPECT_FALSE(locator.find({{0.5, 0.5, -1e-3}}));
}

}  // namespace
}  // namespace thetafsi::test
