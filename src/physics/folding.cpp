#include "physics/folding.hpp"

#include "case/errors.hpp"

namespace thetafsi {

void FoldGuard::check(Input<double> positions) const {
  const int cell = finder_.find(positions);
  if (cell < 0) return;
  const Point centre = (1.0 / (region_.dim + 1)) * point_at(region_.corners(cell), {1, 1, 1, 1});
  throw solve_error(
      "a cell of the {} is inverted, at {} in the undeformed mesh; check the loads and the wall's "
      "stiffness{}",
      name_of(side_), describe(centre, region_.dim),
      side_ == Side::fluid ? ", or give the fluid's mesh more room there" : "");
}

}  // namespace thetafsi
