#include "vessel/case_text.hpp"

#include <fmt/format.h>

#include "vessel/made_up.hpp"

namespace thetafsi {
namespace {

constexpr int steps_per_beat = 200;
constexpr int fields_per_beat = 10;

/// A file's name may hold a line break, which would end a comment.
std::string printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

std::string blood_tables(const VesselOptions& options) {
  return fmt::format(R"(# A heartbeat in {}, as `thetafsi vessel` set it up.
# Values marked "made up" are those of a resting adult's artery, not of this patient.
# Replace them with what you know, and let `thetafsi check` look the case over.

units = "cgs"

[mesh]
file = "mesh.msh"

[heartbeat]
systolic = "120 * mmHg"      # made up: the pressures at the inlet, which the outlets are tuned to
diastolic = "80 * mmHg"      # made up

[fluid]
region = "blood"
density = {:<18} # made up
viscosity = {:<16} # made up
model = "navier-stokes"
)",
                     printable(options.surface.filename()), made_up::blood_density,
                     made_up::blood_viscosity);
}

/// A few percent of the wall's own stiffness against swelling. Without that, the wall alone would
/// have to keep each oval section from rounding, by bending strains that no artery has.
double support_stiffness(const VesselOptions& options, const VesselModel& model) {
  return 1e5 / (options.centimetres() * median_of(model.lumen.radii));
}

std::string wall_tables(const VesselOptions& options, const VesselModel& model) {
  return fmt::format(R"(moving_domain = true

# The wall's thickness in the mesh is {}{}.
[solid]
region = "wall"
model = "neo-hookean"        # made up
density = 1.1                # made up
young_modulus = "0.8 * MPa"  # made up
poisson_ratio = 0.45         # made up
imaged_pressure = "80 * mmHg"  # made up: the pressure during the scan, usually the diastolic one

[[boundary]]
on = "wall_ends"
type = "fixed"

# The tissue around the vessel, as springs and dampers per area.
[[boundary]]
on = "tissue"
type = "support"
stiffness = {:<16.2g} # made up
damping = 1e3                # made up
)",
                     printable(model.wall_thickness),
                     options.thickness.empty() ? ", which is made up" : "",
                     support_stiffness(options, model));
}

constexpr const char* rigid_wall_table = R"(
[[boundary]]
on = "wall"
type = "no_slip"
)";

std::string opening_table(const VesselOptions& options, const VesselModel& model,
                          const NamedEnd& opening) {
  const double scale = options.centimetres();
  const std::string start = fmt::format(
      "\n# {:.3g} mm wide, at {} cm.\n[[boundary]]\non = \"{}\"\n", 10 * scale * opening.diameter(),
      describe(scale * opening.centre, 3), opening.name);
  if (!opening.is_inlet) {
    return start +
           "type = \"windkessel\"          # its share of the flow is made up from its area; set "
           "flow_share if you know it\n";
  }
  const double share = opening.area / inlet_area(model.openings);
  const std::string mark = options.inflow.empty()
                               ? "  # made up"
                               : (share < 1 ? "  # the scale is made up, from the area" : "");
  return start +
         fmt::format(
             "type = \"flow_rate\"\nvalue = {{ table = \"inflow.csv\", period = {:.12g}{} }}{}\n"
             "profile = \"womersley\"\n",
             model.inflow.period, share < 1 ? fmt::format(", scale = {:.6f}", share) : "", mark);
}

}  // namespace

std::string case_text(const VesselOptions& options, const VesselModel& model) {
  std::string text =
      blood_tables(options) + (options.rigid ? rigid_wall_table : wall_tables(options, model));
  for (const bool is_inlet : {true, false}) {
    for (const NamedEnd& opening : model.openings) {
      if (opening.is_inlet == is_inlet) text += opening_table(options, model, opening);
    }
  }
  const double period = model.inflow.period;
  return text + fmt::format(R"(
# The run ends when the beats repeat.
[time]
step = {:.12g}
theta = {:g}                 # a little above 0.5, to damp what the mesh cannot resolve

[output]
interval = {:.12g}
)",
                            period / steps_per_beat, 0.5 + 2.0 / steps_per_beat,
                            period / fields_per_beat);
}

}  // namespace thetafsi
