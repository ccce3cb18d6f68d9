// A normal force: sigma n = -p n.

#include "boundary/face_loads.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {

BoundaryType pressure_boundary() {
  BoundaryType type("pressure", Restraint::none);
  type.keys = [] { return BoundaryKeys{scalar_value_key("value"), backflow_key()}; };
  type.add_terms = [](const BoundarySpec& boundary, const std::vector<int>& faces, Field& field) {
    add_pressure(field, faces, boundary.value.components.front());
  };
  return type;
}

}  // namespace thetafsi
