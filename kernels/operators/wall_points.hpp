#pragma once

// How the wall's kernels read a WallBlock.

#include "kernels/laws/dilatations.hpp"
#include "kernels/loops/batch_loop.hpp"
#include "kernels/operators/wall_block.hpp"

namespace thetafsi::detail {

struct PointReader {
  explicit PointReader(const PointNumbers& numbers)
      : values(device::view(numbers.values)),
        per_point(numbers.per_point),
        varies(numbers.varies) {}

  template <int D, class Number>
  [[nodiscard]] THETAFSI_INLINE Cursor<const double, double, Number> at(
      const Batch<D, double, Number>& batch, int q) const {
    if (!varies) return {values.data()};
    return {batch.cursor(values, point_rule_size(D) * per_point).next +
            q * per_point * batches::lanes};
  }

  device::View<const double> values;
  int per_point;
  bool varies;
};

THETAFSI_INLINE constexpr int prestrain_numbers(int dim) {
  return point_rule_size(dim) * dim * (dim + 1) / 2;
}

/// A point of the wall, as its law sees it.
template <int D, class Number>
struct StrainedPoint {
  /// `in_mesh` is the frame there, and `prestrain` may point nowhere. Small strains add up, and
  /// large ones are composed.
  template <bool IsSmall, class Source>
  THETAFSI_INLINE static StrainedPoint of(const cell::Quadrature<D, double>& rule, int q,
                                          const cell::Frame<D, Number>& in_mesh,
                                          const Source& displacement,
                                          Cursor<const double, double, Number>& prestrain) {
    StrainedPoint point{in_mesh, {}};
    Number initial[D][D] = {};
    if (prestrain.next != nullptr) prestrain.pass_symmetric(initial);
    if (!IsSmall && prestrain.next != nullptr) {
      Number stretch[D][D];
      Number cofactors[D][D];
      cell::deformation_of(initial, stretch);
      point.frame.volume /= cell::adjugate(stretch, cofactors);
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        point.frame.gradients[k / D][k % D] =
            cell::weighted_sum(in_mesh.gradients[k / D], stretch[k % D]);
      }
    }
    rule.gradient_at(q, point.frame, displacement, point.gradient);
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) point.gradient[k / D][k % D] += initial[k / D][k % D];
    return point;
  }

  /// Both are of the unloaded wall.
  cell::Frame<D, Number> frame;
  Number gradient[D][D];
};

}  // namespace thetafsi::detail
