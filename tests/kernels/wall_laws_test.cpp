// What must hold for every law of the wall. A law that is added gets these tests by itself.

#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <numeric>

#include "fem/wall_tangent.hpp"
#include "kernels/element/point_rule.hpp"
#include "post/wall_stresses.hpp"
#include "support/box_of_cells.hpp"
#include "support/reference.hpp"

namespace thetafsi::test {
namespace {

Tensor tensor_of(const Eigen::Matrix3d& matrix) {
  Tensor tensor{};
  for (int k = 0; k < 9; ++k) tensor[k / 3][k % 3] = matrix(k / 3, k % 3);
  return tensor;
}

/// With every constant that a law may take. The fibres leave the plane.
Moduli all_moduli(double lame_lambda) {
  return {1.5, lame_lambda, 0.4, 0.7, 2, 0.8, 0.1, {{{0.6, 0, 0.8}, {0.48, -0.64, 0.6}}}};
}

/// Of the bulk modulus over the shear modulus, so much that every law has an excess.
constexpr double stiff_lambda = 1.5 * 5000;

class WallOperators : public ::testing::TestWithParam<std::tuple<int, int>>, public BoxOfCells {
 public:
  WallOperators() : BoxOfCells(std::get<0>(GetParam())) {}

  /// The cells from `first` on, each `stride` after the last.
  [[nodiscard]] CellBlock block(const Material& of, int first = 0, int stride = 1) const {
    CellBlock result{{}, of.law, {{of.moduli, 1, 0}}};
    for (int cell = first; cell < region.cell_count(); cell += stride) result.cells.push_back(cell);
    return result;
  }

  /// Each point has constants of its own, and only some have an excess bulk modulus.
  [[nodiscard]] CellBlock varying_block() const {
    CellBlock result = block(material);
    result.points.clear();
    for (const double random : random_values(region.cell_count() * point_rule_size(dim), 8)) {
      result.points.push_back({all_moduli(stiff_lambda * (1 + random)), 2 + random, 3 - random});
      result.points.back().moduli.shear += random / 2;
    }
    return result;
  }

