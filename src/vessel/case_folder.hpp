#pragma once

#include <ostream>

#include "vessel/options.hpp"

namespace thetafsi {

/// `thetafsi vessel`: writes the mesh, the case, its inflow and the preview, and tells `out` how it
/// goes. A surface that is refused changes none of them, and gets a picture of its defect.
void write_case_folder(VesselOptions options, std::ostream& out);

}  // namespace thetafsi
