#include "kernels/operators/elastic_cells.hpp"

#include <algorithm>

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/laws/all_wall_laws.hpp"
#include "kernels/operators/stored_state.hpp"
#include "kernels/operators/wall_points.hpp"

namespace thetafsi {
namespace detail {

/// A cell stores a frame, a mass and a state for each point.
template <int D, class Law>
constexpr int elastic_numbers_at_point = simplex::geometry_size(D) +
                                         1 + Law::template State<D>::stored_numbers;
template <int D, class Law>
constexpr int elastic_numbers = point_rule_size(D) * elastic_numbers_at_point<D, Law>;

struct PointMass {
  template <int D, class Number>
  [[nodiscard]] THETAFSI_INLINE Number at(const Batch<D, double, Number>& batch, int q) const {
    const auto numbers = inertia.at(batch, q);
    return terms.of_density * numbers(0) + terms.of_spring * numbers(1);
  }

  MassTerms terms;
  PointReader inertia;
};

struct WallMass {
  PointMass mass;
  device::View<const double> u;
  device::View<const double> positions;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    const cell::Trial<D, Number> place = batch.trial(positions);
    cell::Fields<D, Number> x;
    batch.gather(u, {}, x);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    const auto& x_at = cell::values_at_points(rule, x);
    cell::Fields<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      const Number weight = rule.frame(q, place_at).volume * mass.at(batch, q);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i)
        cell::spread(rule.shapes(q), weight * x_at.value_at(rule, q, i), y.u[i]);
    }
    batch.store(y, results);
  }
};

template <class Tag>
struct ElasticResidual {
  PointReader constants;
  PointReader bulk;
  PointMass mass;
  device::View<const double> u;
  device::View<const double> displacement;
  device::View<const double> positions;
  device::View<const double> prestrains;
  device::View<const double> pressures;
  device::View<const double> foresight;
  device::View<float> states;
  device::View<double> energies;
  device::View<double> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, double, Number>& batch,
                           const cell::Quadrature<D, double>& rule) const {
    using Law = typename Tag::template For<Number>;
    const cell::Trial<D, Number> eta = batch.trial(displacement);
    const cell::Trial<D, Number> place = batch.trial(positions);
    cell::Fields<D, Number> x;
    batch.gather(u, {}, x);
    auto stored = batch.cursor(states, elastic_numbers<D, Law>);
    const auto offsets = batch.cursor(foresight, rule.points);
    auto prestrain = batch.cursor(prestrains, prestrain_numbers(D));
    const Number pressure = pressures.extent(0) > 0 ? batch.cursor(pressures, 1)(0) : Number{};
    const auto& eta_at = cell::at_points<cell::of_slopes>(rule, eta);
    const auto& place_at = cell::at_points<cell::of_slopes>(rule, place);
    const auto& x_at = cell::values_at_points(rule, x);
    cell::Sums<D, Number> y{};
    Number energy{};
    for (int q = 0; q < rule.points; ++q) {
      const cell::Frame<D, Number> in_mesh = rule.frame(q, place_at);
      auto point = StrainedPoint<D, Number>::template of<Law::Dilatation::is_small>(
          rule, q, in_mesh, eta_at, prestrain);
      Number inertia = mass.at(batch, q);
      if (prestrain.next != nullptr) inertia *= in_mesh.volume / point.frame.volume;
      Law law;
      auto own_constants = constants.at(batch, q);
      law.pass_through(own_constants);
      typename Law::template State<D> state;
      cell::PointValues<D, Number> terms{};
      const Number offset = offsets.next != nullptr ? offsets(q) : Number{};
      const Number tension = pressure * bulk.at(batch, q)(0) + offset;
      energy += point.frame.volume * law.stress(point.gradient, tension, state, terms.gradient);
      if (offsets.next != nullptr) {
        // The offset is for the state alone.
        Number slope[D][D];
        Law::Dilatation::of(point.gradient, slope);
        THETAFSI_UNROLL
        for (int i = 0; i < D; ++i) cell::spread(slope[i], -offset, terms.gradient[i]);
      }
      if (stored.next != nullptr) {
        stored.prefetch(elastic_numbers_at_point<D, Law>);
        stored.pass(point.frame);
        stored.pass(inertia);
        state.pass_through(stored);
      }
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) terms.u[i] = inertia * x_at.value_at(rule, q, i);
      rule.test(q, point.frame, terms, y);
    }
    batch.cursor(energies, 1).write(energy);
    batch.store(y.finish(rule), results);
  }
};

