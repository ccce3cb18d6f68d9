#pragma once

#include "io/results/html_page.hpp"
#include "vessel/vessel_model.hpp"

namespace thetafsi {

/// The first row is the header.
TextRows table_of_openings(const VesselOptions& options, const VesselModel& model);

/// The mesh, cut open, with its named openings and the notes. `facts` are rows of a table.
std::string preview_html(const VesselOptions& options, const VesselModel& model,
                         const TextRows& facts);

/// The surface around a defect, and as a whole.
std::string defect_html(const VesselOptions& options, const SurfaceDefect& defect);

}  // namespace thetafsi
