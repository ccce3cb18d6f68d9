#pragma once

#include "io/results/scene.hpp"
#include "simulation/report/reported_run.hpp"

namespace thetafsi {

inline constexpr const char* tawss_title = "TAWSS";
inline constexpr const char* osi_title = "OSI";
inline constexpr const char* wall_stress_title = "Wall stress";

/// The outcome's fields in the report's units: in 3D on the surfaces of the lumen and the wall, and
/// in 2D on the cells. It has no surfaces if the outcome has no fields.
Scene vessel_scene(const ReportedRun& run);

}  // namespace thetafsi
