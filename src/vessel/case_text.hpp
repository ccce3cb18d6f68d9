#pragma once

#include "vessel/vessel_model.hpp"

namespace thetafsi {

/// The commented case for a vessel, which marks every value that the user did not give.
std::string case_text(const VesselOptions& options, const VesselModel& model);

}  // namespace thetafsi
