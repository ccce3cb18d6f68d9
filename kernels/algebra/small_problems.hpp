#pragma once

// The few numbers that steer a solver. They are computed where the vectors are, so that the host
// need not wait for one inner product before it can launch the next update.

#include "kernels/fused/factor.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// The first of some numbers on the device, as it is now.
Deferred fetch(Input<double> numbers);

/// Of one number each. Zero over zero is zero.
void divide(Input<double> numerator, Input<double> denominator, Span<double> quotient);

/// A norm that stays on the device.
class StoredNorm {
 public:
  explicit StoredNorm(const std::string& label) : numbers_(label, 2) {}

  [[nodiscard]] Factor value() const { return {1, numbers_}; }
  /// It is zero for a norm of zero.
  [[nodiscard]] Factor inverse() const { return {1, numbers_.after(1)}; }
  [[nodiscard]] Span<double> numbers() const { return numbers_; }

 private:
  Array<double> numbers_;
};

/// For conjugate gradients: while the residual is above `target`, step = energy / product, and
/// `count` grows by 1. After that the step is zero.
void step_length(Input<double> energy, Input<double> product, const StoredNorm& residual,
                 double target, Span<double> step, Span<double> count);

/// The least-squares problem of GMRES, with the Gram-Schmidt steps that fill it.
class HessenbergProblem {
 public:
  /// One Gram-Schmidt pass loses orthogonality as the square of the reduction reached. Single
  /// precision bears that down to this reduction.
  static constexpr double single_pass_reduction = 1e-2;

  enum class Pass { first, second };

  struct Progress {
    /// Of the finished columns.
    int count;
    double residual;
    /// The column after those.
    bool needs_second_pass;
  };

  explicit HessenbergProblem(int most_columns);

  /// For a residual of this norm.
  void start(const StoredNorm& residual) const;

  /// Where the products of basis vector `count` with all vectors up to itself belong.
  [[nodiscard]] Span<double> products() const { return products_; }
  /// Sets `coefficients`, with which those vectors combine to the next orthonormal one. Nothing
  /// changes if the residual is within `target` already, or if another pass is due first.
  void orthogonalize(int count, Pass pass, double target) const;
  /// It waits for the device.
  [[nodiscard]] Progress progress() const;

  /// Sets `solution`, and `coefficients` to the residual's coordinates in the basis.
  void solve(int count) const;

  [[nodiscard]] Input<float> coefficients() const { return coefficients_; }
  [[nodiscard]] Input<float> solution() const { return solution_; }

 private:
  Array<double> triangle_;
  Array<double> rotations_;
  Array<double> right_side_;
  Array<double> products_;
  Array<double> progress_;
  Array<float> coefficients_;
  Array<float> solution_;
};

/// A least-squares fit of a vector by columns of norm 1, which are known by their inner products.
class ColumnFit {
 public:
  explicit ColumnFit(int capacity);

  /// Where the products of a new column with all the others belong, by their slots.
  [[nodiscard]] Span<double> products_of(int slot) const {
    return gram_.part(long{slot} * capacity_, capacity_);
  }
  [[nodiscard]] Span<double> gram() const { return gram_; }
  /// And those of the vector.
  [[nodiscard]] Span<double> products() const { return products_; }

  /// A column is dropped unless so much of it is orthogonal to the newer ones.
  struct Filter {
    int newest_count;
    double of_newest;
    double of_others;
  };

  /// `slots` lists the columns from the newest on. Returns a whole number, whose bit k tells
  /// whether column k of the list was kept.
  Deferred fit(const std::vector<int>& slots, const Filter& filter) const;
  /// By slot.
  [[nodiscard]] Input<float> coefficients() const { return coefficients_; }

 private:
  int capacity_;
  Array<double> gram_;
  Array<double> products_;
  Array<double> work_;
  Array<double> kept_;
  Array<float> coefficients_;
};

/// y = A x, for a square matrix that lies by columns.
void multiply_small(Input<double> matrix, Input<double> x, Span<float> y);

/// core = -(1 + W C)^-1 W for the diagonal W of `weights`. `products` holds C, and is used up.
void woodbury_core(Input<double> weights, Span<double> products, Span<double> core);

}  // namespace thetafsi
