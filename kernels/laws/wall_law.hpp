#pragma once

// The wall's material laws, as the host sees them. Each law is one header here, listed in
// kernels/CMakeLists.txt; docs/extending.md says what it must offer.

#include <array>
#include <string>
#include <vector>

namespace thetafsi {

/// Those of an isotropic linear material.
struct LameConstants {
  double shear = 0;
  double lame_lambda = 0;
};

/// What the user gives of a material. Each law takes those that it needs.
struct Moduli {
  double shear = 0;
  double lame_lambda = 0;
};

/// By rows. In plane strain, a displacement's gradient has zeros in its last row and column.
using Tensor = std::array<std::array<double, 3>, 3>;

/// A law with its constants.
struct Material {
  /// Among wall_law_names(). The first is linear elasticity.
  int law = 0;
  Moduli moduli;

  /// Whether the law is linear, and so takes the displacements as small.
  [[nodiscard]] bool is_linear() const;

  /// For a displacement's gradient: the energy per undeformed volume, and the true stress.
  [[nodiscard]] double energy(const Tensor& gradient) const;
  [[nodiscard]] Tensor cauchy_stress(const Tensor& gradient) const;

  /// Those of the law's tangent at rest, which the preconditioners and the Robin parameter use.
  [[nodiscard]] LameConstants small_strain_moduli() const;
};

/// The values of solid.model.
const std::vector<std::string>& wall_law_names();

/// Cells of a region that share a material.
struct CellBlock {
  std::vector<int> cells;
  Material material;
};

}  // namespace thetafsi
