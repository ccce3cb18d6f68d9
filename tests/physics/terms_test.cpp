// Terms that the solver does not know of.

#include <gmock/gmock.h>

#include "coupling/side_solver.hpp"
#include "kernels/algebra/vector.hpp"
#include "solid/solid.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

/// A drag of the velocity squared, per volume, for a velocity that is uniform.
class QuadraticDrag final : public Term {
 public:
  explicit QuadraticDrag(const Discretization& site)
      : volumes_("volumes", site.space.size()),
        slopes_("slopes", site.space.size()),
        work_("work", site.space.size()) {
    fill(work_, 1);
    site.operators.apply(Form::of_mass(1), work_, volumes_);
  }

  [[nodiscard]] bool is_linear() const override { return false; }

  void evaluate(Input<double> x, Span<double> y) const override {
    multiply_add<double>(1, volumes_, x, 0, x, work_);
    multiply_add<double>(1, work_, x, 1, y, y);
  }

  void linearize(Input<double> x, Span<double> y) override {
    evaluate(x, y);
    narrow(2, work_, slopes_);
  }

  void apply_jacobian(Input<float> v, Span<float> y) const override {
    multiply_add<float>(1, slopes_, v, 1, y, y);
  }

 private:
  Array<double> volumes_;
  Array<float> slopes_;
  Array<double> work_;
};

// A free block under a body force of 6, in one step of length 1: v + v^2 = 6.
TEST(Terms, OneThatIsNotLinearBringsNewtonsMethod) {
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  spec.solid.body_force.components = {Value(6), Value(6)};
  const Problem problem(spec, structured_box({1, 2, 0.5, 1, 0.5, 1}));
  Solid block(problem, 0);
  block.field().add_term<QuadraticDrag>();
  const std::unique_ptr<Solver> solver = make_solver(block, block.field());
  block.begin_step({0, 1, 1, 1});
  const Array<double> b("b", block.field().space().size());
  block.field().right_side({}, b);
  solver->reduce(1e-3 * solver->begin(b));
  EXPECT_THAT(download(block.field().unknowns()), ::testing::Each(::testing::DoubleNear(2, 0.01)));
}

}  // namespace
}  // namespace thetafsi::test
