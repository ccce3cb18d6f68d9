// A force per area: sigma n = value.

#include "boundary/face_loads.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {

BoundaryType traction_boundary() {
  BoundaryType type("traction", Restraint::none);
  type.has_vector_value = true;
  type.keys = [] { return BoundaryKeys{vector_value_key(), backflow_key()}; };
  type.add_terms = [](const BoundarySpec& boundary, const std::vector<int>& faces, Field& field) {
    add_traction(field, faces, boundary.value.components);
  };
  return type;
}

}  // namespace thetafsi
