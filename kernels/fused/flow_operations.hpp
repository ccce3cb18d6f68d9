#pragma once

// Light work that follows the flow.

#include <cmath>

#include "kernels/fused/sparse_operations.hpp"

namespace thetafsi::fused {

/// See UpwindMatrix::update.
struct Upwind {
  int dim;
  float of_volume;
  float of_diffusion;
  Pattern pattern;
  Entries<const float> conductances;
  Entries<const float> slopes;
  Entries<const float> volumes;
  Entries<const float> flow;
  Entries<const float> thickening;
  Entries<float> values;
  Entries<float> diagonal;
  Entries<float> relaxation;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int row) {
      const float of_conductance = of_diffusion * (thickening.empty() ? 1 : 1 + thickening(row));
      int own = 0;
      float net = 0;
      float added = 0;
      float beside = 0;
      for (int k = pattern.starts(row); k < pattern.starts(row + 1); ++k) {
        const int other = pattern.indices(k);
        float flux = 0;
        for (int i = 0; i < dim; ++i)
          flux += 0.5F * slopes(long{dim} * k + i) * (flow(dim * row + i) + flow(dim * other + i));
        const float natural = of_conductance * conductances(k);
        const float upwinding = ::fmaxf(0, ::fabsf(flux) + ::fminf(0, natural));
        values(k) = natural + flux - upwinding;
        own = other == row ? k : own;
        net += flux;
        added += upwinding;
        beside += other == row ? 0 : ::fabsf(values(k));
      }
      const float at_rest = values(own) + of_volume * volumes(row);
      diagonal(row) = values(own) = at_rest + added + ::fabsf(net);
      const float bound = ::fmaxf(values(own), 0.5F * (values(own) + beside));
      for (int i = 0; i < dim; ++i) relaxation(dim * row + i) = bound > 0 ? 1 / bound : 0;
    });
  }
};

/// See inflow_resistance.
struct ResistInflow {
  int dim;
  Entries<const double> weights;
  Entries<const double> areas;
  Entries<const double> convective;
  Entries<const double> velocity;
  Entries<double> forces;
  Entries<float> derivatives;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int point) {
      const int first = dim * point;
      double flux = 0;
      for (int i = 0; i < dim; ++i) flux += areas(first + i) * convective(first + i);
      const double factor = flux < 0 ? -weights(point) : 0;
      for (int i = 0; i < dim; ++i) {
        forces(first + i) = factor * flux * velocity(first + i);
        for (int j = 0; j < dim; ++j) {
          derivatives(dim * (first + i) + j) =
              float(factor * ((i == j ? flux : 0) + velocity(first + i) * areas(first + j)));
        }
      }
    });
  }
};

}  // namespace thetafsi::fused
