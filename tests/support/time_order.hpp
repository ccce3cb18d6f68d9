#pragma once

#include <gtest/gtest.h>

#include "verify/moving_solution.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {

/// Halving the step must quarter the errors. `spec` is the solution's, with the solvers' settings.
inline void expect_second_order(const MovingSolution& exact, CaseSpec spec, const Mesh& box) {
  std::vector<Manufactured::Errors> errors;
  for (const double step : {0.05, 0.025}) {
    spec.time = {step, 1};
    const auto run = run_to_end(spec, box);
    errors.push_back(exact.errors(run->checked().problem.domain, run->method()));
  }
  EXPECT_NEAR(errors[0].velocity / errors[1].velocity, 4, 0.4);
  EXPECT_NEAR(errors[0].displacement / errors[1].displacement, 4, 0.4);
}

}  // namespace thetafsi::test
