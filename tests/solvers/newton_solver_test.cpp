#include "solvers/newton_solver.hpp"

#include <gmock/gmock.h>

#include "kernels/algebra/vector.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

/// F(x) = atan(x). Newton's plain method for its root diverges from beyond |x| = 1.39.
class Arctangent final : public Operator {
 public:
  [[nodiscard]] const Space& space() const override { return space_; }
  [[nodiscard]] bool is_linear() const override { return false; }
  void evaluate(Input<double> x, Span<double> y) const override {
    fill(y, std::atan(download(x)[0]));
  }
  void linearize(Input<double> x, Span<double> y) override {
    evaluate(x, y);
    point = download(x)[0];
    ++linearizations;
  }
  void apply_jacobian(Input<float> v, Span<float> y) const override {
    scale(1 / (1 + point * point), v, y);
  }
  void restore_constraints(Span<double> /*x*/) const override {}

  /// Of the last linearisation.
  double point = 0;
  int linearizations = 0;

 private:
  Array<float> weights_{"weights", std::vector<float>{1}};
  Space space_{weights_};
};

struct ArctangentSolver {
  ArctangentSolver(double guess, Backtracking backtracking)
      : x("x", std::vector{guess}),
        solver("arctangent", function, x,
               {std::make_unique<FlexibleGmres>(1, 2), inverse, 100, WarmStart::off},
               backtracking) {}

  void aim_at(double value) {
    fill(b, value);
    solver.begin(b);
  }

  Arctangent function;
  Preconditioner inverse{
      [this](Input<float> r, Span<float> z) { scale(1 + function.point * function.point, r, z); }};
  Array<double> x;
  Array<double> b{"b", std::vector{0.0}};
  NewtonSolver solver;
};

double solve_arctangent(double guess, double value, Backtracking backtracking) {
  ArctangentSolver root(guess, backtracking);
  root.aim_at(value);
  root.solver.reduce(1e-14);
  EXPECT_EQ(root.function.point, download(root.x)[0]);
  return root.function.point;
}

TEST(NewtonSolver, ReachesDoublePrecisionAndEndsLinearizedThere) {
  EXPECT_NEAR(solve_arctangent(1, 0.3, Backtracking::off), std::tan(0.3), 1e-13);
}

TEST(NewtonSolver, BacktracksWhereFullStepsDiverge) {
  EXPECT_NEAR(solve_arctangent(5, 0.3, Backtracking::on), std::tan(0.3), 1e-13);
  EXPECT_THROW(solve_arctangent(5, 0.3, Backtracking::off), Error);
}

TEST(NewtonSolver, KeepsItsLinearizationOnlyWhileThatIsNearEnough) {
  ArctangentSolver root(1, Backtracking::on);
  root.aim_at(0.8);
  root.solver.approach(1e-3);
  const int first = root.function.linearizations;
  // The linear model is off by a quarter of the change's square: 1e-6, and then 1e-2.
  root.aim_at(0.801);
  root.solver.approach(1e-4);
  EXPECT_EQ(root.function.linearizations, first);
  EXPECT_NEAR(std::atan(download(root.x)[0]), 0.801, 1e-4);
  root.aim_at(0.9);
  root.solver.approach(1e-4);
  EXPECT_GT(root.function.linearizations, first);
  EXPECT_NEAR(std::atan(download(root.x)[0]), 0.9, 1e-4);

  root.solver.confirm();
  EXPECT_EQ(root.function.point, download(root.x)[0]);
  EXPECT_NEAR(root.solver.residual(), std::abs(std::atan(root.function.point) - 0.9), 1e-15);
}

}  // namespace
}  // namespace thetafsi::test
