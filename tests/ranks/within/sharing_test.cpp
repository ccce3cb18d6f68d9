// Each rank of an mpirun runs these, and checks its own part against the whole.

#include <gmock/gmock.h>

#include <Eigen/SparseLU>
#include <numeric>

#include "fem/assembly.hpp"
#include "linalg/frontal/frontal_inverse.hpp"
#include "linalg/level_slice.hpp"
#include "linalg/multigrid.hpp"
#include "problem/partition.hpp"
#include "problem/problem.hpp"
#include "ranks/launcher.hpp"
#include "ranks/quantile.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

using Values = std::vector<double>;

/// Rank r holds the multiples of r + 1 below 60, in falling order.
Sharing multiples() {
  std::vector<int> ids;
  for (int id = 59; id >= 0; --id) {
    if (id % (launched_ranks().rank() + 1) == 0) ids.push_back(id);
  }
  return {launched_ranks(), ids, 60};
}

TEST(Sharing, SumsWhatEachHolderHas) {
  const Sharing sharing = multiples().repeated(2);
  const Ranks& ranks = sharing.ranks();
  ASSERT_TRUE(ranks.are_several());
  Values shares;
  Values expected;
  for (const int id : sharing.ids()) {
    shares.push_back(id * (ranks.rank() + 1.0));
    int divisors = 0;
    for (int k = 1; k <= ranks.count(); ++k) divisors += id / 2 % k == 0 ? k : 0;
    expected.push_back(id * divisors);
  }
  EXPECT_EQ(sharing.summed(shares), expected);
  const Array<double> on_device("values", shares);
  sharing.sum(on_device);
  EXPECT_EQ(download(on_device), expected);
  sharing.agree<double>(on_device);
  EXPECT_EQ(download(on_device), expected);
}

TEST(Sharing, GivesAllHoldersTheSameBits) {
  const Sharing sharing = multiples();
  const Array<float> values("values", random_values(length(sharing.ids()), sharing.ranks().rank()));
  sharing.sum(values);
  std::vector<float> whole = sharing.gather(download(values));
  sharing.ranks().broadcast(whole);
  EXPECT_EQ(download(values), sharing.part_of(whole));
}

TEST(Sharing, HasTheQuantilesOfTheWhole) {
  Values whole = random_values(60, 1);
  for (double& value : whole) value = std::exp(40 * value);
  const Sharing sharing = multiples();
  const double found = quantile(sharing.part_of(whole), 9, 10, sharing);
  std::sort(whole.begin(), whole.end());
  EXPECT_EQ(found, whole[54]);
}

TEST(Ranks, TakeOpenSumsInOneReduction) {
  const Ranks& ranks = launched_ranks();
  const double before = ranks.traffic().reductions;
  const Deferred count = ranks.sum(1);
  const Deferred numbers = ranks.sum(ranks.rank());
  EXPECT_EQ(double(numbers), ranks.count() * (ranks.count() - 1) / 2);
  EXPECT_EQ(double(count), ranks.count());
  EXPECT_EQ(ranks.traffic().reductions, before + 1);
}

class Box : public ::testing::Test {
 public:
  Box()
      : whole(std::make_shared<Problem>(held_box(), layered_box(3, 16, 0.1))),
        part(whole, launched_ranks()) {}

  static CaseSpec held_box() {
    CaseSpec spec = box_case();
    spec.boundaries = {boundary_where("z < 1e-9", "no_slip")};
    spec.boundaries.front().faces.side = Side::fluid;
    return spec;
  }

  /// Only owners give their entries of the right side.
  static Values applied(const LinearMap& inverse, const Values& whole_b, const Sharing& sharing) {
    const Array<float> b("b", sharing.part_of(whole_b));
    const Array<float> x("x", b.size());
    sharing.share<float>(b);
    inverse(b, x);
    const std::vector<float> values = download(x);
    return {values.begin(), values.end()};
  }

  std::shared_ptr<const Problem> whole;
  Problem part;
};

TEST_F(Box, IsBalancedOnEachSideAndCutOnlyAcrossItsInterface) {
  const int ranks = launched_ranks().count();
  for (const Side side : both_sides)
    EXPECT_LT(part.domain.regions[side].cell_count(),
              1.05 * whole->domain.regions[side].cell_count() / ranks);
  const auto rank_of_cell = partition(whole->domain, ranks);
  for (const auto& [fluid, solid] : cells_at_interface(whole->domain))
    EXPECT_EQ(rank_of_cell.fluid[fluid], rank_of_cell.solid[solid]);
}

TEST_F(Box, HasFactorsThatInvertTheWhole) {
  const Form form{1, 1, 2};
  const HostMatrix matrix = assemble_linear_elasticity(whole->domain.regions.solid, form);
  const Values b = random_values(static_cast<int>(matrix.rows()), 1);
  const Eigen::VectorXd exact = Eigen::SparseLU<Eigen::SparseMatrix<double>>(matrix).solve(
      Eigen::VectorXd::Map(b.data(), length(b)));
  const Sharing sharing = part.split.regions.solid.vertices.repeated(3);
  HostMatrix shares = assemble_linear_elasticity(part.domain.regions.solid, form);
  const LinearMap inverse = frontal_inverse(shares, 3, 1e9, FactorPrecision::single, sharing);
  ASSERT_TRUE(inverse);
  EXPECT_LT(
      difference(sharing.part_of(Values(exact.begin(), exact.end())), applied(inverse, b, sharing)),
      1e-4);

  // Only the motions of the whole body have a negative energy, which no rank sees by itself.
  shares = assemble_linear_elasticity(part.domain.regions.solid, {-1e-3, 1, 2});
  EXPECT_FALSE(frontal_inverse(shares, 3, 1e9, FactorPrecision::single, sharing));
}

TEST_F(Box, HasTheMultigridOfOneProcess) {
  const auto cycle_for = [](const HostMatrix& matrix, const Sharing& sharing) {
    SmoothModes constants{std::vector<int>(matrix.rows() + 1),
                          Eigen::MatrixXd::Ones(matrix.rows(), 1)};
    std::iota(constants.node_starts.begin(), constants.node_starts.end(), 0);
    return algebraic_multigrid(matrix, constants, sharing);
  };
  const Region& fluid = part.domain.regions.fluid;
  const Sharing& vertices = part.split.regions.fluid.vertices;
  ASSERT_GT(vertices.total(), LevelSlice::least_rows_per_rank * vertices.ranks().count());
  const HostMatrix shares =
      assemble_laplacian(fluid, Values(fluid.cell_count(), 1), Values(fluid.faces.size(), 10));
  // On so regular a mesh, the last bits of the sums decide between equally strong neighbours.
  const LinearMap alone = cycle_for(whole_matrix(shares, vertices, Known::on_all), {});
  const Values b = random_values(vertices.total(), 1);
  EXPECT_LT(difference(vertices.part_of(applied(alone, b, {})),
                       applied(cycle_for(shares, vertices), b, vertices)),
            1e-4);
}

}  // namespace
}  // namespace thetafsi::test
