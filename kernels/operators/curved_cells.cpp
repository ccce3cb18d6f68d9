#include "kernels/operators/curved_cells.hpp"

#include "kernels/loops/batch_loop.hpp"

namespace thetafsi {
namespace detail {

template <class Real>
struct CurvedForm {
  Real mass;
  Real shear;
  Real lame_lambda;
  device::View<const Real> u;
  device::View<const Real> p;
  device::View<const Real> geometry;
  device::View<Real> results;

  template <int D, class Number>
  THETAFSI_INLINE void run(const Batch<D, Real, Number>& batch,
                           const cell::Quadrature<D, Real>& rule) const {
    const cell::Integrand<D, Real, cell::stokes_terms> form{mass, shear, lame_lambda, 0};
    cell::Fields<D, Number> x;
    cell::Fields<D, Number> y;
    batch.gather(u, p, x);
    rule.integrate(form, batch.cursor(geometry, rule.numbers_per_cell), x, y);
    batch.store(y, results);
  }
};

}  // namespace detail

template <class Real>
CurvedCells<Real>::CurvedCells(const CellTable& table)
    : cells_(table, table.curved_cells),
      results_(cells_.storage<Real>("CurvedCells::results", CellBatches::result_count(table.dim))) {
  const int numbers = point_rule_size(table.dim) * simplex::geometry_size(table.dim);
  std::vector<Real> geometry(static_cast<std::size_t>(cells_.padded_count()) * numbers);
  auto given = table.point_geometry.begin();
  for (int cell = 0; cell < cells_.count(); ++cell) {
    for (int k = 0; k < numbers; ++k) geometry[batches::place(cell, numbers, k)] = Real(*given++);
  }
  geometry_ = {"CurvedCells::geometry", geometry};
}

template <class Real>
void CurvedCells<Real>::add(const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const {
  using device::view;
  for_each_batch<Real>(
      "ThetaFSI::CurvedCells::integrate", cells_,
      detail::CurvedForm<Real>{Real(form.mass), Real(form.shear), Real(form.lame_lambda), view(u),
                               view(p), view(geometry_), view(results_)});
  cells_.sum<Real>(results_, Output::add, y);
}

template class CurvedCells<float>;
template class CurvedCells<double>;

}  // namespace thetafsi
