#include "kernels/operators/wall_block.hpp"

#include <algorithm>
#include <limits>

#include "kernels/laws/all_wall_laws.hpp"
#include "kernels/operators/wall_points.hpp"

namespace thetafsi {
namespace detail {

/// A cursor on the host.
struct NumberList {
  THETAFSI_INLINE void pass(double value) { numbers[count++] = value; }

  template <class Entry, int N>
  THETAFSI_INLINE void pass(const Entry (&values)[N]) {
    for (const Entry& value : values) pass(value);
  }

  double* numbers;
  int count;
};

void append_constants(const Material& material, std::vector<double>& numbers) {
  cell::WallLaws::with_law(material, [&](auto law) {
    double own[sizeof law / sizeof(double)];
    NumberList list{own, 0};
    law.pass_through(list);
    numbers.insert(numbers.end(), own, own + list.count);
  });
}

struct Prestrain {
  bool is_small;
  device::View<const double> positions;
  device::View<const double> displacement;
  device::View<double> prestrains;

  // The stretch (I - e)^-1 is I + (I - e)^-1 e.
  template <int D, class Number>
  THETAFSI_INLINE static void compose(const Number (&strain)[D][D], Number (&result)[D][D]) {
    Number shrinking[D][D];
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k)
      shrinking[k / D][k % D] = (k / D == k % D ? 1.0 : 0.0) - strain[k / D][k % D];
    Number stretch[D][D];
    const Number volume = cell::invert(shrinking, stretch);
    const auto is_positive = volume > 0 && shrinking[0][0] > 0 && stretch[D - 1][D - 1] > 0;
    THETAFSI_UNROLL
    for (int k = 0; k < D * D; ++k) {
      result[k / D][k % D] =
          is_positive ? cell::weighted_sum(stretch[k / D], strain[k % D]) : Number{} + invalid;
    }
  }

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> place = batch.trial(positions);
    const cell::Trial<D, Number> moved = batch.trial(displacement);
    auto stored = batch.cursor(prestrains, prestrain_numbers(D));
    for (int q = 0; q < rule.points; ++q) {
      Number result[D][D];
      rule.gradient_at(q, rule.frame(q, place), moved, result);
      Number strain[D][D];
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k)
        strain[k / D][k % D] = 0.5 * (result[k / D][k % D] + result[k % D][k / D]);
      compose(strain, result);
      // A choice between the arrays would keep both in a GPU's memory.
      THETAFSI_UNROLL
      for (int k = 0; k < D * D; ++k) {
        if (is_small) result[k / D][k % D] = strain[k / D][k % D];
      }
      stored.pass_symmetric(result);
    }
  }

  static constexpr double invalid = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace detail

PointNumbers::PointNumbers(const CellBatches& cells, const CellBlock& block, const Getter& append) {
  std::vector<double> all;
  for (const PointMaterial& point : block.points) append(point, all);
  per_point = static_cast<int>(all.size() / block.points.size());
  varies = !std::equal(all.begin() + per_point, all.end(), all.begin());
  const int count = varies ? cells.padded_count() : batches::lanes;
  const int numbers = varies ? per_point * point_rule_size(cells.dim()) : per_point;
  std::vector<double> stored(static_cast<std::size_t>(count) * numbers);
  for (int cell = 0; cell < count; ++cell) {
    const long first = varies ? long{std::min(cell, cells.count() - 1)} * numbers : 0;
    for (int k = 0; k < numbers; ++k) stored[batches::place(cell, numbers, k)] = all[first + k];
  }
  values = {"PointNumbers::values", stored};
}

WallBlock::WallBlock(const CellTable& table, const CellBlock& block, Array<double> mesh_positions)
    : cells(table, block.cells),
      law(block.law),
      positions(std::move(mesh_positions)),
      constants(cells, block,
                [&block](const PointMaterial& point, std::vector<double>& numbers) {
                  detail::append_constants({block.law, point.moduli.pointwise()}, numbers);
                }),
      bulk(cells, block,
           [](const PointMaterial& point, std::vector<double>& numbers) {
             numbers.insert(numbers.end(),
                            {point.moduli.excess_bulk(), point.moduli.pointwise().bulk()});
           }),
      inertia(cells, block,
              [](const PointMaterial& point, std::vector<double>& numbers) {
                numbers.insert(numbers.end(), {point.density, point.spring});
              }),
      results(cells.storage<double>("WallBlock::results", CellBatches::result_count(table.dim))),
      narrow_results("WallBlock::narrow_results", results.count()) {}

void WallBlock::set_prestrain(Input<double> displacement) {
  using device::view;
  if (prestrains.empty()) {
    prestrains =
        cells.storage<double>("WallBlock::prestrains", detail::prestrain_numbers(cells.dim()));
  }
  for_each_batch<double>("ThetaFSI::WallBlock::set_prestrain", cells,
                         detail::Prestrain{Material{law, {}}.is_linear(), view(positions),
                                           view(displacement), view(prestrains)});
}

}  // namespace thetafsi
