#pragma once

#include <filesystem>

#include "case/waveform.hpp"
#include "vessel/surface/defect.hpp"

namespace thetafsi {

// A beat of flow in mL/s over seconds. It starts at t = 0, and has its period.

/// A pulse like that of a resting adult's artery of this area in square centimetres.
Waveform made_up_inflow(double area);

/// The same mean flow, with half the pulse.
Waveform calmer(Waveform inflow);

/// One beat from the user's table. Throws an input error if it is none.
Waveform read_inflow(const std::filesystem::path& file, Notes& notes);

std::string inflow_table(const Waveform& inflow, const std::string& source);

/// The thickness in centimetres of the layer at the wall that holds the shear of blood, for this
/// flow through an inlet of that area.
double viscous_layer(const Waveform& inflow, double area);

}  // namespace thetafsi