template <class Tag>
struct ElasticJacobian {
  float rate;
  device::View<const float> v;
  device::View<const float> states;
  device::View<float> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, float, Number>& batch,
                           const cell::Quadrature<D, float>& rule) const {
    using Law = typename Tag::template For<Number>;
    const cell::Trial<D, Number> x = batch.trial(v);
    auto stored = batch.cursor(states, elastic_numbers<D, Law>);
    const auto& x_at = cell::at_points<cell::of_values | cell::of_slopes>(rule, x);
    cell::Sums<D, Number> y{};
    for (int q = 0; q < rule.points; ++q) {
      cell::Frame<D, Number> frame;
      Number mass;
      typename Law::template State<D> state;
      stored.prefetch(elastic_numbers_at_point<D, Law>);
      stored.pass(frame);
      stored.pass(mass);
      state.pass_through(stored);
      Number gradient[D][D];
      rule.gradient_at(q, frame, x_at, gradient);
      cell::PointValues<D, Number> terms{};
      Law::tangent(state, gradient, terms.gradient);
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

int state_size(int dim, int law) {
  int numbers = 0;
  cell::WallLaws::with_law({law, {}}, [&](auto own) {
    numbers = dim == 2 ? elastic_numbers<2, decltype(own)> : elastic_numbers<3, decltype(own)>;
  });
  return numbers;
}

}  // namespace detail

ElasticCells::Part::Part(const CellTable& table, const CellBlock& cells,
                         const Array<double>& positions)
    : block(table, cells, positions),
      states(block.cells.storage<float>("ElasticCells::states",
                                        detail::state_size(table.dim, cells.law))),
      energies(block.cells.storage<double>("ElasticCells::energies", 1)) {
  if (std::any_of(cells.points.begin(), cells.points.end(), [](const PointMaterial& point) {
        return point.moduli.is_nearly_incompressible();
      }))
    dilatation.emplace(block);
}

ElasticCells::ElasticCells(const CellTable& table, const std::vector<CellBlock>& blocks,
                           const Array<double>& positions) {
  for (const CellBlock& block : blocks) {
    if (block.cells.empty()) continue;
    if (parts_.emplace_back(table, block, positions).dilatation && linearized_at_.empty())
      linearized_at_ = Array<double>("ElasticCells::linearized_at", positions.size());
  }
}

void ElasticCells::set_prestrain(Input<double> displacement) {
  for (Part& part : parts_) part.block.set_prestrain(displacement);
}

template <class Real>
Output ElasticCells::prepare(Span<Real> y) const {
  if (parts_.size() == 1) return Output::overwrite;
  fill(y, 0);
  return Output::add;
}

void ElasticCells::integrate(const MassTerms& mass, Input<double> u, Input<double> displacement,
                             Linearization linearization, Span<double> y) const {
  using detail::PointReader;
  using device::view;
  const Output output = prepare(y);
  const bool replaces = linearization == Linearization::replace;
  for (const Part& part : parts_) {
    const WallBlock& block = part.block;
    Input<double> pressures;
    Input<double> foresight;
    if (part.dilatation) {
      const Input<double> before = has_history_ ? Input<double>(linearized_at_) : displacement;
      part.dilatation->measure(block, displacement, replaces ? before : Input<double>(),
                               linearization);
      pressures = part.dilatation->pressures();
      if (replaces) foresight = part.dilatation->foresight();
    }
    const Span<float> states = state_to_write(linearization, part.states);
    cell::WallLaws::with_tag(block.law, [&](auto tag) {
      for_each_batch<double>(
          "ThetaFSI::ElasticCells::evaluate", block.cells,
          detail::ElasticResidual<decltype(tag)>{
              PointReader(block.constants), PointReader(block.bulk),
              detail::PointMass{mass, PointReader(block.inertia)}, view(u), view(displacement),
              view(block.positions), view(block.prestrains), view(pressures), view(foresight),
              view(states), view(part.energies), view(block.results)});
    });
    block.cells.sum<double>(block.results, output, y);
  }
}

Deferred ElasticCells::elastic_forces(Input<double> displacement, Span<double> y) const {
  evaluate({}, {}, displacement, y);
  Deferred energy;
  for (const Part& part : parts_) {
    const int cells = part.block.cells.count();
    energy += total(part.energies.first(cells));
    if (part.dilatation) energy += total(part.dilatation->energies().first(cells));
  }
  return energy;
}

void ElasticCells::apply_mass(const MassTerms& mass, Input<double> u, Span<double> y) const {
  using device::view;
  const Output output = prepare(y);
  for (const Part& part : parts_) {
    const WallBlock& block = part.block;
    for_each_batch<double>("ThetaFSI::ElasticCells::apply_mass", block.cells,
                           detail::WallMass{{mass, detail::PointReader(block.inertia)},
                                            view(u),
                                            view(block.positions),
                                            view(block.results)});
    block.cells.sum<double>(block.results, output, y);
  }
}

void ElasticCells::evaluate(const MassTerms& mass, Input<double> u, Input<double> displacement,
                            Span<double> y) const {
  integrate(mass, u, displacement, Linearization::keep, y);
}

void ElasticCells::linearize(const MassTerms& mass, Input<double> u, Input<double> displacement,
                             Span<double> y) {
  integrate(mass, u, displacement, Linearization::replace, y);
  if (linearized_at_.empty()) return;
  copy(displacement, linearized_at_);
  has_history_ = true;
}

void ElasticCells::apply_jacobian(double rate, Input<float> v, Span<float> y) const {
  using device::view;
  const Output output = prepare(y);
  for (const Part& part : parts_) {
    const WallBlock& block = part.block;
    cell::WallLaws::with_tag(block.law, [&](auto tag) {
      for_each_batch<float>(
          "ThetaFSI::ElasticCells::apply_jacobian", block.cells,
          detail::ElasticJacobian<decltype(tag)>{float(rate), view(v), view(part.states),
                                                 view(block.narrow_results)});
    });
    block.cells.sum<float>(block.narrow_results, output, y);
    if (!part.dilatation) continue;
    part.dilatation->apply_jacobian(block, rate, v);
    block.cells.sum<float>(block.narrow_results, Output::add, y);
  }
}

void ElasticCells::add_foresight(Span<double> y) const {
  for (const Part& part : parts_) {
    if (!part.dilatation) continue;
    part.dilatation->integrate_foresight(part.block, linearized_at_);
    part.block.cells.sum<double>(part.block.results, Output::add, y);
  }
}

std::vector<double> ElasticCells::foresight(const std::vector<CellBlock>& blocks) const {
  if (parts_.empty()) return {};
  const int points = point_rule_size(parts_.front().block.cells.dim());
  long cells = 0;
  for (const CellBlock& block : blocks) cells += length(block.cells);
  std::vector<double> all(cells * points);
  auto next = parts_.begin();
  for (const CellBlock& block : blocks) {
    if (block.cells.empty()) continue;
    const Part& part = *next++;
    if (!part.dilatation) continue;
    const std::vector<double> own = download(part.dilatation->foresight());
    for (int k = 0; k < length(block.cells); ++k) {
      const long first = long{block.cells[k]} * points;
      for (int q = 0; q < points; ++q) all[first + q] = own[batches::place(k, points, q)];
    }
  }
  return all;
}

}  // namespace thetafsi
