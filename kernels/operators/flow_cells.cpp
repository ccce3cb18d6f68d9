#include "kernels/operators/flow_cells.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/laws/carreau_yasuda.hpp"
#include "kernels/laws/flow_law.hpp"
#include "kernels/loops/batch_loop.hpp"
#include "kernels/operators/stored_state.hpp"

namespace thetafsi {
namespace detail {

/// A cell stores its gradients at the centre, then a frame and a state for each point.
template <int D>
constexpr int flow_numbers_at_point = simplex::geometry_size(D) +
                                      int{sizeof(cell::FlowState<D, float>) / sizeof(float)};
template <int D>
constexpr int flow_numbers = D* D + point_rule_size(D) * flow_numbers_at_point<D>;

/// Those of a viscosity that varies lie apart, so that a Newtonian flow need not read them.
THETAFSI_INLINE constexpr int viscosity_numbers(int dim) {
  return point_rule_size(dim) * cell::AddedViscosity<float>::stored_numbers;
}

struct FlowResidual {
  cell::FlowLaw<double> law;
  ShearThinning thinning;
  device::View<const double> u;
  device::View<const double> p;
  device::View<const double> positions;
  device::View<const double> mesh_velocity;
  device::View<const double> source;
  device::View<float> states;
  device::View<float> viscosities;
  device::View<float> mean_viscosities;
  device::View<double> dissipations;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(u, p);
    const cell::Trial<D, Number> place = batch.trial(positions);
    cell::Fields<D, Number> w;
    cell::Fields<D, Number> g;
    batch.gather(mesh_velocity, {}, w);
    batch.gather(source, {}, g);

    auto stored = batch.cursor(states, flow_numbers<D>);
    auto stored_viscosity = batch.cursor(viscosities, viscosity_numbers(D));
    cell::Frame<D, Number> frame;
    cell::gradients_at_centre(place, frame.gradients);
    const bool linearizes = stored.next != nullptr;
    if (linearizes) stored.pass(frame.gradients);
    Number force[D];
    law.stress_divergence(frame.gradients, x, force);

    const auto& x_at = cell::at_points<cell::of_all>(rule, x);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    const auto& w_at = cell::values_at_points(rule, w);
    const auto& g_at = cell::values_at_points(rule, g);
    cell::Sums<D, Number> y{};
    Number total{};
    Number viscosity_sum{};
    for (int q = 0; q < rule.points; ++q) {
      frame = rule.frame(q, place_at);
      const cell::PointValues<D, Number> values = rule.interpolate(q, frame, x_at);
      Number vector[D];
      rule.vector_at(q, w_at, vector);
      cell::FlowState<D, Number> state = law.state_of(frame, values, vector);
      rule.vector_at(q, g_at, vector);
      Number dissipation{};
      cell::PointValues<D, Number> terms = law.residual(state, values, vector, force, dissipation);
      if (thinning.at_rest > 0) {
        const Number rate_square = cell::shear_product(values.gradient, values.gradient);
        cell::AddedViscosity<Number> added(thinning, rate_square);
        added.add_stress(values.gradient, terms.gradient);
        dissipation += added.value * rate_square;
        viscosity_sum += added.value;
        if (linearizes) added.pass_through(stored_viscosity);
      }
      rule.test(q, frame, terms, y);
      total += frame.volume * dissipation;
      if (!linearizes) continue;
      stored.prefetch(flow_numbers_at_point<D>);
      stored.pass(frame);
      state.pass_through(stored);
    }
    if (linearizes) batch.cursor(dissipations, 1).write(total);
    if (linearizes && thinning.at_rest > 0)
      batch.cursor(mean_viscosities, 1).write(viscosity_sum * (1.0 / rule.points));
    batch.store(y.finish(rule), results);
  }
};

struct FlowMomentum {
  double density;
  device::View<const double> u;
  device::View<const double> positions;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(u);
    const cell::Trial<D, Number> place = batch.trial(positions);
    const auto& x_at = cell::at_points<cell::of_values | cell::of_slopes>(rule, x);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    cell::Tested<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      const cell::Frame<D, Number> frame = rule.frame(q, place_at);
      Number gradient[D][D];
      rule.gradient_at(q, frame, x_at, gradient);
      Number outflow{};
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        y.add_value(rule, q, i, density * frame.volume * x_at.value_at(rule, q, i));
        outflow += gradient[i][i];
      }
      y.add_pressure(rule, q, -frame.volume * outflow);
    }
    batch.store(y.finish(rule), results);
  }
};

struct FlowJacobian {
  cell::FlowLaw<float> law;
  device::View<const float> u;
  device::View<const float> p;
  device::View<const float> states;
  device::View<const float> viscosities;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(u, p);
    auto stored = batch.cursor(states, flow_numbers<D>);
    auto stored_viscosity = batch.cursor(viscosities, viscosity_numbers(D));
    cell::Frame<D, Number> frame;
    stored.pass(frame.gradients);
    Number force[D];
    law.stress_divergence(frame.gradients, x, force);

