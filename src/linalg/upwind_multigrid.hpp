#pragma once

#include <optional>

#include "kernels/algebra/upwind_matrix.hpp"
#include "linalg/host_matrix.hpp"
#include "linalg/level_slice.hpp"

namespace thetafsi {

/// The parts of a scalar transport equation on some nodes.
struct TransportMatrices {
  HostMatrix diffusion;
  /// (phi_i, d phi_j / dx) for each axis, within the pattern of `diffusion`.
  std::vector<HostMatrix> slopes;
  Eigen::VectorXd volumes;

  /// Its rows that the slice owns.
  [[nodiscard]] UpwindMatrix on_device(const LevelSlice& slice) const;
};

/// A V-cycle for the transport of each component of a vector field. The coarse spaces come from
/// smoothed aggregation on the diffusion, once. Each level is upwinded for itself, so a new flow or
/// step needs one kernel on each, and nothing on the host.
class UpwindMultigrid {
 public:
  /// The matrices are whole. All vectors that it is given are in shares, and its result is summed.
  UpwindMultigrid(TransportMatrices matrices, Demand demand);

  /// As in UpwindMatrix.
  void update(double mass, Input<float> momentum, Input<float> thickening = {}) const;

  void operator()(Input<float> b, Span<float> x) const { cycle(0, b, x); }

 private:
  struct Level {
    Handover vectors;
    Handover scalars;
    /// A rank's last level has none if the first rank holds it whole.
    std::optional<UpwindMatrix> matrix{};
    Array<float> product{};
    Array<float> other{};
    bool is_last = true;
    /// Between this level and the next, and the vectors there. The last level has none.
    ComponentMatrix restriction{};
    ComponentMatrix prolongation{};
    ComponentMatrix averaging{};
    Array<float> coarse_b{};
    Array<float> coarse_x{};
  };

  void cycle(int index, Input<float> shares, Span<float> x) const;
  void smooth_and_correct(int index, Input<float> b, Span<float> x) const;

  std::vector<Level> levels_;
};

}  // namespace thetafsi
