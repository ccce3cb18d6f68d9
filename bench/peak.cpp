#include "bench/peak.hpp"

#include "kernels/runtime/annotations.hpp"
#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {

double run_multiply_adds(Span<double> sink) {
#ifdef THETAFSI_GPU
  using Number = double;
#else
  using Number = simd::Pack<double>;
#endif
  // Enough chains to hide the latency of two pipelines, and few enough for 16 registers.
  constexpr int chains = 12;
  constexpr int rounds = 2000;
  const auto values = device::view(sink);
  device::for_each_thread(
      "ThetaFSI::bench::multiply_adds", sink.size(), KOKKOS_LAMBDA(int i) {
        Number chain[chains];
        for (int k = 0; k < chains; ++k) chain[k] = Number{} + (values(i) + k);
        for (int round = 0; round < rounds; ++round) {
          THETAFSI_UNROLL
          for (Number& link : chain) link = 0.999 * link + 1e-3;
        }
        for (int k = 1; k < chains; ++k) chain[0] += chain[k];
        double lanes[sizeof(Number) / sizeof(double)];
        memcpy(lanes, &chain[0], sizeof lanes);
        values(i) = 0;
        for (const double lane : lanes) values(i) += 1e-3 * lane;
      });
  return 2.0 * chains * rounds * sizeof(Number) / sizeof(double) * sink.size();
}

}  // namespace thetafsi
