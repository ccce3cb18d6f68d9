#include "solvers/newton_solver.hpp"

#include <gmock/gmock.h>

#include "kernels/algebra/vector.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

struct Curve {
  double (*value)(double);
  double (*slope)(double);
};

/// Newton's plain method for its root diverges from beyond |x| = 1.39.
const Curve arctangent{[](double x) { return std::atan(x); },
                       [](double x) { return 1 / (1 + x * x); }};

/// As for slack fibres, a full step from far below overflows.
const Curve exponential{[](double x) { return std::exp(x); }, [](double x) { return std::exp(x); }};

class ScalarFunction final : public Operator {
 public:
  explicit ScalarFunction(const Curve& own) : curve(own) {}

  [[nodiscard]] const Space& space() const override { return space_; }
  [[nodiscard]] bool is_linear() const override { return false; }
  void evaluate(Input<double> x, Span<double> y) const override {
    fill(y, curve.value(download(x)[0]));
  }
  void linearize(Input<double> x, Span<double> y) override {
    evaluate(x, y);
    point = download(x)[0];
    ++linearizations;
  }
  void apply_jacobian(Input<float> v, Span<float> y) const override {
    scale(curve.slope(point), v, y);
  }
  void restore_constraints(Span<double> /*x*/) const override {}

  Curve curve;
  /// Of the last linearisation.
  double point = 0;
  int linearizations = 0;

 private:
  Array<float> weights_{"weights", std::vector<float>{1}};
  Space space_{weights_};
};

struct ScalarSolver {
  ScalarSolver(const Curve& curve, double guess, Backtracking backtracking)
      : function(curve),
        x("x", std::vector{guess}),
        solver("scalar", function, x,
               {std::make_unique<FlexibleGmres>(1, 2), inverse, 100, WarmStart::off},
               backtracking) {}

  void aim_at(double value) {
    fill(b, value);
    solver.begin(b);
  }

  ScalarFunction function;
  Preconditioner inverse{[this](Input<float> r, Span<float> z) {
    scale(1 / function.curve.slope(function.point), r, z);
  }};
  Array<double> x;
  Array<double> b{"b", std::vector{0.0}};
  NewtonSolver solver;
};

double solve_for(const Curve& curve, double guess, double value, Backtracking backtracking) {
  ScalarSolver root(curve, guess, backtracking);
  root.aim_at(value);
  root.solver.reduce(1e-14);
  EXPECT_EQ(root.function.point, download(root.x)[0]);
  return root.function.point;
}

TEST(NewtonSolver, ReachesDoublePrecisionAndEndsLinearizedThere) {
  EXPECT_NEAR(solve_for(arctangent, 1, 0.3, Backtracking::by_correction), std::tan(0.3), 1e-13);
}

TEST(NewtonSolver, BacktracksWhereFullStepsDiverge) {
  EXPECT_NEAR(solve_for(arctangent, 5, 0.3, Backtracking::by_residual), std::tan(0.3), 1e-13);
  EXPECT_NEAR(solve_for(exponential, -8, 2, Backtracking::by_correction), std::log(2.0), 1e-13);
}

TEST(NewtonSolver, KeepsItsLinearizationOnlyWhileThatIsNearEnough) {
  ScalarSolver root(arctangent, 1, Backtracking::by_residual);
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
