#include "physics/folding.hpp"

#include "case/errors.hpp"

namespace thetafsi {

void FoldGuard::check(Input<double> positions) const {
  const int cell = finder_.find(positions);
  if (cell < 0) return;
  const Point centre = (1.0 / (region_.dim + 1)) * point_at(region_.corners(cell), {1, 1, 1, 1});
  throw solve_error(
      "a cell of the {} is inverted, at {} in the undeformed mesh; the wall moves too far{}",
      name_of(side_), describe(centre, region_.dim),
      side_ == Side::fluid ? " for the fluid's mesh there" : "");
}

}  // namespace thetafsi
