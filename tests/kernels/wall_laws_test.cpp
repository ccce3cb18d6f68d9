// What must hold for every law of the wall. A law that is added gets these tests by itself.

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <numeric>

#include "kernels/operators/elastic_cells.hpp"
#include "post/von_mises.hpp"
#include "support/box_of_cells.hpp"
#include "support/reference.hpp"

namespace thetafsi::test {
namespace {

Tensor tensor_of(const Eigen::Matrix3d& matrix) {
  Tensor tensor{};
  for (int k = 0; k < 9; ++k) tensor[k / 3][k % 3] = matrix(k / 3, k % 3);
  return tensor;
}

class WallOperators : public ::testing::TestWithParam<std::tuple<int, int>>, public BoxOfCells {
 public:
  WallOperators() : BoxOfCells(std::get<0>(GetParam())) {}

  /// The cells from `first` on, each `stride` after the last.
  [[nodiscard]] CellBlock block(const Material& of, int first = 0, int stride = 1) const {
    CellBlock result{{}, of};
    for (int cell = first; cell < region.cell_count(); cell += stride) result.cells.push_back(cell);
    return result;
  }

  [[nodiscard]] Values random_displacement(double size) const {
    Values eta = random_values(vector_size, 3);
    for (double& value : eta) value *= size;
    return eta;
  }

  [[nodiscard]] Values displacement_with(const Eigen::Matrix3d& gradient) const {
    return sampled([&](auto x) -> Eigen::Vector3d { return gradient * x; }, vector_size);
  }

  [[nodiscard]] double energy_of(const ElasticCells& cells, const Values& eta) const {
    return cells.elastic_forces(Array<double>("eta", eta), Array<double>("y", vector_size));
  }

