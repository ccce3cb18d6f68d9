#pragma once

#include "linalg/linear_map.hpp"
#include "solvers/check_plan.hpp"
#include "solvers/operator.hpp"

namespace thetafsi {

struct KrylovProgress {
  /// Zero only if the residual was small enough already.
  int iterations;
  double residual;
};

/// A Krylov method in single precision. It only computes corrections: a Solver decides
/// whether the solve has converged.
class KrylovMethod {
 public:
  KrylovMethod() = default;
  KrylovMethod(const KrylovMethod&) = delete;
  KrylovMethod& operator=(const KrylovMethod&) = delete;
  virtual ~KrylovMethod() = default;

  /// Improves z, and keeps its residual r in step, until the norm of r is `target` or the method
  /// must stop. That norm should be about 1 or less.
  virtual KrylovProgress correct(const Operator& system, const LinearMap& precondition,
                                 Span<float> r, Span<float> z, double target,
                                 int max_iterations) = 0;
};

class ConjugateGradients final : public KrylovMethod {
 public:
  explicit ConjugateGradients(int size, Checks checks = Checks::always);
  KrylovProgress correct(const Operator& system, const LinearMap& precondition, Span<float> r,
                         Span<float> z, double target, int max_iterations) override;

 private:
  Array<float> direction_;
  Array<float> work_;
  StoredNorm residual_;
  /// One number each.
  Array<double> energy_;
  Array<double> product_;
  Array<double> ratio_;
  Array<double> count_;
  CheckPlan plan_;
};

/// Flexible GMRES (Saad, 1993). It returns when its basis is full; the caller restarts it.
class FlexibleGmres final : public KrylovMethod {
 public:
  FlexibleGmres(int size, int basis_size, Checks checks = Checks::always);
  KrylovProgress correct(const Operator& system, const LinearMap& precondition, Span<float> r,
                         Span<float> z, double target, int max_iterations) override;

 private:
  /// A pass that makes basis vector `count` orthonormal to those before it.
  void orthonormalize(const Space& space, int count, HessenbergProblem::Pass pass,
                      double target) const;

  Columns<float> basis_;
  Columns<float> directions_;
  StoredNorm start_;
  HessenbergProblem problem_;
  CheckPlan plan_;
};

}  // namespace thetafsi
