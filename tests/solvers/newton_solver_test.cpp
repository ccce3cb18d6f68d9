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
  }
  void apply_jacobian(Input<float> v, Span<float> y) const override {
    scale(1 / (1 + point * point), v, y);
  }
  void restore_constraints(Span<double> /*x*/) const override {}

  /// Of the last linearisation.
  double point = 0;

 private:
  Array<float> weights_{"weights", std::vector<float>{1}};
  Space space_{weights_};
};

double solve_arctangent(double guess, double value, Backtracking backtracking) {
  Arctangent function;
  const Preconditioner inverse{[&function](Input<float> r, Span<float> z) {
    scale(1 + function.point * function.point, r, z);
  }};
  const Array<double> x("x", std::vector{guess});
  const Array<double> b("b", std::vector{value});
  NewtonSolver solver("arctangent", function, x,
                      {std::make_unique<FlexibleGmres>(1, 2), inverse, 100, WarmStart::off},
                      backtracking);
  solver.begin(b);
  solver.reduce(1e-14);
  EXPECT_EQ(function.point, download(x)[0]);
  return function.point;
}

TEST(NewtonSolver, ReachesDoublePrecisionAndEndsLinearizedThere) {
  EXPECT_NEAR(solve_arctangent(1, 0.3, Backtracking::off), std::tan(0.3), 1e-13);
}

TEST(NewtonSolver, BacktracksWhereFullStepsDiverge) {
  EXPECT_NEAR(solve_arctangent(5, 0.3, Backtracking::on), std::tan(0.3), 1e-13);
  EXPECT_THROW(solve_arctangent(5, 0.3, Backtracking::off), Error);
}

}  // namespace
}  // namespace thetafsi::test
