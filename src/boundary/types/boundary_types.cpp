#include "boundary/types/boundary_types.hpp"

namespace thetafsi {

const std::vector<BoundaryType>& boundary_types() {
  static const std::vector<BoundaryType> types{
      pressure_boundary(),   traction_boundary(),   velocity_boundary(), displacement_boundary(),
      no_slip_boundary(),    fixed_boundary(),      symmetry_boundary(), flow_rate_boundary(),
      windkessel_boundary(), resistance_boundary(), support_boundary(),  sliding_boundary(),
      coronary_boundary()};
  return types;
}

const BoundaryType* find_boundary_type(const std::string& name) {
  for (const BoundaryType& type : boundary_types()) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

}  // namespace thetafsi
