#include "solvers/anderson.hpp"

#include <gtest/gtest.h>

#include "kernels/algebra/vector.hpp"
#include "support/table.hpp"

namespace thetafsi::test {
namespace {

constexpr int unknowns = 6;

/// Iterates x = diag(slopes) x + b, which diverges on its own, and returns the count.
int iterations_to_fixed_point(Anderson& anderson, unsigned seed) {
  const std::vector<double> slopes{-3, -1, 0, 0.5, 2, 4};
  const std::vector<double> b = random_values(unknowns, seed);
  std::vector<double> fixed_point(unknowns);
  for (int i = 0; i < unknowns; ++i) fixed_point[i] = b[i] / (1 - slopes[i]);
  const Array<double> x("x", unknowns);
  const Array<double> image("image", unknowns);
  anderson.begin_step();
  int count = 0;
  for (; count < 100 && difference(fixed_point, download(x)) > 1e-4; ++count) {
    multiply_add(1, Array<double>("slopes", slopes), x, 1, Array<double>("b", b), image);
    anderson.observe(x, image);
    anderson.propose(x);
  }
  return count;
}

// On a linear map it is GMRES, which ends after as many differences as there are eigenvalues.
TEST(Anderson, SolvesALinearMapInItsDimensionAndRemembersIt) {
  const Array<float> weights("weights", std::vector<float>(unknowns, 2));
  const Space space(weights);
  Anderson anderson(space, 10);
  EXPECT_EQ(iterations_to_fixed_point(anderson, 1), unknowns + 1);
  int later = 0;
  for (unsigned seed = 2; seed < 12; ++seed) later += iterations_to_fixed_point(anderson, seed);
  EXPECT_LE(later, 20);
  anderson.forget();
  EXPECT_EQ(iterations_to_fixed_point(anderson, 1), unknowns + 1);
}

TEST(Anderson, DropsDependentAndEmptyColumns) {
  const Array<float> weights("weights", std::vector<float>{1, 1});
  const Space space(weights);
  Anderson anderson(space, 3);
  const Array<double> x("x", 2);
  // All on one line, with a repeat, for the map x / 2 + (1, 1).
  for (const double place : {0.0, 1.0, 1.0, 5.0, 3.0, 7.0}) {
    fill(x, place);
    anderson.observe(x, Array<double>("image", std::vector<double>(2, place / 2 + 1)));
  }
  anderson.propose(x);
  EXPECT_LT(difference({2, 2}, download(x)), 1e-6);
}

}  // namespace
}  // namespace thetafsi::test
