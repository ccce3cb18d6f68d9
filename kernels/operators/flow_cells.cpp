#include "kernels/operators/flow_cells.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/laws/flow_law.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

/// A cell stores its gradients at the centre, then a frame and a state for each point.
template <int D>
constexpr int flow_numbers_at_point = simplex::geometry_size(D) +
                                      int{sizeof(cell::FlowState<D, float>) / sizeof(float)};
template <int D>
constexpr int flow_numbers = D* D + point_rule_size(D) * flow_numbers_at_point<D>;

struct FlowResidual {
  cell::FlowLaw<double> law;
  device::View<const double> u;
  device::View<const double> p;
  device::View<const double> positions;
  device::View<const double> mesh_velocity;
  device::View<const double> source;
  device::View<float> states;
  device::View<double> dissipations;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(u, p);
    const cell::Trial<D, Number> place = batch.trial(positions);
    cell::Trial<D, Number> w;
    cell::Trial<D, Number> g;
    batch.gather(mesh_velocity, {}, w);
    batch.gather(source, {}, g);

    auto stored = batch.cursor(states, flow_numbers<D>);
    cell::Frame<D, Number> frame = rule.frame(rule.centre, place);
    const bool linearizes = stored.next != nullptr;
    if (linearizes) stored.pass(frame.gradients);
    Number force[D];
    law.stress_divergence(frame.gradients, x, force);

    const auto& x_at = cell::at_points<cell::of_all>(rule, x);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    const auto& w_at = cell::at_points<cell::of_values>(rule, w);
    const auto& g_at = cell::at_points<cell::of_values>(rule, g);
    cell::Sums<D, Number> y{};
    Number total{};
    for (int q = 0; q < rule.points; ++q) {
      frame = rule.frame(q, place_at);
      const cell::PointValues<D, Number> values = rule.interpolate(q, frame, x_at);
      Number vector[D];
      rule.vector_at(q, w_at, vector);
      cell::FlowState<D, Number> state = law.state_of(frame, values, vector);
      rule.vector_at(q, g_at, vector);
      Number dissipation{};
      rule.test(q, frame, law.residual(state, values, vector, force, dissipation), y);
      total += frame.volume * dissipation;
      if (!linearizes) continue;
      stored.prefetch(flow_numbers_at_point<D>);
      stored.pass(frame);
      state.pass_through(stored);
    }
    if (linearizes) batch.cursor(dissipations, 1).write(total);
    batch.store(y.finish(rule), results);
  }
};

struct FlowJacobian {
  cell::FlowLaw<float> law;
  device::View<const float> u;
  device::View<const float> p;
  device::View<const float> states;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(u, p);
    auto stored = batch.cursor(states, flow_numbers<D>);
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
      rule.test(q, frame, law.derivative(state, rule.interpolate(q, frame, x_at), force), y);
    }
    batch.store(y.finish(rule), results);
  }
};

struct FlowTransport {
  cell::FlowLaw<float> law;
  device::View<const float> states;
  device::View<float> entries;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    constexpr int n = simplex::nodes(D);
    auto stored = batch.cursor(states, flow_numbers<D>);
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
      law.add_transport(state, frame.volume, rule.shapes(q), gradients, sums);
    }
    batch.cursor(entries, n * n).pass(sums);
  }
};

}  // namespace detail

FlowCells::FlowCells(const CellBatches& cells)
    : cells_(cells),
      states_(cells.storage<float>("FlowCells::states", cells.dim() == 2
                                                            ? detail::flow_numbers<2>
                                                            : detail::flow_numbers<3>)),
      dissipations_(cells.storage<double>("FlowCells::dissipations", 1)),
      results_(cells.storage<double>("FlowCells::results", CellBatches::result_count(cells.dim()))),
      narrow_results_("FlowCells::narrow_results", results_.size()) {}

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
  const Span<float> states =
      states_.first(linearization == Linearization::replace ? states_.size() : 0);
  const int split = cells_.vector_size();
  for_each_batch<double>(
      "ThetaFSI::FlowCells::evaluate", cells_,
      detail::FlowResidual{cell::FlowLaw<double>(terms), view(x.first(split)), view(x.after(split)),
                           view(data.positions), view(data.mesh_velocity), view(data.source),
                           view(states), view(dissipations_), view(results_)});
  cells_.sum<double>(results_, Output::overwrite, y);
}

void FlowCells::apply_jacobian(const FlowTerms& terms, Input<float> v, Span<float> y) const {
  using device::view;
  const int split = cells_.vector_size();
  for_each_batch<float>(
      "ThetaFSI::FlowCells::apply_jacobian", cells_,
      detail::FlowJacobian{cell::FlowLaw<float>(terms), view(v.first(split)), view(v.after(split)),
                           view(states_), view(narrow_results_)});
  cells_.sum<float>(narrow_results_, Output::overwrite, y);
}

void FlowCells::transport_matrices(const FlowTerms& terms, Span<float> entries) const {
  using device::view;
  for_each_batch<float>(
      "ThetaFSI::FlowCells::transport_matrices", cells_,
      detail::FlowTransport{cell::FlowLaw<float>(terms), view(states_), view(entries)});
}

double FlowCells::dissipation() const {
  return total(dissipations_.first(cells_.count()));
}

}  // namespace thetafsi
