#include "kernels/operators/elastic_cells.hpp"

#include "kernels/algebra/vector.hpp"
#include "kernels/laws/elastic_law.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

/// A cell stores a frame and a state for each point.
template <int D>
constexpr int elastic_numbers = cell::Quadrature<D, float>::numbers_per_cell +
                                point_rule_size(D) * cell::ElasticState<D, float>::stored_numbers;

struct ElasticResidual {
  cell::ElasticLaw<double> law;
  double mass;
  device::View<const double> u;
  device::View<const double> displacement;
  device::View<const double> positions;
  device::View<float> states;
  device::View<double> energies;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> eta = batch.trial(displacement);
    const cell::Trial<D, Number> place = batch.trial(positions);
    cell::Fields<D, Number> x;
    batch.gather(u, {}, x);
    auto stored = batch.cursor(states, elastic_numbers<D>);
    cell::Tested<D, Number> y{};
    Number energy{};
    for (int q = 0; q < rule.points; ++q) {
      cell::Frame<D, Number> frame = rule.frame(q, place);
      cell::ElasticState<D, Number> state;
      cell::PointValues<D, Number> terms{};
      energy += frame.volume *
                law.residual(rule.interpolate(q, frame, eta).gradient, state, terms.gradient);
      stored.pass(frame);
      state.pass_through(stored);
      rule.vector_at(q, x, terms.u);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) terms.u[i] *= mass;
      rule.test(q, frame, terms, y);
    }
    batch.cursor(energies, 1).write(energy);
    batch.store(y.template finish<double>(), results);
  }
};

struct ElasticDerivative {
  cell::ElasticLaw<float> law;
  float mass;
  float rate;
  device::View<const float> v;
  device::View<const float> states;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(v);
    auto stored = batch.cursor(states, elastic_numbers<D>);
    cell::Tested<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      cell::Frame<D, Number> frame;
      cell::ElasticState<D, Number> state;
      stored.pass(frame);
      state.pass_through(stored);
      const cell::PointValues<D, Number> values = rule.interpolate(q, frame, x);
      cell::PointValues<D, Number> terms{};
      law.derivative(state, values.gradient, terms.gradient);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        terms.u[i] = mass * values.u[i];
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) terms.gradient[i][j] *= rate;
      }
      rule.test(q, frame, terms, y);
    }
    batch.store(y.template finish<float>(), results);
  }
};

}  // namespace detail

ElasticCells::ElasticCells(const CellBatches& cells, Array<double> positions)
    : cells_(cells),
      positions_(std::move(positions)),
      states_(cells.storage<float>("ElasticCells::states", cells.dim() == 2
                                                               ? detail::elastic_numbers<2>
                                                               : detail::elastic_numbers<3>)),
      energies_(cells.storage<double>("ElasticCells::energies", 1)),
      results_(
          cells.storage<double>("ElasticCells::results", CellBatches::result_count(cells.dim()))),
      narrow_results_("ElasticCells::narrow_results", results_.size()) {}

void ElasticCells::evaluate(const Form& form, Input<double> u, Input<double> displacement,
                            Span<double> y) const {
  using device::view;
  for_each_batch<double>("ThetaFSI::ElasticCells::evaluate", cells_,
                         detail::ElasticResidual{{form.shear, form.lame_lambda},
                                                 form.mass,
                                                 view(u),
                                                 view(displacement),
                                                 view(positions_),
                                                 view(states_),
                                                 view(energies_),
                                                 view(results_)});
  cells_.sum<double>(results_, Output::overwrite, y);
}

void ElasticCells::differentiate(const Form& form, double rate, Input<float> v,
                                 Span<float> y) const {
  using device::view;
  for_each_batch<float>("ThetaFSI::ElasticCells::differentiate", cells_,
                        detail::ElasticDerivative{{float(form.shear), float(form.lame_lambda)},
                                                  float(form.mass),
                                                  float(rate),
                                                  view(v),
                                                  view(states_),
                                                  view(narrow_results_)});
  cells_.sum<float>(narrow_results_, Output::overwrite, y);
}

double ElasticCells::energy() const {
  return total(energies_.first(cells_.count()));
}

}  // namespace thetafsi
