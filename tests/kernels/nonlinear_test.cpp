// The nonlinear cell loops against the linear ones, closed forms, and their own differences.

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <numeric>

#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "kernels/operators/elastic_cells.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "linalg/linear_system.hpp"
#include "mesh/cell_tables.hpp"
#include "support/reference.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

class NonlinearOperators : public ::testing::TestWithParam<int> {
 protected:
  using Values = std::vector<double>;
  using Function = std::function<void(Input<double>, Span<double>)>;

  template <class Field>
  [[nodiscard]] Values sampled(const Field& field, int size) const {
    Values values;
    for (const Point& point : region.points) {
      const Eigen::Vector3d value = field(Eigen::Vector3d(point.data()));
      values.insert(values.end(), value.data(), value.data() + dim);
    }
    values.resize(size);
    return values;
  }

  static Values result_of(const Function& function, const Values& x) {
    const Array<double> y("y", x.size());
    function(Array<double>("x", x), y);
    return download(y);
  }

  /// The difference between a derivative at x and central differences, in a random direction.
  static double derivative_error(const Function& function, const LinearMap& derivative,
                                 const Values& x, double step) {
    const Values direction = random_values(length(x), 9);
    Values slope(x.size());
    for (const double sign : {-1, 1}) {
      Values shifted = x;
      for (int k = 0; k < length(x); ++k) shifted[k] += sign * step * direction[k];
      const Values y = result_of(function, shifted);
      for (int k = 0; k < length(x); ++k) slope[k] += sign * y[k] / (2 * step);
    }
    result_of(function, x);
    const Array<float> y("y", x.size());
    derivative(Array<float>("v", direction), y);
    const std::vector<float> found = download(y);
    return difference(slope, {found.begin(), found.end()});
  }

  const int dim = GetParam();
  const Mesh mesh = unstructured_box(dim, dim == 2 ? 0.08 : 0.25);
  const Region region{mesh, cells_of(mesh, Side::fluid, {{"fluid"}, ""}), ""};
  const int vector_size = region.vector_size();
  const int flow_size = vector_size + region.vertex_count();
  const CellBatches batches{table_of(region)};
  const Array<double> straight{"straight", positions_of(region)};
  /// A map that bends the cells and keeps their volume.
  const Array<double> bent{"bent", sampled(
                                       [](Eigen::Vector3d x) -> Eigen::Vector3d {
                                         x[0] += x[1] * x[1];
                                         return x;
                                       },
                                       vector_size)};
  const FlowCells flow{batches};
  const ElasticCells wall{batches, straight};
  const Form moduli{0, 1.5, 4};
  /// With zeros beyond the dimension.
  const Eigen::Matrix3d matrix = [this] {
    Eigen::Matrix3d entries = Eigen::Matrix3d::Zero();
    entries.topLeftCorner(dim, dim) = Eigen::MatrixXd::Map(random_values(9, 4).data(), dim, dim);
    return entries;
  }();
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
                    flow.evaluate(terms, {bent, w, source}, x, y);
                  },
                  [&](auto v, auto y) { flow.differentiate(terms, v, y); },
                  random_values(flow_size, 7), 1e-8),
              1e-5);
  }
}

TEST_P(NonlinearOperators, SmallStrainsFollowTheLinearLaw) {
  Values eta = random_values(vector_size, 3);
  for (double& value : eta) value *= 1e-12;
  const Form form{2, moduli.shear, moduli.lame_lambda};
  EXPECT_LT(difference(ReferenceMatrix(region, form, false) * eta,
                       result_of([&](auto x, auto y) { wall.evaluate(form, x, x, y); }, eta)),
            1e-9);
}

TEST_P(NonlinearOperators, ATurnedStretchHasTheEnergyOfTheStretch) {
  const Eigen::Matrix3d turn(
      Eigen::AngleAxisd(2, Eigen::Vector3d(dim - 2, dim - 2, 1).normalized()));
  const Eigen::Matrix3d stretch = Eigen::Matrix3d::Identity() + 0.3 * matrix;
  const Eigen::Matrix3d strain = (stretch.transpose() * stretch - Eigen::Matrix3d::Identity()) / 2;
  result_of(
      [&](auto x, auto y) { wall.evaluate(moduli, {}, x, y); },
      sampled([&](auto x) -> Eigen::Vector3d { return turn * stretch * x - x; }, vector_size));
  const double density =
      moduli.shear * strain.squaredNorm() + moduli.lame_lambda / 2 * std::pow(strain.trace(), 2);
  EXPECT_NEAR(wall.energy() / (density * region.volume()), 1, 1e-11);
}

TEST_P(NonlinearOperators, WallForcesAreTheSlopeOfItsEnergyAndHaveTheirDerivative) {
  const ElasticCells curved(batches, bent);
  Values eta = random_values(vector_size, 3);
  for (double& value : eta) value *= 0.02;
  const Function forces = [&](auto x, auto y) { curved.evaluate(moduli, {}, x, y); };
  const auto energy = [&](double factor) {
    Values scaled = eta;
    for (double& value : scaled) value *= factor;
    result_of(forces, scaled);
    return curved.energy();
  };
  const Values y = result_of(forces, eta);
  EXPECT_NEAR((energy(1 + 1e-5) - energy(1 - 1e-5)) / 2e-5 /
                  std::inner_product(y.begin(), y.end(), eta.begin(), 0.0),
              1, 1e-8);

  const Form form{700, moduli.shear, moduli.lame_lambda};
  EXPECT_LT(
      derivative_error([&](auto x, auto out) { curved.evaluate(form, x, x, out); },
                       [&](auto v, auto out) { curved.differentiate(form, 1, v, out); }, eta, 1e-7),
      1e-5);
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
  EXPECT_NEAR(faces.mean(Array<double>("p", x)), 0.5, 1e-12);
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