  /// Far from rest, but of nearly the same volume.
  [[nodiscard]] Values sheared(double size) const {
    Eigen::Matrix3d gradient = Eigen::Matrix3d::Zero();
    gradient(0, 1) = size;
    Values eta = displacement_with(gradient);
    const Values noise = random_displacement(1e-4 * size);
    for (int k = 0; k < vector_size; ++k) eta[k] += noise[k];
    return eta;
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

  const Material material{std::get<1>(GetParam()), all_moduli(4)};
  const CellTable table = table_of(region);
  const ElasticCells wall{table, {block(material)}, straight};
};

TEST_P(WallOperators, SmallStrainsFollowTheLinearLaw) {
  Material without_fibers = material;
  without_fibers.moduli.k1 = 0;
  const ElasticCells cells(table, {block(without_fibers)}, straight);
  const Values eta = random_displacement(1e-12);
  EXPECT_LT(
      difference(ReferenceMatrix(region, Form::of_mass(2) + Form::of_strain(1.5, 4), false) * eta,
                 result_of(
                     [&](auto x, auto y) {
                       cells.evaluate({2, 0}, x, x, y);
                     },
                     eta)),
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
  const auto check = [&](ElasticCells& cells, const Values& eta) {
    const Values direction = random_values(vector_size, 11);
    const auto energy = [&](double step) {
      Values moved = eta;
      for (int k = 0; k < vector_size; ++k) moved[k] += step * direction[k];
      return energy_of(cells, moved);
    };
    const Values y = result_of([&](auto x, auto out) { cells.evaluate({}, {}, x, out); }, eta);
    EXPECT_NEAR((energy(1e-7) - energy(-1e-7)) / 2e-7 /
                    std::inner_product(y.begin(), y.end(), direction.begin(), 0.0),
                1, 1e-6);
    // With another evaluation between the linearisation and its use.
    EXPECT_LT(derivative_error(
                  [&](auto x, auto out) {
                    cells.linearize({700, 1}, x, x, out);
                  },
                  [&](auto v, auto out) {
                    EXPECT_GT(energy(1e-3), 0);
                    cells.apply_jacobian(1, v, out);
                  },
                  eta, 1e-8),
              1e-5);
  };
  ElasticCells curved(table, {block(material)}, bent);
  Values stretched = displacement_with(0.4 * matrix);
  const Values noise = random_displacement(dim == 2 ? 0.002 : 0.004);
  for (int k = 0; k < vector_size; ++k) stretched[k] += noise[k];
  check(curved, stretched);

  ElasticCells varying(table, {varying_block()}, bent);
  check(varying, sheared(0.3));
  varying.set_prestrain(Array<double>("w", sheared(0.1)));
  varying.restart();
  check(varying, sheared(0.2));
}

TEST_P(WallOperators, AnExcessBulkModulusKeepsTheLawOfAUniformStrain) {
  const Material stiff{material.law, all_moduli(stiff_lambda)};
  ASSERT_GT(stiff.moduli.excess_bulk(), 0);
  const ElasticCells cells(table, {block(stiff)}, straight);
  const Values eta = displacement_with(0.3 * matrix);
  const Tensor gradient = tensor_of(0.3 * matrix);
  EXPECT_NEAR(energy_of(cells, eta) / (stiff.energy(gradient) * region.volume()), 1, 1e-11);
  const Eigen::Matrix3d stress = as_matrix(stiff.cauchy_stress(gradient));
  EXPECT_LT(difference(Values(region.node_count(),
                              stress.selfadjointView<Eigen::Lower>().eigenvalues()[2]),
                       wall_stresses(region, {block(stiff)}, {eta}).max_principal_stress),
            1e-7);
}

// For a uniform prestrain e, the wall is a smaller one that was stretched by (I - e)^-1.
TEST_P(WallOperators, ALawSeesItsPrestrain) {
  const Eigen::Matrix3d one = Eigen::Matrix3d::Identity();
  const Eigen::Matrix3d strain = 0.1 * (matrix + matrix.transpose());
  const Eigen::Matrix3d stretch = material.is_linear() ? one : (one - strain).inverse().eval();
  const Eigen::Matrix3d gradient = (0.1 * matrix + strain) * stretch;
  ElasticCells cells(table, {block(material)}, straight);
  const Values prestrain = displacement_with(0.2 * matrix);
  cells.set_prestrain(Array<double>("w", prestrain));
  const Values eta = displacement_with(0.1 * matrix);
  EXPECT_NEAR(energy_of(cells, eta) * stretch.determinant() / region.volume(),
              material.energy(tensor_of(gradient)), 1e-11);
  Eigen::Matrix3d green = (gradient + gradient.transpose()) / 2;
  if (!material.is_linear()) green += gradient.transpose() * gradient / 2;
  EXPECT_LT(difference(
                Values(region.node_count(), green.selfadjointView<Eigen::Lower>().eigenvalues()[2]),
                wall_stresses(region, {block(material)}, {eta, prestrain}).max_principal_strain),
            1e-7);
}

// The second linearisation is far from the first, so it takes foreseen pressures.
TEST_P(WallOperators, TheAssembledTangentIsTheJacobian) {
  const std::vector<CellBlock> blocks{varying_block()};
  ElasticCells cells(table, blocks, straight);
  WallState state{sheared(0.2), sheared(0.1)};
  cells.set_prestrain(Array<double>("w", state.prestrain));
  const auto linearize = [&](auto x, auto y) { cells.linearize({700, 2}, x, x, y); };
  result_of(linearize, displacement_with(0.02 * matrix));
  const Values forces = result_of(linearize, state.displacement);
  EXPECT_LT(difference(result_of(
                           [&](auto x, auto y) {
                             cells.evaluate({700, 2}, x, x, y);
                           },
                           state.displacement),
                       forces),
            1e-11);
  state.foresight = cells.foresight(blocks);

  const Values v = random_values(vector_size, 5);
  const Array<float> y("y", vector_size);
  cells.apply_jacobian(0.3, Array<float>("v", v), y);
  const std::vector<float> found = download(y);
  const Eigen::VectorXd product =
      assemble_wall_tangent(region, blocks, state, {700, 2}, 0.3, StressStiffness::exact) *
      Eigen::VectorXd::Map(v.data(), vector_size);
  EXPECT_LT(difference({product.begin(), product.end()}, {found.begin(), found.end()}), 1e-5);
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
  for (const auto& [cells, law, points] : blocks) {
    const Material own{law, points.front().moduli};
    for (const int cell : cells)
      energy += region.geometry(cell).volume * own.energy(tensor_of(0.3 * matrix));
  }
  const Values eta = displacement_with(0.3 * matrix);
  EXPECT_NEAR(energy_of(mixed, eta) / energy, 1, 1e-11);
  EXPECT_LT(derivative_error(
                [&](auto x, auto out) {
                  mixed.linearize({700, 0}, x, x, out);
                },
                [&](auto v, auto out) { mixed.apply_jacobian(1, v, out); }, eta, 1e-7),
            1e-5);

  const std::vector<CellBlock> halves{block(material, 0, 2), block(material, 1, 2)};
  const ElasticCells split(table, halves, straight);
  EXPECT_LT(difference(result_of(
                           [&](auto x, auto y) {
                             wall.evaluate({2, 0}, x, x, y);
                           },
                           eta),
                       result_of(
                           [&](auto x, auto y) {
                             split.evaluate({2, 0}, x, x, y);
                           },
                           eta)),
            1e-12);
  EXPECT_LT(difference(wall_stresses(region, {block(material)}, {eta}).von_mises,
                       wall_stresses(region, halves, {eta}).von_mises),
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

TEST(WallLaws, MooneyRivlinHasItsEnergy) {
  const Eigen::Matrix3d f = Eigen::Matrix3d::Identity() + some_gradient;
  const double volume = f.determinant();
  const Eigen::Matrix3d c = std::pow(volume, -2.0 / 3) * f.transpose() * f;
  const double first = c.trace() - 3;
  const double second = (c.trace() * c.trace() - (c * c).trace()) / 2 - 3;
  const Material material{wall_law("mooney-rivlin"), all_moduli(4)};
  EXPECT_NEAR(material.energy(tensor_of(some_gradient)),
              (0.75 - 0.4) * first + 0.4 * second + 0.7 * first * second +
                  5.0 / 4 * (volume * volume - 1 - 2 * std::log(volume)),
              1e-13);
}

// Gasser's adventitia in kPa, stretched around and along the vessel without a change of volume.
TEST(WallLaws, HgoGivesTheStressesOfItsFormula) {
  const double angle = 49.98 * pi / 180;
  Material material{wall_law("hgo"), {7.64, 1e4, 0, 0, 996.6, 524.6, 0.226}};
  material.moduli.fibers = {
      {{std::cos(angle), std::sin(angle), 0}, {std::cos(angle), -std::sin(angle), 0}}};
  const auto stresses = [&](double around, double along) {
    const Eigen::Vector3d stretches(around - 1, along - 1, 1 / (around * along) - 1);
    const Tensor stress = material.cauchy_stress(tensor_of(stretches.asDiagonal()));
    return std::vector{stress[0][0] - stress[2][2], stress[1][1] - stress[2][2]};
  };
  EXPECT_LT(difference({75.9549, 97.5346}, stresses(1.05, 1.05)), 1e-6);
  EXPECT_LT(difference({74.0387, 66.7729}, stresses(1.1, 1.0)), 1e-6);
  // Shortened fibres bear nothing, which leaves the matrix.
  const double matrix = 7.64 * (0.98 * 0.98 - std::pow(0.98, -4));
  EXPECT_LT(difference({matrix, matrix}, stresses(0.98, 0.98)), 1e-12);
}

}  // namespace
}  // namespace thetafsi::test