    const auto& x_at = cell::at_points<cell::of_all>(rule, x);
    cell::Sums<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      cell::FlowState<D, Number> state;
      stored.prefetch(flow_numbers_at_point<D>);
      stored.pass(frame);
      state.pass_through(stored);
      const cell::PointValues<D, Number> values = rule.interpolate(q, frame, x_at);
      cell::PointValues<D, Number> terms = law.derivative(state, values, force);
      if (stored_viscosity.next != nullptr) {
        cell::AddedViscosity<Number> added;
        added.pass_through(stored_viscosity);
        added.add_change(state.gradient, values.gradient, terms.gradient);
      }
      rule.test(q, frame, terms, y);
    }
    batch.store(y.finish(rule), results);
  }
};

struct FlowTransport {
  cell::FlowLaw<float> law;
  device::View<const float> states;
  device::View<const float> viscosities;
  device::View<float> entries;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    constexpr int n = simplex::nodes(D);
    auto stored = batch.cursor(states, flow_numbers<D>);
    auto stored_viscosity = batch.cursor(viscosities, viscosity_numbers(D));
    cell::Frame<D, Number> frame;
    stored.pass(frame.gradients);
    Number sums[n][n] = {};
    for (int q = 0; q < rule.points; ++q) {
      cell::FlowState<D, Number> state;
      stored.prefetch(flow_numbers_at_point<D>);
      stored.pass(frame);
      state.pass_through(stored);
      Number gradients[n][D];
      rule.shape_gradients(q, frame, gradients);
      cell::AddedViscosity<Number> added{};
      if (stored_viscosity.next != nullptr) added.pass_through(stored_viscosity);
      law.add_transport(state, frame.volume, added.value, rule.shapes(q), gradients, sums);
    }
    batch.cursor(entries, n * n).pass(sums);
  }
};

}  // namespace detail

FlowCells::FlowCells(const CellBatches& cells, const ShearThinning& thinning)
    : cells_(cells),
      states_(cells.storage<float>("FlowCells::states", cells.dim() == 2
                                                            ? detail::flow_numbers<2>
                                                            : detail::flow_numbers<3>)),
      viscosities_(cells.storage<float>(
          "FlowCells::viscosities", thinning.thins() ? detail::viscosity_numbers(cells.dim()) : 0)),
      mean_viscosities_(
          cells.storage<float>("FlowCells::mean_viscosities", thinning.thins() ? 1 : 0)),
      dissipations_(cells.storage<double>("FlowCells::dissipations", 1)),
      results_(cells.storage<double>("FlowCells::results", CellBatches::result_count(cells.dim()))),
      narrow_results_("FlowCells::narrow_results", results_.count()) {}

void FlowCells::evaluate(const FlowTerms& terms, const Data& data, Input<double> x,
                         Span<double> y) const {
  integrate(terms, data, x, Linearization::keep, y);
}

void FlowCells::linearize(const FlowTerms& terms, const Data& data, Input<double> x,
                          Span<double> y) {
  integrate(terms, data, x, Linearization::replace, y);
}

void FlowCells::integrate(const FlowTerms& terms, const Data& data, Input<double> x,
                          Linearization linearization, Span<double> y) const {
  using device::view;
  const Span<float> states = state_to_write(linearization, states_);
  const int split = cells_.vector_size();
  for_each_batch<double>(
      "ThetaFSI::FlowCells::evaluate", cells_,
      detail::FlowResidual{cell::FlowLaw<double>(terms), terms.thinning, view(x.first(split)),
                           view(x.after(split)), view(data.positions), view(data.mesh_velocity),
                           view(data.source), view(states), view(viscosities_),
                           view(mean_viscosities_), view(dissipations_), view(results_)});
  cells_.sum<double>(results_, Output::overwrite, y);
}

void FlowCells::momentum(double density, Input<double> positions, Input<double> u,
                         Span<double> y) const {
  using device::view;
  for_each_batch<double>("ThetaFSI::FlowCells::momentum", cells_,
                         detail::FlowMomentum{density, view(u), view(positions), view(results_)});
  cells_.sum<double>(results_, Output::overwrite, y);
}

void FlowCells::integrate_jacobian(const FlowTerms& terms, Input<float> v,
                                   Input<int> groups) const {
  using device::view;
  const int split = cells_.vector_size();
  for_each_batch<float>(
      "ThetaFSI::FlowCells::apply_jacobian", cells_,
      detail::FlowJacobian{cell::FlowLaw<float>(terms), view(v.first(split)), view(v.after(split)),
                           view(states_), view(viscosities_), view(narrow_results_)},
      groups);
}

void FlowCells::apply_jacobian(const FlowTerms& terms, Input<float> v, Span<float> y) const {
  integrate_jacobian(terms, v, {});
  cells_.sum<float>(narrow_results_, Output::overwrite, y);
}

void FlowCells::add_jacobian(const CellBatches::Selection& some, const FlowTerms& terms,
                             Input<float> v, Span<float> y) const {
  if (some.groups.empty()) return;
  integrate_jacobian(terms, v, some.groups);
  cells_.sum<float>(some, narrow_results_, Output::add, y);
}

void FlowCells::transport_matrices(const FlowTerms& terms, Span<float> entries) const {
  using device::view;
  for_each_batch<float>("ThetaFSI::FlowCells::transport_matrices", cells_,
                        detail::FlowTransport{cell::FlowLaw<float>(terms), view(states_),
                                              view(viscosities_), view(entries)});
}

Deferred FlowCells::dissipation() const {
  return total(dissipations_.first(cells_.count()));
}

}  // namespace thetafsi
