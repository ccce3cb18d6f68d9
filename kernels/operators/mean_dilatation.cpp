#include "kernels/operators/mean_dilatation.hpp"

#include "kernels/laws/all_wall_laws.hpp"
#include "kernels/operators/stored_state.hpp"
#include "kernels/operators/wall_points.hpp"

namespace thetafsi {
namespace detail {

THETAFSI_INLINE constexpr int slope_numbers(int dim) {
  return 1 + dim * simplex::nodes(dim);
}

template <int D, class Number>
THETAFSI_INLINE void scale_vector(const Number& factor, cell::Fields<D, Number>& fields) {
  THETAFSI_UNROLL
  for (auto& component : fields.u) {
    THETAFSI_UNROLL
    for (Number& value : component) value *= factor;
  }
}

template <class Dilatation>
struct DilatationResidual {
  PointReader bulk;
  device::View<const double> positions;
  device::View<const double> prestrains;
  device::View<const double> displacement;
  device::View<const double> before;
  device::View<double> pressures;
  device::View<double> energies;
  device::View<double> foresight;
  /// Empty unless it linearises.
  device::View<float> slopes;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> eta = batch.trial(displacement);
    const cell::Trial<D, Number> place = batch.trial(positions);
    const cell::Trial<D, Number> old = batch.trial(before);
    auto stored = batch.cursor(slopes, slope_numbers(D));
    auto prestrain = batch.cursor(prestrains, prestrain_numbers(D));
    const auto& eta_at = cell::at_points<cell::of_slopes>(rule, eta);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    cell::Sums<D, Number> sums{};
    Number weight{};
    Number mean{};
    Number foreseen_mean{};
    // The points' own parts wait here for the mean: registers cannot be indexed by the point.
    auto pointwise = batch.cursor(foresight, rule.points);
    for (int q = 0; q < rule.points; ++q) {
      using Point = StrainedPoint<D, Number>;
      const cell::Frame<D, Number> in_mesh = rule.frame(q, place_at);
      auto same_prestrain = prestrain;
      Point point = Point::template of<Dilatation::is_small>(rule, q, in_mesh, eta_at, prestrain);
      point.frame.volume *= bulk.at(batch, q)(0);
      cell::PointValues<D, Number> terms{};
      const Number dilatation = Dilatation::of(point.gradient, terms.gradient);
      mean += point.frame.volume * dilatation;
      weight += point.frame.volume;
      if (stored.next == nullptr) continue;
      rule.test(q, point.frame, terms, sums);
      const Point then =
          Point::template of<Dilatation::is_small>(rule, q, in_mesh, old, same_prestrain);
      Number foreseen = Dilatation::of(then.gradient, terms.gradient);
      foreseen += cell::contract(terms.gradient, point.gradient) -
                  cell::contract(terms.gradient, then.gradient);
      foreseen_mean += point.frame.volume * foreseen;
      pointwise.write(Dilatation::pressure(foreseen) - Dilatation::pressure(dilatation));
    }
    const Number inverse_weight = weight == 0 ? Number{} : 1 / weight;
    const BulkResponse<Number> response = Dilatation::respond(inverse_weight * mean);
    batch.cursor(pressures, 1).write(response.pressure);
    batch.cursor(energies, 1).write(weight * response.energy);
    if (stored.next == nullptr) return;
    const Number of_mean = Dilatation::pressure(inverse_weight * foreseen_mean) - response.pressure;
    auto offsets = batch.cursor(foresight, rule.points);
    for (int q = 0; q < rule.points; ++q)
      offsets.write(bulk.at(batch, q)(0) * of_mean + bulk.at(batch, q)(1) * offsets(0));
    cell::Fields<D, Number> slope = sums.finish(rule);
    scale_vector(inverse_weight, slope);
    stored.write(weight * response.stiffness);
    stored.pass(slope.u);
  }
};

template <class Dilatation>
struct ForesightForces {
  device::View<const double> positions;
  device::View<const double> prestrains;
  device::View<const double> displacement;
  device::View<const double> foresight;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> eta = batch.trial(displacement);
    const cell::Trial<D, Number> place = batch.trial(positions);
    auto prestrain = batch.cursor(prestrains, prestrain_numbers(D));
    const auto tensions = batch.cursor(foresight, rule.points);
    const auto& eta_at = cell::at_points<cell::of_slopes>(rule, eta);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    cell::Sums<D, Number> sums{};
    for (int q = 0; q < rule.points; ++q) {
      auto point = StrainedPoint<D, Number>::template of<Dilatation::is_small>(
          rule, q, rule.frame(q, place_at), eta_at, prestrain);
      cell::PointValues<D, Number> terms{};
      Dilatation::of(point.gradient, terms.gradient);
      point.frame.volume *= tensions(q);
      rule.test(q, point.frame, terms, sums);
    }
    batch.store(sums.finish(rule), results);
  }
};

struct DilatationJacobian {
  float rate;
  device::View<const float> v;
  device::View<const float> slopes;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& /*rule*/) const {
    cell::Fields<D, Number> x;
    batch.gather(v, {}, x);
    auto stored = batch.cursor(slopes, slope_numbers(D));
    Number stiffness;
    cell::Fields<D, Number> y{};
    stored.pass(stiffness);
    stored.pass(y.u);
    Number change{};
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) change += cell::weighted_sum(y.u[i], x.u[i]);
    scale_vector(rate * stiffness * change, y);
    batch.store(y, results);
  }
};

}  // namespace detail

MeanDilatation::MeanDilatation(const WallBlock& block)
    : pressures_(block.cells.storage<double>("MeanDilatation::pressures", 1)),
      energies_("MeanDilatation::energies", pressures_.size()),
      foresight_("MeanDilatation::foresight",
                 point_rule_size(block.cells.dim()) * pressures_.count()),
      slopes_(block.cells.storage<float>("MeanDilatation::slopes",
                                         detail::slope_numbers(block.cells.dim()))) {}

void MeanDilatation::measure(const WallBlock& block, Input<double> displacement,
                             Input<double> before, Linearization linearization) const {
  using device::view;
  const Span<float> slopes = state_to_write(linearization, slopes_);
  cell::WallLaws::with_law({block.law, {}}, [&](auto law) {
    for_each_batch<double>("ThetaFSI::MeanDilatation::measure", block.cells,
                           detail::DilatationResidual<typename decltype(law)::Dilatation>{
                               detail::PointReader(block.bulk), view(block.positions),
                               view(block.prestrains), view(displacement), view(before),
                               view(pressures_), view(energies_), view(foresight_), view(slopes)});
  });
}

void MeanDilatation::integrate_foresight(const WallBlock& block, Input<double> displacement) const {
  using device::view;
  cell::WallLaws::with_law({block.law, {}}, [&](auto law) {
    for_each_batch<double>("ThetaFSI::MeanDilatation::integrate_foresight", block.cells,
                           detail::ForesightForces<typename decltype(law)::Dilatation>{
                               view(block.positions), view(block.prestrains), view(displacement),
                               view(foresight_), view(block.results)});
  });
}

void MeanDilatation::apply_jacobian(const WallBlock& block, double rate, Input<float> v) const {
  using device::view;
  for_each_batch<float>(
      "ThetaFSI::MeanDilatation::apply_jacobian", block.cells,
      detail::DilatationJacobian{float(rate), view(v), view(slopes_), view(block.narrow_results)});
}

}  // namespace thetafsi
