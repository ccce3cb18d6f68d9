#pragma once

#include "linalg/archive.hpp"
#include "linalg/split_matrix.hpp"
#include "post/wall_surface.hpp"

namespace thetafsi {

/// Between an error that nobody would mind, 3%, and one that nobody should miss, 15%.
inline constexpr double tolerated_shear_error = 0.08;

/// How far the wall shear stress can be trusted. All are root mean squares over the wall and over
/// time, relative to that of the stress.
struct ShearQuality {
  /// The difference between the consistent stress and that of the velocity's gradient.
  double disagreement = 0;
  /// Estimates of the error: from cells that are too thick, and from flat faces on a curved wall.
  double layer_error = 0;
  double faceting_error = 0;

  [[nodiscard]] double error() const { return std::hypot(layer_error, faceting_error); }
  [[nodiscard]] bool is_resolved() const { return error() <= tolerated_shear_error; }
  /// For a stress that is not resolved: what is wrong, and what to do.
  [[nodiscard]] std::string note() const;
};

/// Judges the mesh at the wall by the jumps of the viscous stress, which the exact flow has not:
/// that between the wall and its cells, and that behind a boundary layer that ends too soon. The
/// consistent stress has twice the order of those jumps, so its error goes with their square.
class ShearResolution {
 public:
  ShearResolution(const Problem& problem, const WallSurface& wall);

  /// `stress` and its `correction` over the gradient's are at the wall's vertices.
  void add(double duration, const ShearSource& flow, Input<double> stress,
           Input<double> correction);
  void forget();

  [[nodiscard]] ShearQuality quality() const;

  void serialize(Archive& archive);

 private:
  /// Integrals over time of a field at the wall's vertices, and of its entries' squares.
  struct Moments {
    Moments(int size, Sharing of_entries);
    void add(double duration, Input<double> field) const;

    Sharing sharing;
    Array<double> sums;
    Array<double> squares;
  };
  enum Quantity { of_stress, of_correction, of_inner_jump, of_pressure };

  /// Root mean squares over the wall: of the mean over time, and of what varies around it.
  struct Sizes {
    double mean;
    double pulsation;
    /// Of a scalar: its mean over both the wall and time.
    double level;
  };
  [[nodiscard]] Sizes sizes_of(Quantity quantity) const;

  /// Zero at the vertices that other ranks own.
  std::vector<double> weights_;
  double faceting_error_ = 0;
  Array<int> vertices_;
  /// From the velocity to the jump of its slope behind the boundary layer.
  SparseMatrix<double> slope_jumps_;
  Imports imports_;
  bool has_layers_ = false;
  Array<double> work_;
  std::vector<Moments> moments_;
  double duration_ = 0;
};

}  // namespace thetafsi
