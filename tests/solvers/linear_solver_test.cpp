#include <gmock/gmock.h>

#include "fluid/fluid.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "solid/solid.hpp"
#include "solvers/linear_solver.hpp"
#include "support/table.hpp"
#include "thetafsi/error.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

/// One side's system for a step, with a right side whose solution is known.
class System {
 public:
  System(Side side, int dim, double size, double step,
         Preconditioning preconditioner = Preconditioning::matrix_free, double resistance = 0)
      : side_(side),
        problem_(spec_of(dim, preconditioner, resistance), unstructured_box(dim, size)) {
    std::unique_ptr<KrylovMethod> method;
    if (side == Side::fluid) {
      system_ = std::make_unique<Fluid>(problem_, 1);
      method = std::make_unique<FlexibleGmres>(field().unknowns().size(), 30);
    } else {
      system_ = std::make_unique<Solid>(problem_, 1);
      method = std::make_unique<ConjugateGradients>(field().unknowns().size());
    }
    const Span<double> x = field().unknowns();
    system_->begin_step({0, step, step, 1});
    upload(random_values(x.size(), 1), x);
    field().impose_constraints();
    solution_ = download(x);
    b_ = Array<double>("b", x.size());
    field().evaluate(x, b_);
    fill(x, 0);
    solver_.emplace(
        name_of(side), field(), x,
        KrylovSettings{std::move(method), system_->preconditioner(), 400, WarmStart::on});
  }

  int solve(double reduction) { return solver_->reduce(reduction * solver_->begin(b_)); }
  /// Of the solution so far, from a product of its own.
  [[nodiscard]] double true_residual() const {
    const Array<double> product("product", b_.size());
    field().evaluate(field().unknowns(), product);
    return field().space().residual_norm(b_, product);
  }
  void add_load(Span<double> load) {
    Projection<double>(problem_.conditions[side_].projectors).apply(load);
    add(1, load, b_);
  }
  [[nodiscard]] LinearSolver& solver() { return *solver_; }
  void restart_from_zero() {
    fill(field().unknowns(), 0);
    solver_->restart();
  }
  [[nodiscard]] double error() const { return difference(solution_, download(field().unknowns())); }
  [[nodiscard]] Field& field() const { return system_->field(); }
  [[nodiscard]] const Preconditioner& preconditioner() const { return system_->preconditioner(); }
  [[nodiscard]] Span<double> right_side() const { return b_; }

 private:
  static CaseSpec spec_of(int dim, Preconditioning preconditioner, double resistance) {
    CaseSpec spec = box_case();
    spec.solver.preconditioner = preconditioner;
    spec.time.theta = 1;
    spec.boundaries = {boundary_on("x0", "fixed")};
    for (int face = 1; face < 2 * dim; ++face) {
      spec.boundaries.push_back(
          boundary_on(box_face(face / 2, face % 2), face == 2 ? "symmetry" : "traction"));
    }
    if (resistance > 0) {
      spec.boundaries[1] = boundary_on("x1", "resistance", {Value(0)}, Side::fluid);
      spec.boundaries[1].numbers["resistance"] = resistance;
    }
    return spec;
  }

  Side side_;
  Problem problem_;
  std::unique_ptr<SubProblem> system_;
  std::vector<double> solution_;
  Array<double> b_;
  std::optional<LinearSolver> solver_;
};

// The steps reach from where inertia dominates to where it is negligible.
TEST(LinearSolver, ReachesDoublePrecisionWithEveryPreconditioner) {
  for (const Side side : both_sides) {
    for (const int dim : {2, 3}) {
      for (const double step : {1e-5, 1e-3, 0.02, 0.1, 100.0}) {
        System system(side, dim, dim == 2 ? 0.06 : 0.2, step);
        system.solve(1e-13);
        EXPECT_LT(system.error(), 1e-7)
            << name_of(side) << dim << "D: " << system.preconditioner().description;
      }
    }
    System factorized(side, 2, 0.06, 0.1, Preconditioning::automatic);
    factorized.solve(1e-13);
    EXPECT_LT(factorized.error(), 1e-9);
  }
}

// As in a step's sub-iterations, the right side changes by less and less.
TEST(LinearSolver, NeverUnderstatesItsResidual) {
  // An outlet's resistance is far larger than the diagonal.
  for (const auto& [side, resistance] :
       {std::pair{Side::solid, 0.0}, {Side::fluid, 0.0}, {Side::fluid, 1e4}}) {
    for (const Preconditioning kind : {Preconditioning::matrix_free, Preconditioning::automatic}) {
      for (const double step : {1e-5, 0.02, 100.0}) {
        System system(side, 2, 0.04, step, kind, resistance);
        const Array<double> change("change", system.right_side().size());
        for (int k = 0; k < 11; ++k) {
          // Loads of one size have smooth responses, whose products lose the most digits.
          upload(std::vector<double>(change.size(), std::pow(0.1, k)), change);
          system.add_load(change);
          const double target = 1e-2 * system.solver().begin(system.right_side());
          system.solver().reduce(target);
          EXPECT_LE(system.true_residual(), (1 + 1e-9) * system.solver().residual())
              << name_of(side) << ", step " << step << ", solve " << k;
        }
      }
    }
  }
}

TEST(LinearSolver, MultigridCountsBarelyGrowWithRefinement) {
  for (const Side side : both_sides) {
    const int coarse = System(side, 2, 0.04, 100).solve(1e-8);
    EXPECT_LE(System(side, 2, 0.02, 100).solve(1e-8), 1.3 * coarse) << name_of(side);
  }
}

TEST(LinearSolver, RemembersEarlierSolvesUntilTheMatrixChanges) {
  System system(Side::solid, 2, 0.1, 0.1);
  EXPECT_GT(system.solve(1e-8), 0);
  system.restart_from_zero();
  EXPECT_EQ(system.solve(1e-5), 0);
  EXPECT_LT(system.error(), 1e-4);
  system.restart_from_zero();
  system.solver().forget();
  EXPECT_GT(system.solve(1e-5), 0);
}

TEST(LinearSolver, WallPreconditionerIsSymmetricAndPositive) {
  for (const double step : {1e-5, 0.1, 100.0}) {
    const System wall(Side::solid, 3, 0.2, step);
    const int size = wall.right_side().size();
    const Columns<float> r("r", size, 2);
    const Columns<float> z("z", size, 2);
    for (const int k : {0, 1}) {
      wall.field().apply_jacobian(Array<float>("x", random_values(size, k)), r[k]);
      wall.preconditioner().apply(r[k], z[k]);
      EXPECT_GT(dot(r[k], z[k]), 0);
    }
    EXPECT_NEAR(dot(r[0], z[1]), dot(r[1], z[0]), 1e-5 * dot(r[0], z[0]));
  }
}

TEST(LinearSolver, StopsAtRoundingErrorAndAtAZeroRightSide) {
  System system(Side::fluid, 2, 0.1, 0.1);
  system.solve(0);
  EXPECT_LT(system.error(), 1e-10);

  System resting(Side::solid, 2, 0.1, 0.1);
  fill(resting.right_side(), 0);
  EXPECT_EQ(resting.solve(1e-6), 0);
}

TEST(LinearSolver, ThrowsOnNotANumber) {
  System system(Side::solid, 2, 0.1, 0.1);
  fill(system.right_side().part(5, 1), std::nan(""));
  EXPECT_THAT([&] { system.solve(1e-6); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("solid solve met a value")));
}

}  // namespace
}  // namespace thetafsi::test
