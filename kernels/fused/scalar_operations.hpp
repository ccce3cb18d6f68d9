#pragma once

// The small dense problems of the solvers; see kernels/algebra/small_problems.hpp. One team runs
// each of them whole.

#include <cmath>
#include <cstdint>

#include "kernels/fused/entries.hpp"

namespace thetafsi::fused {

struct Divide {
  Entries<const double> numerator;
  Entries<const double> denominator;
  Entries<double> quotient;

  [[nodiscard]] THETAFSI_INLINE double value() const {
    return numerator(0) == 0 ? 0 : numerator(0) / denominator(0);
  }

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.once([&] { quotient(0) = value(); });
  }
};

/// Of conjugate gradients. It is zero once they have converged, and counted until then.
struct StepLength {
  double target;
  Divide length;
  Entries<const double> residual;
  Entries<double> count;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.once([&] {
      const bool goes_on = residual(0) > target;
      length.quotient(0) = goes_on ? length.value() : 0;
      count(0) += goes_on ? 1 : 0;
    });
  }
};

/// From a square in the first place, to its root there and the root's inverse in the second.
struct Root {
  Entries<double> numbers;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.once([&] {
      numbers(0) = ::sqrt(numbers(0));
      numbers(1) = numbers(0) > 0 ? 1 / numbers(0) : 0;
    });
  }
};

/// The least-squares problem of GMRES, kept triangular by Givens rotations.
struct Hessenberg {
  /// Of a column of `triangle`.
  int height;
  /// The columns so far.
  int count;
  Entries<double> triangle;
  /// A cosine and a sine for each column.
  Entries<double> rotations;
  Entries<double> right_side;

  [[nodiscard]] THETAFSI_INLINE double& entry(int row, int column) const {
    return triangle(column * height + row);
  }

  /// Direction -1 undoes it.
  THETAFSI_INLINE void rotate(int k, int direction, double& a, double& b) const {
    const double cosine = rotations(2 * k);
    const double sine = direction * rotations(2 * k + 1);
    const double first = cosine * a + sine * b;
    b = cosine * b - sine * a;
    a = first;
  }

  THETAFSI_INLINE void rotate_last_column() const {
    const int last = count - 1;
    for (int k = 0; k < last; ++k) rotate(k, 1, entry(k, last), entry(k + 1, last));
    const double a = entry(last, last);
    const double b = entry(count, last);
    const double radius = ::sqrt(a * a + b * b);
    rotations(2 * last) = radius == 0 ? 1 : a / radius;
    rotations(2 * last + 1) = radius == 0 ? 0 : b / radius;
    entry(last, last) = radius;
    right_side(count) = 0;
    rotate(last, 1, right_side(last), right_side(count));
  }
};

/// A pass of Gram and Schmidt over the newest vector of the basis. It does nothing unless it is the
/// one that GMRES needs next.
struct Orthogonalize {
  /// The numbers of `progress`.
  enum { start, residual, finished, needs_second_pass, progress_size };

  Hessenberg problem;
  int is_first_pass;
  double target;
  /// One pass serves down to this reduction, and if it leaves this share of the vector's square.
  double least_reduction;
  double least_share;
  Entries<const double> products;
  Entries<float> coefficients;
  Entries<double> progress;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.once([&] {
      const int count = problem.count;
      if (progress(finished) != count - 1 || !(progress(residual) > target) ||
          progress(needs_second_pass) == is_first_pass)
        return;
      // The vector's product with itself is the last, and Pythagoras gives what is left.
      double left = products(count);
      for (int j = 0; j < count; ++j) {
        double& coordinate = problem.entry(j, count - 1);
        coordinate = is_first_pass != 0 ? products(j) : coordinate + products(j);
        left -= products(j) * products(j);
      }
      const bool again =
          is_first_pass != 0 && (progress(residual) < least_reduction * progress(start) ||
                                 left < least_share * products(count));
      const double size = left < 0 ? 0 : ::sqrt(left);
      const double factor = again || left <= 0 ? 1 : 1 / size;
      for (int j = 0; j < count; ++j) coefficients(j) = float(-factor * products(j));
      coefficients(count) = float(factor);
      problem.entry(count, count - 1) = size;
      progress(needs_second_pass) = again ? 1 : 0;
      if (again) return;
      problem.rotate_last_column();
      progress(residual) = ::fabs(problem.right_side(count));
      progress(finished) = count;
    });
  }
};

