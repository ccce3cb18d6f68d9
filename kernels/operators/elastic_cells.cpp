#include "kernels/operators/elastic_cells.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/laws/all_wall_laws.hpp"
#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

/// A cell stores a frame and a state for each point.
template <int D, class Law>
constexpr int elastic_numbers_at_point =
    simplex::geometry_size(D) + Law::template State<D, float>::stored_numbers;
template <int D, class Law>
constexpr int elastic_numbers = point_rule_size(D) * elastic_numbers_at_point<D, Law>;

template <class Law>
struct ElasticResidual {
  Law law;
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
    cell::Trial<D, Number> x;
    batch.gather(u, {}, x);
    auto stored = batch.cursor(states, elastic_numbers<D, Law>);
    const auto& eta_at = cell::at_points<cell::of_slopes>(rule, eta);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    const auto& x_at = cell::at_points<cell::of_values>(rule, x);
    cell::Sums<D, Number> y{};
    Number energy{};
    for (int q = 0; q < rule.points; ++q) {
      cell::Frame<D, Number> frame = rule.frame(q, place_at);
      typename Law::template State<D, Number> state;
      cell::PointValues<D, Number> terms{};
      Number gradient[D][D];
      rule.gradient_at(q, frame, eta_at, gradient);
      energy += frame.volume * law.stress(gradient, state, terms.gradient);
      if (stored.next != nullptr) {
        stored.prefetch(elastic_numbers_at_point<D, Law>);
        stored.pass(frame);
        state.pass_through(stored);
      }
      rule.vector_at(q, x_at, terms.u);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) terms.u[i] *= mass;
      rule.test(q, frame, terms, y);
    }
    batch.cursor(energies, 1).write(energy);
    batch.store(y.finish(rule), results);
  }
};

template <class Law>
struct ElasticJacobian {
  Law law;
  float mass;
  float rate;
  device::View<const float> v;
  device::View<const float> states;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    const cell::Trial<D, Number> x = batch.trial(v);
    auto stored = batch.cursor(states, elastic_numbers<D, Law>);
    const auto& x_at = cell::at_points<cell::of_values | cell::of_slopes>(rule, x);
    cell::Sums<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      cell::Frame<D, Number> frame;
      typename Law::template State<D, Number> state;
      stored.prefetch(elastic_numbers_at_point<D, Law>);
      stored.pass(frame);
      state.pass_through(stored);
      Number gradient[D][D];
      rule.gradient_at(q, frame, x_at, gradient);
      cell::PointValues<D, Number> terms{};
      law.tangent(state, gradient, terms.gradient);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        terms.u[i] = mass * x_at.value_at(rule, q, i);
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) terms.gradient[i][j] *= rate;
      }
      rule.test(q, frame, terms, y);
    }
    batch.store(y.finish(rule), results);
  }
};

int state_size(int dim, const Material& material) {
  int numbers = 0;
  cell::WallLaws::with_law<float>(material, [&](auto law) {
    numbers = dim == 2 ? elastic_numbers<2, decltype(law)> : elastic_numbers<3, decltype(law)>;
  });
  return numbers;
}

}  // namespace detail

ElasticCells::Block::Block(const CellTable& table, const CellBlock& block)
    : cells(table, block.cells),
      material(block.material),
      states(cells.storage<float>("ElasticCells::states", detail::state_size(table.dim, material))),
      energies(cells.storage<double>("ElasticCells::energies", 1)),
      results(cells.storage<double>("ElasticCells::results", CellBatches::result_count(table.dim))),
      narrow_results("ElasticCells::narrow_results", results.size()) {}

ElasticCells::ElasticCells(const CellTable& table, const std::vector<CellBlock>& blocks,
                           Array<double> positions)
    : positions_(std::move(positions)) {
  for (const CellBlock& block : blocks) blocks_.emplace_back(table, block);
}

template <class Real>
Output ElasticCells::prepare(Span<Real> y) const {
  if (blocks_.size() == 1) return Output::overwrite;
  fill(y, 0);
  return Output::add;
}

void ElasticCells::integrate(double mass, Input<double> u, Input<double> displacement,
                             Linearization linearization, Span<double> y) const {
  using device::view;
  const Output output = prepare(y);
  for (const Block& block : blocks_) {
    const Span<float> states =
        block.states.first(linearization == Linearization::replace ? block.states.size() : 0);
    cell::WallLaws::with_law<double>(block.material, [&](auto law) {
      for_each_batch<double>("ThetaFSI::ElasticCells::evaluate", block.cells,
                             detail::ElasticResidual<decltype(law)>{
                                 law, mass, view(u), view(displacement), view(positions_),
                                 view(states), view(block.energies), view(block.results)});
    });
    block.cells.sum<double>(block.results, output, y);
  }
}

double ElasticCells::elastic_forces(Input<double> displacement, Span<double> y) const {
  evaluate(0, {}, displacement, y);
  double energy = 0;
  for (const Block& block : blocks_) energy += total(block.energies.first(block.cells.count()));
  return energy;
}

void ElasticCells::evaluate(double mass, Input<double> u, Input<double> displacement,
                            Span<double> y) const {
  integrate(mass, u, displacement, Linearization::keep, y);
}

void ElasticCells::linearize(double mass, Input<double> u, Input<double> displacement,
                             Span<double> y) {
  integrate(mass, u, displacement, Linearization::replace, y);
}

void ElasticCells::apply_jacobian(double mass, double rate, Input<float> v, Span<float> y) const {
  using device::view;
  const Output output = prepare(y);
  for (const Block& block : blocks_) {
    cell::WallLaws::with_law<float>(block.material, [&](auto law) {
      for_each_batch<float>(
          "ThetaFSI::ElasticCells::apply_jacobian", block.cells,
          detail::ElasticJacobian<decltype(law)>{law, float(mass), float(rate), view(v),
                                                 view(block.states), view(block.narrow_results)});
    });
    block.cells.sum<float>(block.narrow_results, output, y);
  }
}

}  // namespace thetafsi
