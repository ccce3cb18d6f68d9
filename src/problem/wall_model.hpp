#pragma once

#include "problem/conditions.hpp"

namespace thetafsi {

/// A uniform, isotropic wall that is about as heavy and as stiff as the real one at the start. It
/// sets scales, and never the result. For a plain wall, it is that wall at rest.
struct TypicalWall {
  /// E / (1 - nu^2).
  [[nodiscard]] double plane_modulus() const {
    return 4 * shear * (lame_lambda + shear) / (lame_lambda + 2 * shear);
  }

  double density = 0;
  double spring = 0;
  double shear = 0;
  double lame_lambda = 0;
};

/// The wall's materials, laid on its cells.
struct WallModel {
  WallModel() = default;
  /// Throws an input error if a cell has two materials or none, or a number is out of range.
  WallModel(const CaseSpec& spec, const Mesh& mesh, const Domain& domain,
            const Conditions& conditions);

  [[nodiscard]] bool is_linear() const;

  /// In a rank's part of the wall, some may have no cells.
  std::vector<CellBlock> blocks;
  /// For each block, its index among SolidSpec::materials, or -1.
  std::vector<int> materials;
  TypicalWall typical;
  /// Whether it is of one uniform, isotropic and compressible material that hardly stiffens, and is
  /// free of stress in the shape of its mesh. Hooke's law is then a good model of its tangent.
  bool is_plain = true;
  /// Anywhere.
  bool is_nearly_incompressible = false;
  /// The faces on which the blood presses, as far as the case tells them.
  std::vector<int> lining;
  /// The circumferential, axial and radial unit vectors at each node, with three components each.
  /// They are zero where the wall has no fibres, and empty if it has none at all.
  std::array<std::vector<double>, 3> directions;
};

}  // namespace thetafsi
