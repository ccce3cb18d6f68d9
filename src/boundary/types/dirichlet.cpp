// The boundaries that are a restraint and no more.

#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

BoundaryType given_motion(const char* name, Restraint restraint, Side side) {
  BoundaryType type(name, restraint);
  type.side = side;
  type.has_vector_value = true;
  type.keys = [] { return BoundaryKeys{vector_value_key()}; };
  return type;
}

}  // namespace

BoundaryType velocity_boundary() {
  return given_motion("velocity", Restraint::velocity, Side::fluid);
}

BoundaryType displacement_boundary() {
  return given_motion("displacement", Restraint::displacement, Side::solid);
}

BoundaryType no_slip_boundary() {
  return {"no_slip", Restraint::still};
}

BoundaryType fixed_boundary() {
  return {"fixed", Restraint::still};
}

BoundaryType symmetry_boundary() {
  return {"symmetry", Restraint::plane};
}

BoundaryType sliding_boundary() {
  return {"sliding", Restraint::fitted_plane};
}

}  // namespace thetafsi
