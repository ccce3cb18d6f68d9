#include <gtest/gtest.h>

#include "fem/assembly.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/transfer.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "kernels/runtime/device.hpp"
#include "mesh/cell_tables.hpp"
#include "mesh/domain.hpp"
#include "support/reference.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"

namespace thetafsi::test {
namespace {

/// Each mesh has several blocks of cells, and enough work to be shared between threads.
class Operators : public ::testing::TestWithParam<int> {
 public:
  const int dim = GetParam();
  const Domain domain{unstructured_box(dim, dim == 2 ? 0.03 : 0.14), Groups{{"fluid"}, ""},
                      Groups{{"solid"}, ""}};
  const Region& fluid = domain.regions.fluid;
  const Region& solid = domain.regions.solid;
};

/// `apply(operators, x, y)` must agree with `expected` in both precisions, whatever y held.
template <class Apply>
void expect_product(const CellTable& table, const std::vector<double>& x,
                    const std::vector<double>& expected, const Apply& apply) {
  const std::vector<double> rubbish(expected.size(), 1e30);
  const Array<double> y("y", rubbish);
  apply(CellOperators<double>(table), Array<double>("x", x), y);
  EXPECT_LT(difference(expected, download(y)), 1e-12);

  const Array<float> narrow_y("y", rubbish);
  apply(CellOperators<float>(table), Array<float>("x", x), narrow_y);
  const std::vector<float> narrow = download(narrow_y);
  EXPECT_LT(difference(expected, {narrow.begin(), narrow.end()}), 1e-5);
}

// Term by term as well, so that a large one cannot hide an error in a small one.
TEST_P(Operators, WallAgreesWithTheReference) {
  const std::vector<double> x = random_values(solid.vector_size(), 1);
  for (const Form& form :
       {Form{1}, Form{0, 1}, Form{0, 0, 1}, Form{0, 0, 0, 1}, Form{900, 1.3, 2.7, 40}}) {
    expect_product(
        table_of(solid), x, ReferenceMatrix(solid, form, false) * x,
        [&](const auto& operators, auto in, auto out) { operators.apply(form, in, out); });
  }
}

TEST_P(Operators, StokesAgreesWithTheReference) {
  for (const Form& form : {Form{}, Form{30, 0.04, 0, 2}}) {
    const ReferenceMatrix matrix(fluid, form, true);
    const std::vector<double> x = random_values(matrix.size(), 2);
    expect_product(table_of(fluid), x, matrix * x, [&](const auto& operators, auto in, auto out) {
      operators.apply_stokes(form, in, out);
    });
  }
}

TEST_P(Operators, PressureGradientAgreesWithTheReference) {
  const ReferenceMatrix matrix(fluid, {}, true);
  const std::vector<double> x = random_values(matrix.size(), 3);
  std::vector<double> expected = matrix * x;
  expected.resize(fluid.vector_size());
  expect_product(table_of(fluid), x, expected, [&](const auto& operators, auto in, auto out) {
    operators.apply_gradient(in.after(fluid.vector_size()), out);
  });
}

TEST_P(Operators, InterfaceMassAgreesWithTheReferenceOnBothSides) {
  const std::vector<double> x = random_values(dim * domain.interface.node_count, 4);
  for (const Side side : both_sides) {
    const auto entry = [&](int k) { return dim * domain.interface_nodes[side][k / dim] + k % dim; };
    std::vector<double> field(domain.regions[side].vector_size());
    for (int k = 0; k < length(x); ++k) field[entry(k)] = x[k];
    field = ReferenceMatrix(domain.regions[side], {0, 0, 0, 1}, false) * field;
    std::vector<double> expected(x.size());
    for (int k = 0; k < length(x); ++k) expected[k] = field[entry(k)];
    expect_product(domain.interface, x, expected, [](const auto& operators, auto in, auto out) {
      operators.apply({0, 0, 0, 1}, in, out);
    });
  }
}

TEST_P(Operators, AssembledMatricesAgreeWithTheReference) {
  const Form form{900, 1.3, 2.7, 40};
  const ReferenceMatrix matrix(solid, form, false);
  EXPECT_LT(difference(matrix.diagonal(), assemble_diagonal(solid, form)), 1e-12);

  const Array<double> x("x", random_values(matrix.size(), 5));
  const Array<double> y("y", matrix.size());
  to_device<double>("matrix", assemble_quadratic(solid, form, false)).apply(x, y);
  EXPECT_LT(difference(matrix * download(x), download(y)), 1e-12);
}

TEST_P(Operators, LinearLevelIsTheGalerkinProduct) {
  const Form form{900, 1.3, 2.7, 40};
  const DegreeTransfer transfer(dim, solid.vertex_count(), solid.parents);
  const Array<float> coarse("coarse", random_values(dim * solid.vertex_count(), 6));
  const Array<float> fine("fine", solid.vector_size());
  const Array<float> product("product", fine.size());
  const Array<float> result("result", coarse.size());
  transfer.add_prolonged(coarse, fine);
  CellOperators<float>(table_of(solid)).apply(form, fine, product);
  transfer.restrict_to_vertices(product, result);
  const double size = dot(result, result);
  to_device<float>("matrix", assemble_linear_elasticity(solid, form)).apply(coarse, result, 1, -1);
  EXPECT_LT(dot(result, result), 1e-11 * size);
}

TEST_P(Operators, OrderedScatterRepeatsItsBits) {
  if (device::start().loop == device::Loop::gpu) GTEST_SKIP() << "the GPU loop scatters atomically";
  const Array<double> x("x", random_values(fluid.vector_size() + fluid.vertex_count(), 7));
  const Array<double> y("y", x.size());
  std::vector<double> first;
  for (int repeat = 0; repeat < 20; ++repeat) {
    CellOperators<double>(table_of(fluid)).apply_stokes({30, 0.04, 0, 2}, x, y);
    if (repeat == 0) first = download(y);
    ASSERT_EQ(download(y), first);
  }
}

INSTANTIATE_TEST_SUITE_P(Dimension, Operators, ::testing::Values(2, 3),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace thetafsi::test
