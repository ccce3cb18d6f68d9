#include "kernels/boundary/sources.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::view;

void sample_formula(Input<formula::Instruction> program, double uniform, double t,
                    Input<double> points, int component, int components, Span<double> values) {
  const int count = values.size() / components;
  if (count == 0) return;
  const int dim = points.size() / count;
  const int size = program.size();
  const auto code = view(program);
  const auto at = view(points);
  const auto out = view(values);
  device::for_each(
      "ThetaFSI::sources::sample", count,
      KOKKOS_LAMBDA(int k) {
        const double variables[4] = {t, at(dim * k), at(dim * k + 1),
                                     dim == 3 ? at(dim * k + 2) : 0};
        out(k * components + component) =
            size == 0 ? uniform : formula::evaluate(code.data(), size, variables);
      },
      1 + 8 * size);
}

void add_load(const LoadIntegral& integral, Input<double> values, Span<double> load) {
  const int components = integral.components;
  const int shapes = integral.shapes;
  const int points = integral.points;
  const auto weighted_shapes = view(integral.weighted_shapes);
  const auto factors = view(integral.factors);
  const auto nodes = view(integral.nodes);
  const auto starts = view(integral.starts);
  const auto uses = view(integral.uses);
  const auto field = view(values);
  const auto out = view(load);
  device::for_each(
      "ThetaFSI::sources::add_load", integral.nodes.size() * components,
      KOKKOS_LAMBDA(int entry) {
        const int k = entry / components;
        const int i = entry % components;
        double total = 0;
        for (int use = starts(k); use < starts(k + 1); ++use) {
          const int element = uses(use) / shapes;
          const int shape = uses(use) % shapes;
          for (int q = 0; q < points; ++q) {
            const int place = (element * points + q) * components + i;
            total += weighted_shapes(shape * points + q) * factors(place) * field(place);
          }
        }
        out(nodes(k) * components + i) += total;
      },
      8 * points);
}

}  // namespace thetafsi
