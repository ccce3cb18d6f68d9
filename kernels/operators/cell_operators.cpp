#include "kernels/operators/cell_operators.hpp"

#include <optional>

#include "kernels/algebra/vector.hpp"
#include "kernels/loops/thread_loop.hpp"
#include "kernels/operators/curved_cells.hpp"
#ifndef THETAFSI_GPU
#include "kernels/loops/block_loop.hpp"
#endif

namespace thetafsi {

template <class Real>
class CellOperators<Real>::Loops {
 public:
  explicit Loops(const CellTable& table)
      : dim_(table.dim), vector_size_(table.dim * table.node_count) {
    if (!table.curved_cells.empty()) curved_.emplace(table);
#ifndef THETAFSI_GPU
    if (device::start().loop == device::Loop::cpu) {
      blocks_.emplace(table);
      return;
    }
#endif
    threads_.emplace(table);
  }

  [[nodiscard]] int vector_size() const {
    return vector_size_;
  }

  template <unsigned With>
  void run(const char* label, const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const {
    if (dim_ == 2) {
      run<cell::Integrand<2, Real, With>>(label, form, u, p, y);
    } else {
      run<cell::Integrand<3, Real, With>>(label, form, u, p, y);
    }
    if (curved_) curved_->add(form, u, p, y);
  }

 private:
  template <class Integrand>
  void run(const char* label, const Form& form, Input<Real> u, Input<Real> p, Span<Real> y) const {
    const Integrand integrand{Real(form.mass), Real(form.shear), Real(form.lame_lambda),
                              Real(form.robin)};
    const Operands<Real> operands{device::view(u), device::view(p),
                                  device::view(y.first(vector_size_)),
                                  device::view(y.after(vector_size_))};
#ifndef THETAFSI_GPU
    if (blocks_) {
      blocks_->run(label, integrand, operands);
      return;
    }
#endif
    fill(y, 0);
    threads_->run(label, integrand, operands);
  }

  int dim_;
  int vector_size_;
  std::optional<CurvedCells<Real>> curved_;
  std::optional<ThreadLoop<Real>> threads_;
#ifndef THETAFSI_GPU
  std::optional<BlockLoop<Real>> blocks_;
#endif
};

template <class Real>
CellOperators<Real>::CellOperators(const CellTable& table)
    : loops_(std::make_shared<const Loops>(table)) {}

template <class Real>
void CellOperators<Real>::apply(const Form& form, Input<Real> u, Span<Real> y) const {
  assert(u.size() == loops_->vector_size() && y.size() == u.size());
  if (form.shear == 0 && form.lame_lambda == 0) {
    loops_->template run<cell::mass_terms>("ThetaFSI::CellOperators::mass", form, u, {}, y);
  } else {
    loops_->template run<cell::elastic_terms>("ThetaFSI::CellOperators::elastic", form, u, {}, y);
  }
}

template <class Real>
void CellOperators<Real>::apply_stokes(const Form& form, Input<Real> x, Span<Real> y) const {
  assert(form.lame_lambda == 0 && y.size() == x.size());
  const int split = loops_->vector_size();
  loops_->template run<cell::stokes_terms>("ThetaFSI::CellOperators::stokes", form, x.first(split),
                                           x.after(split), y);
}

template <class Real>
void CellOperators<Real>::apply_gradient(Input<Real> p, Span<Real> y) const {
  assert(y.size() == loops_->vector_size());
  loops_->template run<cell::pressure>("ThetaFSI::CellOperators::gradient", {}, {}, p, y);
}

template class CellOperators<float>;
template class CellOperators<double>;

}  // namespace thetafsi
