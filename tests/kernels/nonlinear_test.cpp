// The flow's cell loop against the linear one, closed forms, and its own differences.

#include <gtest/gtest.h>

#include <numeric>

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "support/box_of_cells.hpp"
#include "support/reference.hpp"

namespace thetafsi::test {
namespace {

class NonlinearOperators : public ::testing::TestWithParam<int>, public BoxOfCells {
 public:
  NonlinearOperators() : BoxOfCells(GetParam()) {}

  FlowCells flow{batches};
};

TEST_P(NonlinearOperators, FlowWithoutConvectionIsTheReferenceStokesMatrix) {
  const Values x = random_values(flow_size, 1);
  const Values y = result_of(
      [&](auto in, auto out) {
        flow.evaluate({30, 0.04}, {straight, {}, {}}, in, out);
      },
      x);
  EXPECT_LT(difference(ReferenceMatrix(region, {30, 0.04}, true) * x, y), 1e-12);
}

TEST_P(NonlinearOperators, MomentumIsTheFlowOfMassAloneOnBentCells) {
  Values x = random_values(vector_size, 1);
  x.resize(flow_size);
  const Values expected = result_of(
      [&](auto in, auto out) {
        flow.evaluate(FlowTerms::of_mass(30), {bent, {}, {}}, in, out);
      },
      x);
  const Values found =
      result_of([&](auto in, auto out) { flow.momentum(30, bent, in.first(vector_size), out); }, x);
  EXPECT_LT(difference(expected, found), 1e-12);
}

// For u = A x on a mesh that moves with w, the terms are rho (A (A x - w) + tr(A) A x / 2).
TEST_P(NonlinearOperators, ConvectionOfALinearFieldIsItsClosedForm) {
  const Eigen::Vector3d w(0.3, -0.7, 0.2);
  const Array<double> mesh_velocity("w",
                                    sampled([&](auto) { return Eigen::Vector3d(w); }, vector_size));
  const Values u = sampled([&](auto x) -> Eigen::Vector3d { return matrix * x; }, flow_size);
  const Values force = sampled(
      [&](auto x) -> Eigen::Vector3d {
        return matrix * (matrix * x - w) + matrix.trace() / 2 * matrix * x;
      },
      vector_size);
  Values y = result_of(
      [&](auto in, auto out) {
        flow.evaluate({0, 0, 1.3, true}, {straight, mesh_velocity, {}}, in, out);
      },
      u);
  y.resize(vector_size);
  EXPECT_LT(difference(ReferenceMatrix(region, {1.3}, false) * force, y), 1e-12);
}

TEST_P(NonlinearOperators, ConvectionMakesNoEnergyBetweenWalls) {
  Values u = random_values(vector_size, 2);
  for (const Region::Face& face : region.faces) {
    for (int n = 0; n < region.face_node_count(); ++n)
      std::fill_n(&u[long{dim} * face.nodes[n]], dim, 0.0);
  }
  u.resize(flow_size);
  const Values y = result_of(
      [&](auto in, auto out) {
        flow.evaluate({0, 0, 1, true}, {straight, {}, {}}, in, out);
      },
      u);
  const double size =
      std::sqrt(std::inner_product(y.begin(), y.begin() + vector_size, y.begin(), 0.0));
  EXPECT_LT(std::abs(std::inner_product(u.begin(), u.end(), y.begin(), 0.0)), 1e-12 * size);
}

TEST_P(NonlinearOperators, UpwindingVanishesForPoiseuilleFlowAndForSlowFlow) {
  const auto upwinding = [&](double viscosity, double pressure_slope) {
    Values x =
        sampled([](auto at) { return Eigen::Vector3d(1 - at[1] * at[1], 0, 0); }, vector_size);
    for (const int node : region.node_of_vertex)
      x.push_back(pressure_slope * region.points[node][0]);
    const auto residual = [&](double rate) {
      return result_of(
          [&](auto in, auto out) {
            flow.evaluate({0, viscosity, 1, true, rate}, {straight, {}, {}}, in, out);
          },
          x);
    };
    return difference(residual(0), residual(1));
  };
  EXPECT_LT(upwinding(1e-4, -2e-4), 1e-10);
  EXPECT_GT(upwinding(1e-4, 1), 1e-3);
  EXPECT_EQ(upwinding(1, 1), 0);
}

TEST_P(NonlinearOperators, FlowDerivativeMatchesDifferences) {
  const Array<double> w("w", random_values(vector_size, 5));
  const Array<double> source("g", random_values(vector_size, 6));
  for (const FlowTerms& terms :
       {FlowTerms{3, 2e-3, 1.3, true, 5}, FlowTerms{3, 2e-3, 1.3, false, 0}}) {
    EXPECT_LT(derivative_error(
                  [&](auto x, auto y) {
                    flow.linearize(terms, {bent, w, source}, x, y);
                  },
                  [&](auto v, auto y) { flow.apply_jacobian(terms, v, y); },
                  random_values(flow_size, 7), 1e-8),
              1e-5);
  }
}

// A uniform rate of strain has one viscosity, and so is a Newtonian flow's.
TEST_P(NonlinearOperators, ThinningFollowsCarreauYasudaAndHasItsDerivative) {
  const FlowTerms terms{3, 0.2, 1.3, true, 0, {5, 1.7, 0.3, 0.64}};
  FlowCells thinning(batches, terms.thinning);
  const auto linearize = [&](auto x, auto y) {
    thinning.linearize(terms, {straight, {}, {}}, x, y);
  };
  const double rate = (matrix + matrix.transpose()).norm() / std::sqrt(2.0);
  const double viscosity = 0.2 + 5 * std::pow(1 + std::pow(1.7 * rate, 0.64), -0.7 / 0.64);
  const Values u = sampled([&](auto x) -> Eigen::Vector3d { return matrix * x; }, flow_size);
  const Values newtonian = result_of(
      [&](auto x, auto y) {
        flow.evaluate({3, viscosity, 1.3, true}, {straight, {}, {}}, x, y);
      },
      u);
  EXPECT_LT(difference(newtonian, result_of(linearize, u)), 1e-12);
  EXPECT_NEAR(thinning.dissipation() / (viscosity * rate * rate * region.volume()), 1, 1e-12);

  const auto jacobian = [&](auto v, auto y) { thinning.apply_jacobian(terms, v, y); };
  EXPECT_LT(derivative_error(linearize, jacobian, random_values(flow_size, 7), 1e-8), 1e-5);
  EXPECT_LT(derivative_error(linearize, jacobian, Values(flow_size), 1e-14), 1e-5);
}

TEST_P(NonlinearOperators, EvaluatingTheFlowLeavesItsLinearizationAlone) {
  const FlowTerms terms{3, 2e-3, 1.3, true, 5};
  const Array<double> y("y", flow_size);
  const Array<float> v("v", random_values(flow_size, 1));
  const Array<float> change("change", flow_size);
  flow.linearize(terms, {bent, {}, {}}, Array<double>("x", random_values(flow_size, 2)), y);
  flow.apply_jacobian(terms, v, change);
  const auto before = std::pair(download(change), flow.dissipation());
  flow.evaluate(terms, {bent, {}, {}}, Array<double>("other", random_values(flow_size, 3)), y);
  flow.apply_jacobian(terms, v, change);
  EXPECT_EQ(std::pair(download(change), flow.dissipation()), before);
}

TEST_P(NonlinearOperators, MovedFacesKeepTheDivergenceTheorem) {
  std::vector<int> all(region.faces.size());
  std::iota(all.begin(), all.end(), 0);
  const MovingFaces faces(face_table_of(region, all));
  faces.move(bent);
  EXPECT_NEAR(faces.flux(bent), dim * region.volume(), 1e-12);

  faces.move(straight);
  Values x;
  for (const int node : region.node_of_vertex) x.push_back(region.points[node][0]);
  const auto [sum, weight] = faces.mean(Array<double>("p", x));
  EXPECT_NEAR(sum / weight, 0.5, 1e-12);
  EXPECT_NEAR(total(faces.sizes()) / dim, dim == 2 ? 3 : 4, 1e-12);
}

TEST_P(NonlinearOperators, AFoldedCellIsFound) {
  const FoldFinder finder(batches);
  EXPECT_EQ(finder.find(bent), -1);
  Values positions = positions_of(region);
  const int node = region.nodes_of(region.cell_count() - 1)[dim + 1];
  std::fill_n(&positions[long{dim} * node], dim, 5.0);
  const int cell = finder.find(Array<double>("folded", positions));
  ASSERT_GE(cell, 0);
  EXPECT_EQ(std::count(region.nodes_of(cell), region.nodes_of(cell) + simplex::nodes(dim), node),
            1);
}

INSTANTIATE_TEST_SUITE_P(Dimension, NonlinearOperators, ::testing::Values(2, 3),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace thetafsi::test
