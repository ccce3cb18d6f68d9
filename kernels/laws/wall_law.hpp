#pragma once

// The wall's material laws, as the host sees them. Each law is one header here, listed in
// kernels/CMakeLists.txt; docs/extending.md says what it must offer.

#include <array>
#include <string>
#include <vector>

namespace thetafsi {

/// The constants of a material at a point. Each law takes those that it needs.
struct Moduli {
  /// At rest, and without fibres.
  double shear = 0;
  double lame_lambda = 0;

  /// Of Mooney and Rivlin; c10 is shear / 2 - c01.
  double c01 = 0;
  double c11 = 0;

  /// Of two families of fibres, and their unit vectors in the unloaded wall.
  double k1 = 0;
  double k2 = 0;
  double dispersion = 0;
  std::array<std::array<double, 3>, 2> fibers{};

  [[nodiscard]] double bulk() const { return lame_lambda + 2 * shear / 3; }
  [[nodiscard]] bool is_nearly_incompressible() const;
  /// P2 cells lock if they must keep their volume at every point. So a law gets only a part of a
  /// large bulk modulus, and the excess acts on the mean dilatation of each cell.
  [[nodiscard]] double excess_bulk() const;
  [[nodiscard]] Moduli pointwise() const;
};

/// By rows. In plane strain, a displacement's gradient has zeros in its last row and column.
using Tensor = std::array<std::array<double, 3>, 3>;

/// The energy of a dilatation for a bulk modulus of 1, and its first two derivatives.
template <class Number>
struct BulkResponse {
  Number energy;
  Number pressure;
  Number stiffness;
};

/// A law with its constants. Its functions take the gradient of the displacement from the unloaded
/// shape. A `tension` adds itself times the dilatation to the energy.
struct Material {
  /// Among wall_law_names(). The first is linear elasticity.
  int law = 0;
  Moduli moduli;

  /// Whether the law is linear, and so takes the displacements as small.
  [[nodiscard]] bool is_linear() const;

  /// Per unloaded volume.
  [[nodiscard]] double energy(const Tensor& gradient) const;
  [[nodiscard]] Tensor cauchy_stress(const Tensor& gradient, double tension = 0) const;
  /// The change of the first Piola stress for each entry of the gradient, row by row.
  [[nodiscard]] std::array<Tensor, 9> tangent(const Tensor& gradient, double tension = 0) const;

  /// The law's measure of the change of volume. `slope` gets its derivative.
  [[nodiscard]] double dilatation(const Tensor& gradient, Tensor& slope) const;
  [[nodiscard]] BulkResponse<double> bulk_response(double dilatation) const;
};

/// The values of solid.model.
const std::vector<std::string>& wall_law_names();

struct PointMaterial {
  Moduli moduli;
  /// Per volume of the mesh.
  double density = 0;
  double spring = 0;
};

/// Cells of a region that share a law.
struct CellBlock {
  /// At point q of the quadrature rule in the block's cell k.
  [[nodiscard]] const PointMaterial& at(int k, int q) const {
    return points[points.size() == 1 ? 0 : k * (points.size() / cells.size()) + q];
  }

  std::vector<int> cells;
  int law = 0;
  /// One for the whole block, or one for each point of each cell.
  std::vector<PointMaterial> points;
};

}  // namespace thetafsi
