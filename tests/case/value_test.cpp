#include <gmock/gmock.h>

#include "core/errors.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(Value, MeansTheSameOnTheHostAndTheDevice) {
  const double t = 0.3;
  const Point at{{2, -0.5, 0.25}};
  const std::vector<std::pair<std::string, double>> cases{
      {"t + 2*x - y/z", 6.3},
      {"-x^2 + +1", -3},
      {"x^3^2", 512},
      {"x^-1 - -y", 0},
      {"x > 1 ? (y > 0 ? 1 : 2) : 3", 2},
      {"x < 1 ? 1 : y >= 0 ? 2 : z <= 0.25 ? 3 : 4", 3},
      {"x > 0 ? 1 : sqrt(-x)", 1},
      {"(x == 2 && y != 0) + 2 * (x < 0 || z > 1)", 1},
      {"sin(pi*z)^2 + cos(pi*x) + tan(pi*z)", 2.5},
      {"(asin(y) + acos(y) + atan(1) + atan2(x, 0)) / pi", 1.25},
      {"cosh(y)^2 - sinh(y)^2 + tanh(log(x))", 1.6},
      {"exp(ln(x)) + log10(500*x) + sqrt(z) + abs(y) + pow(x, 3)", 14},
      {"sign(y) + 10*floor(y) + 100*ceil(z) + sign(0)", 89},
      {"min(x, y) + 10*max(y, z) + mod(y, x)", 3.5}};
  for (const auto& [text, expected] : cases) {
    const Value value = Value::parse(text, "here");
    EXPECT_NEAR(value.at(t, at), expected, 1e-13) << text;
    const Array<double> result("result", 1);
    SampledValue({value}, {at}).evaluate(t, result);
    EXPECT_NEAR(download(result).front(), expected, 1e-13) << text;
  }
}

TEST(Value, RefusesWhatItWouldMisread) {
  std::string deep = "1";
  for (int k = 0; k < 40; ++k) deep.insert(0, "1+(").append(")");
  for (const std::string& text :
       std::vector<std::string>{"", "2 *", "(1", "1,5", "t = 1", "2 t", "w", "t ? 1", "sin()",
                                "0 < x <= 1", "1 + (2 > y > 0)", deep}) {
    EXPECT_THAT([&] { Value::parse(text, "a.toml:3: key"); },
                ThrowsMessage<Error>(HasSubstr("a.toml:3: key: ")))
        << text;
  }
}

TEST(Value, NamesItsOriginWhenItIsNotFinite) {
  EXPECT_THAT([] { return Value::parse("1 / t", "a.toml:3: key").at(0); },
              ThrowsMessage<Error>(HasSubstr("a.toml:3: key is not a finite number at t = 0")));
}

TEST(Value, MinimumAndMaximumDoNotHideNotANumber) {
  for (const char* text : {"max(sqrt(-1), 5)", "max(5, sqrt(-1))", "min(sqrt(-1), 5)"}) {
    EXPECT_THROW(static_cast<void>(Value::parse(text, "here").at(0)), Error) << text;
  }
}

TEST(NearestWord, FindsTyposAndShortForms) {
  const std::vector<std::string> keys{"region", "density", "poisson_ratio", "spring", "step"};
  EXPECT_EQ(nearest_word("Densty", keys), "density");
  EXPECT_EQ(nearest_word("poisson", keys), "poisson_ratio");
  EXPECT_EQ(nearest_word("time_step", keys), "step");
}

}  // namespace
}  // namespace thetafsi::test