/// It uses up the right side.
struct SolveHessenberg {
  Hessenberg problem;
  Entries<float> solution;
  /// In the basis.
  Entries<float> residual;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.once([&] {
      const Entries<double>& y = problem.right_side;
      double carried = y(problem.count);
      for (int j = problem.count - 1; j >= 0; --j) {
        double next = 0;
        problem.rotate(j, -1, next, carried);
        residual(j + 1) = float(carried);
        carried = next;

        const double value = y(j) == 0 ? 0 : y(j) / problem.entry(j, j);
        for (int i = 0; i < j; ++i) y(i) -= problem.entry(i, j) * value;
        solution(j) = float(value);
      }
      residual(0) = float(carried);
    });
  }
};

/// A least-squares fit by some columns, from their inner products, by the factorisation L D L'.
struct FitColumns {
  /// A double holds a bit for each.
  static constexpr int capacity = 52;

  int count;
  /// Of a row of `gram`, and of the list of coefficients.
  int stride;
  /// The first so many columns must have the first of these squares left, and the others the
  /// second.
  int first_kind;
  double least_squares[2];
  int slots[capacity];
  Entries<const double> gram;
  Entries<const double> products;
  /// L D by rows, and a last row for the products; then the inverse of D.
  Entries<double> work;
  Entries<float> coefficients;
  Entries<double> kept;

  [[nodiscard]] THETAFSI_INLINE double& factor(int row, int column) const {
    return work(row * stride + column);
  }
  /// Zero for a column that is dropped.
  [[nodiscard]] THETAFSI_INLINE double& inverse_pivot(int column) const {
    return factor(stride + 1, column);
  }

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.for_each(0, stride, [&](int slot) { coefficients(slot) = 0; });
    for (int j = 0; j < count; ++j) {
      team.for_each(j, count + 1, [&](int i) {
        double entry = i < count ? gram(slots[j] * stride + slots[i]) : products(slots[j]);
        for (int k = 0; k < j; ++k) entry -= factor(i, k) * (factor(j, k) * inverse_pivot(k));
        factor(i, j) = entry;
        if (i == j)
          inverse_pivot(j) = entry > least_squares[j < first_kind ? 0 : 1] ? 1 / entry : 0;
      });
      team.barrier();
    }
    for (int j = count - 1; j >= 0; --j) {
      const double value = inverse_pivot(j) * factor(count, j);
      team.for_each(0, j, [&](int k) { factor(count, k) -= factor(j, k) * value; });
      team.once([&] { coefficients(slots[j]) = float(value); });
      team.barrier();
    }
    team.once([&] {
      std::uint64_t bits = 0;
      for (int j = 0; j < count; ++j) bits |= std::uint64_t{inverse_pivot(j) != 0} << j;
      kept(0) = double(bits);
    });
  }
};

/// y = A x for a square matrix that lies by columns.
struct SmallProduct {
  int size;
  Entries<const double> matrix;
  Entries<const double> x;
  Entries<float> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    team.for_each(0, size, [&](int i) {
      double sum = 0;
      for (int j = 0; j < size; ++j) sum += matrix(j * size + i) * x(j);
      y(i) = float(sum);
    });
  }
};

/// core = -(1 + W C)^-1 W, by Gauss and Jordan. W C has positive eigenvalues, and is symmetric or
/// nearly so after scaling, so there is no pivoting. It uses up C.
struct WoodburyCore {
  int size;
  Entries<const double> weights;
  Entries<double> products;
  Entries<double> core;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int /*begin*/, int /*end*/) const {
    const auto at = [&](int row, int column) { return column * size + row; };
    team.for_each(0, size, [&](int i) {
      for (int j = 0; j < size; ++j) {
        products(at(i, j)) = weights(i) * products(at(i, j)) + (i == j ? 1 : 0);
        core(at(i, j)) = i == j ? -weights(i) : 0;
      }
    });
    for (int k = 0; k < size; ++k) {
      team.barrier();
      team.for_each(0, size, [&](int i) {
        if (i == k) return;
        const double multiple = products(at(i, k)) / products(at(k, k));
        for (int j = k + 1; j < size; ++j) products(at(i, j)) -= multiple * products(at(k, j));
        for (int j = 0; j <= k; ++j) core(at(i, j)) -= multiple * core(at(k, j));
      });
    }
    team.barrier();
    team.for_each(0, size, [&](int i) {
      for (int j = 0; j < size; ++j) core(at(i, j)) /= products(at(i, i));
    });
  }
};

}  // namespace thetafsi::fused
