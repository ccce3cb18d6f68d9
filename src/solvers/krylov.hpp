#pragma once

#include <vector>

#include "linalg/linear_map.hpp"
#include "solvers/operator.hpp"

namespace thetafsi {

/// A Krylov method in single precision. It only computes corrections: a Solver decides
/// whether the solve has converged.
class KrylovMethod {
 public:
  KrylovMethod() = default;
  KrylovMethod(const KrylovMethod&) = delete;
  KrylovMethod& operator=(const KrylovMethod&) = delete;
  virtual ~KrylovMethod() = default;

  /// Improves z, and keeps its residual r in step, until the norm of r is `target` or the method
  /// must stop. Returns the number of iterations, which is zero only if r is that small already.
  virtual int correct(const Operator& system, const LinearMap& precondition, Span<float> r,
                      Span<float> z, double target, int max_iterations) = 0;
};

class ConjugateGradients final : public KrylovMethod {
 public:
  explicit ConjugateGradients(int size);
  int correct(const Operator& system, const LinearMap& precondition, Span<float> r, Span<float> z,
              double target, int max_iterations) override;

 private:
  Array<float> direction_;
  Array<float> work_;
};

/// Flexible GMRES (Saad, 1993). It returns when its basis is full; the caller restarts it.
class FlexibleGmres final : public KrylovMethod {
 public:
  FlexibleGmres(int size, int basis_size);
  int correct(const Operator& system, const LinearMap& precondition, Span<float> r, Span<float> z,
              double target, int max_iterations) override;

 private:
  /// Makes basis vector `count` orthonormal to those before it, and returns its coordinates.
  std::vector<double> orthonormalize(const Space& space, int count, bool twice);

  Columns<float> basis_;
  Columns<float> directions_;
};

}  // namespace thetafsi