  const Material material{std::get<1>(GetParam()), {1.5, 4}};
  const CellTable table = table_of(region);
  const ElasticCells wall{table, {block(material)}, straight};
};

TEST_P(WallOperators, SmallStrainsFollowTheLinearLaw) {
  const Values eta = random_displacement(1e-12);
  const auto [shear, lame_lambda] = material.small_strain_moduli();
  EXPECT_NEAR(shear, 1.5, 1e-14);
  EXPECT_NEAR(lame_lambda, 4, 1e-14);
  EXPECT_LT(
      difference(ReferenceMatrix(region, Form::of_mass(2) + Form::of_strain(1.5, 4), false) * eta,
                 result_of([&](auto x, auto y) { wall.evaluate(2, x, x, y); }, eta)),
      1e-9);
}

TEST_P(WallOperators, OnlyALinearLawFeelsARotation) {
  const Eigen::Matrix3d turn(
      Eigen::AngleAxisd(2, Eigen::Vector3d(dim - 2, dim - 2, 1).normalized()));
  const Eigen::Matrix3d one = Eigen::Matrix3d::Identity();
  const Values turned = displacement_with(turn * (one + 0.3 * matrix) - one);
  const double ratio =
      energy_of(wall, turned) / (material.energy(tensor_of(0.3 * matrix)) * region.volume());
  EXPECT_EQ(std::abs(ratio - 1) > 1e-11, material.is_linear()) << ratio;
}

TEST_P(WallOperators, ForcesAreTheSlopeOfTheEnergyAndHaveTheirJacobian) {
  ElasticCells curved(table, {block(material)}, bent);
  const Values eta = random_displacement(dim == 2 ? 0.002 : 0.004);
  const auto energy = [&](double factor) {
    Values scaled = eta;
    for (double& value : scaled) value *= factor;
    return energy_of(curved, scaled);
  };
  const Values y = result_of([&](auto x, auto out) { curved.evaluate(0, {}, x, out); }, eta);
  EXPECT_NEAR((energy(1 + 1e-5) - energy(1 - 1e-5)) / 2e-5 /
                  std::inner_product(y.begin(), y.end(), eta.begin(), 0.0),
              1, 1e-8);

  // Far from rest, and with another evaluation between the linearisation and its use.
  Values stretched = displacement_with(0.4 * matrix);
  for (int k = 0; k < vector_size; ++k) stretched[k] += eta[k];
  EXPECT_LT(derivative_error([&](auto x, auto out) { curved.linearize(700, x, x, out); },
                             [&](auto v, auto out) {
                               EXPECT_GT(energy(1), 0);
                               curved.apply_jacobian(700, 1, v, out);
                             },
                             stretched, 1e-7),
            1e-5);
}

// The work of the true stress on a small further strain is the change of the energy.
TEST_P(WallOperators, CauchyStressDoesTheWorkOfTheEnergy) {
  const Eigen::Matrix3d h = 0.3 * matrix;
  const Eigen::Matrix3d f = Eigen::Matrix3d::Identity() + (material.is_linear() ? 0 : 1) * h;
  const Tensor stress = material.cauchy_stress(tensor_of(h));
  for (int k = 0; k < 9; ++k) {
    Eigen::Matrix3d strain = Eigen::Matrix3d::Zero();
    strain(k / 3, k % 3) = 1e-5;
    const double work =
        material.energy(tensor_of(h + strain * f)) - material.energy(tensor_of(h - strain * f));
    EXPECT_NEAR(stress[k / 3][k % 3], work / (2e-5 * f.determinant()), 1e-8);
  }
}

// Every other cell is linear. A uniform strain has each material's own energy density.
TEST_P(WallOperators, EachBlockHasItsOwnLaw) {
  const std::vector<CellBlock> blocks{block(material, 0, 2), block({0, {7, 2}}, 1, 2)};
  ElasticCells mixed(table, blocks, straight);
  double energy = 0;
  for (const auto& [cells, own] : blocks) {
    for (const int cell : cells)
      energy += region.geometry(cell).volume * own.energy(tensor_of(0.3 * matrix));
  }
  const Values eta = displacement_with(0.3 * matrix);
  EXPECT_NEAR(energy_of(mixed, eta) / energy, 1, 1e-11);
  EXPECT_LT(
      derivative_error([&](auto x, auto out) { mixed.linearize(700, x, x, out); },
                       [&](auto v, auto out) { mixed.apply_jacobian(700, 1, v, out); }, eta, 1e-7),
      1e-5);

  const std::vector<CellBlock> halves{block(material, 0, 2), block(material, 1, 2)};
  const ElasticCells split(table, halves, straight);
  EXPECT_LT(difference(result_of([&](auto x, auto y) { wall.evaluate(2, x, x, y); }, eta),
                       result_of([&](auto x, auto y) { split.evaluate(2, x, x, y); }, eta)),
            1e-12);
  EXPECT_LT(difference(von_mises(region, {block(material)}, eta), von_mises(region, halves, eta)),
            1e-12);
}

INSTANTIATE_TEST_SUITE_P(DimensionAndLaw, WallOperators,
                         ::testing::Combine(::testing::Values(2, 3),
                                            ::testing::Range(0, length(wall_law_names()))),
                         [](const auto& instance) {
                           std::string law = wall_law_names()[std::get<1>(instance.param)];
                           std::replace(law.begin(), law.end(), '-', '_');
                           return std::to_string(std::get<0>(instance.param)) + "_" + law;
                         });

const Eigen::Matrix3d some_gradient = 0.3 * Eigen::Matrix3d::Map(random_values(9, 4).data());

TEST(WallLaws, StVenantKirchhoffIsQuadraticInGreensStrain) {
  const Eigen::Matrix3d f = Eigen::Matrix3d::Identity() + some_gradient;
  const Eigen::Matrix3d strain = (f.transpose() * f - Eigen::Matrix3d::Identity()) / 2;
  const Material material{wall_law("st-venant-kirchhoff"), {1.5, 4}};
  EXPECT_NEAR(material.energy(tensor_of(some_gradient)),
              1.5 * strain.squaredNorm() + 2 * std::pow(strain.trace(), 2), 1e-13);
}

TEST(WallLaws, NeoHookeanHasItsEnergy) {
  const Eigen::Matrix3d f = Eigen::Matrix3d::Identity() + some_gradient;
  const double volume = f.determinant();
  const double bulk = 4 + 2 * 1.5 / 3;
  const Material material{wall_law("neo-hookean"), {1.5, 4}};
  EXPECT_NEAR(material.energy(tensor_of(some_gradient)),
              1.5 / 2 * (std::pow(volume, -2.0 / 3) * f.squaredNorm() - 3) +
                  bulk / 4 * (volume * volume - 1 - 2 * std::log(volume)),
              1e-13);
}

}  // namespace
}  // namespace thetafsi::test
