#include "kernels/algebra/upwind_matrix.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

namespace detail {

template <int Components>
void apply_by_component(Input<int> starts, Input<int> indices, Input<float> values, Input<float> x,
                        bool adds, Span<float> y) {
  const auto start = view(starts);
  const auto index = view(indices);
  const auto value = view(values);
  const auto in = view(x);
  const auto out = view(y);
  const int rows = starts.size() - 1;
  device::for_each(
      "ThetaFSI::ComponentMatrix::apply", rows,
      KOKKOS_LAMBDA(int row) {
        float sums[Components] = {};
        for (int k = start(row); k < start(row + 1); ++k) {
          for (int i = 0; i < Components; ++i) sums[i] += value(k) * in(Components * index(k) + i);
        }
        for (int i = 0; i < Components; ++i) {
          out(Components * row + i) = adds ? out(Components * row + i) + sums[i] : sums[i];
        }
      },
      1 + Components * (values.size() / rows));
}

}  // namespace detail

ComponentMatrix::ComponentMatrix(const std::string& label, const CompressedRows& rows)
    : starts_(label + "::starts", rows.starts),
      indices_(label + "::indices", rows.indices),
      values_(label + "::values", rows.values) {}

void ComponentMatrix::apply(Input<float> x, Span<float> y, Output output) const {
  using detail::apply_by_component;
  const int components = y.size() / rows();
  const auto run = components == 1
                       ? apply_by_component<1>
                       : (components == 2 ? apply_by_component<2> : apply_by_component<3>);
  run(starts_, indices_, values_, x, output == Output::add, y);
}

UpwindMatrix::UpwindMatrix(int dim, const TransportTerms& terms)
    : entries_("UpwindMatrix", terms.diffusion),
      dim_(dim),
      diffusion_("UpwindMatrix::diffusion", terms.diffusion.values),
      slopes_("UpwindMatrix::slopes", terms.slopes),
      volumes_("UpwindMatrix::volumes", terms.volumes),
      relaxation_("UpwindMatrix::relaxation", dim * terms.volumes.size()),
      shares_("UpwindMatrix::shares", terms.volumes.size()) {}

void UpwindMatrix::update(double mass, double diffusion, Input<float> momentum) const {
  const int dim = dim_;
  const auto of_volume = float(mass);
  const auto of_diffusion = float(diffusion);
  const auto start = view(entries_.starts());
  const auto index = view(entries_.indices());
  const auto conductance = view(diffusion_);
  const auto slope = view(slopes_);
  const auto volume = view(volumes_);
  const auto flow = view(momentum);
  const auto value = view(entries_.values());
  const auto factor = view(relaxation_);
  const auto share = view(shares_);
  device::for_each(
      "ThetaFSI::UpwindMatrix::update", rows(),
      KOKKOS_LAMBDA(int row) {
        int own = 0;
        float net = 0;
        float gross = 0;
        float added = 0;
        float beside = 0;
        for (int k = start(row); k < start(row + 1); ++k) {
          float flux = 0;
          for (int i = 0; i < dim; ++i) {
            flux += 0.5F * slope(dim * k + i) * (flow(dim * row + i) + flow(dim * index(k) + i));
          }
          const float natural = of_diffusion * conductance(k);
          const float upwinding = ::fmaxf(0, ::fabsf(flux) + ::fminf(0, natural));
          value(k) = natural + flux - upwinding;
          own = index(k) == row ? k : own;
          net += flux;
          gross += ::fabsf(flux);
          added += upwinding;
          beside += index(k) == row ? 0 : ::fabsf(value(k));
        }
        const float at_rest = value(own) + of_volume * volume(row);
        value(own) = at_rest + added + ::fabsf(net);
        const float bound = ::fmaxf(value(own), 0.5F * (value(own) + beside));
        for (int i = 0; i < dim; ++i) factor(dim * row + i) = bound > 0 ? 1 / bound : 0;
        share(row) = gross > 0 ? gross / (gross + at_rest) : 0;
      },
      4 * dim * (entries_.values().size() / rows()));
}

double UpwindMatrix::convective_share() const {
  return total(shares_) / rows();
}

}  // namespace thetafsi
