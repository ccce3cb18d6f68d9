#include "vessel/vessel_model.hpp"

#include <fmt/format.h>

#include "vessel/ends/caps.hpp"
#include "vessel/ends/holes.hpp"
#include "vessel/ends/rims.hpp"
#include "vessel/ends/tips.hpp"
#include "vessel/ends/tunnels.hpp"
#include "vessel/inflow.hpp"
#include "vessel/surface/repair.hpp"
#include "vessel/surface/smoothing.hpp"
#include "vessel/surface/surface_tree.hpp"
#include "vessel/thickness.hpp"

namespace thetafsi {
namespace {

constexpr int staircase_passes = 30;

/// A wide artery has the faster eddies, so past this radius in centimetres its cells are finer.
constexpr double usual_size = 0.5;
constexpr double widest_usual_radius = 0.75;

/// The first boundary layer over the flow's viscous layer, per unit of --size.
constexpr double first_layer_per_size = 0.6;

constexpr double most_inlet_per_outlet_area = 1.5;
/// Of the smallest opening's area.
constexpr double tightest_free_throat = 0.25;

/// In centimetres, from a small branch of the brain's arteries to a large aneurysm.
constexpr std::array<double, 2> human_inlet_diameter{0.08, 7};

void note_departure(const Surface& surface, const LumenSurface& lumen, Notes& notes) {
  const SurfaceTree tree(surface);
  std::vector<double> shares;
  shares.reserve(lumen.points.size());
  for (int k = 0; k < length(lumen.points); ++k)
    shares.push_back(norm(tree.nearest(lumen.points[k]).place - lumen.points[k]) / lumen.radii[k]);
  const auto largest = std::max_element(shares.begin(), shares.end());
  notes.push_back(
      fmt::format("smoothing moved the surface by {:.1f}% of the local radius in the median, and "
                  "by {:.0f}% at {}",
                  100 * median_of(shares), 100 * *largest,
                  describe(lumen.points[largest - shares.begin()], 3)));
}

void question_units(const VesselOptions& options, const std::vector<NamedEnd>& openings,
                    Notes& notes) {
  const double diameter = options.centimetres() * openings.front().diameter();
  if (human_inlet_diameter[0] <= diameter && diameter <= human_inlet_diameter[1]) return;
  notes.push_back(fmt::format(
      "the largest opening is {:.3g} mm wide, where a human artery has {:g} to {:g}; check --units "
      "{}",
      10 * diameter, 10 * human_inlet_diameter[0], 10 * human_inlet_diameter[1], options.units));
}

/// A surface that lacks most of its branches cannot take all that its inlet would bring, and nor
/// can one with a tight stenosis.
Waveform inflow_for(const VesselOptions& options, VesselModel& model) {
  const double inlets = inlet_area(model.openings);
  const double outlets = outlet_area(model.openings);
  const std::vector<double>& radii = model.lumen.radii;
  const auto throat = std::min_element(radii.begin(), radii.end());
  const double narrowing = pi * *throat * *throat / model.openings.back().area;
  const double carried =
      most_inlet_per_outlet_area * outlets * (narrowing < tightest_free_throat ? 2 * narrowing : 1);
  if (carried < inlets) {
    model.notes.push_back(fmt::format(
        "lowered the made-up inflow, since {}",
        narrowing < tightest_free_throat
            ? fmt::format("the lumen narrows to a diameter of {:.2g} at {}", 2 * *throat,
                          describe(model.lumen.points[throat - radii.begin()], 3))
            : fmt::format("the outlets have only {:.0f}% of the inlet's area",
                          100 * outlets / inlets)));
  }
  return made_up_inflow(std::pow(options.centimetres(), 2) * std::min(inlets, carried));
}

Prisms fluid_layers_of(const VesselOptions& options, VesselModel& model) {
  const double scale = options.centimetres();
  const double layer = viscous_layer(model.inflow, scale * scale * inlet_area(model.openings));
  const double first =
      first_layer_per_size * model.size.at(model.openings.front().diameter() / 2) * layer / scale;
  model.boundary_layers = options.boundary_layers.value_or(boundary_layers_for(model.lumen, first));
  return boundary_layers(model.lumen, model.boundary_layers, first);
}

Wall wall_of(const VesselOptions& options, const Thickness& thickness, VesselModel& model) {
  model.wall_thickness = thickness.description(options.units);
  model.thicknesses = thickness.on(model.lumen, model.notes);
  Wall wall = wall_layers(model.lumen, options.wall_layers, model.thicknesses, model.notes);
  model.kept_thicknesses = wall.kept;
  for (int k = 0; k < length(wall.kept); ++k) model.thicknesses[k] *= wall.kept[k];
  return wall;
}

/// Repairs the surface, and leaves it with two or more flat openings.
void prepare_surface(Surface& surface, Notes& notes) {
  repair(surface, notes);
  fill_pinholes(surface, notes);
  close_tunnels(surface, notes);
  if (has_staircases(surface)) {
    smooth(surface, staircase_passes);
    flatten_spikes(surface);
    notes.emplace_back("smoothed the steps of the voxels");
  }
  const bool was_capped = remove_flat_caps(surface, notes);
  open_tips(surface, notes);
  flatten_rims(surface, was_capped, notes);
  if (const Lists rims = rims_of(surface); rims.size() < 2) {
    throw SurfaceDefect(surface, surface.points[rims.empty() ? 0 : rims.front().front()],
                        rims.empty() ? "no end of a tube is found on the closed surface"
                                     : "the vessel has only the one opening",
                        "it needs an inlet and an outlet, so clip its ends with planes");
  }
}

}  // namespace

VesselModel model_vessel(const VesselOptions& options, const Announce& announce) {
  VesselModel model;
  if (!options.inflow.empty()) model.inflow = read_inflow(options.inflow, model.notes);
  SurfaceFile file = read_surface_file(options.surface);
  const Thickness thickness(options.thickness, file);
  Surface surface{std::move(file.points), std::move(file.triangles)};
  announce(
      fmt::format("repairing {} triangles, and finding the openings", surface.triangles.size()));
  prepare_surface(surface, model.notes);
  const std::vector<Point> ranked = ranked_ends(surface, options, model.notes);
  extend_ends(surface, options.extend);

  model.size = options.size ? RelativeSize{*options.size}
                            : RelativeSize{usual_size, widest_usual_radius / options.centimetres()};
  model.lumen = remesh_lumen(surface, model.size, announce);
  order_rims(model.lumen, ranked);
  note_departure(surface, model.lumen, model.notes);
  model.openings = name_openings(model.lumen, options.inlets);
  question_units(options, model.openings, model.notes);
  if (options.inflow.empty()) model.inflow = inflow_for(options, model);

  announce(fmt::format("building the layers on {} faces", model.lumen.triangles.size()));
  const Prisms fluid = fluid_layers_of(options, model);
  const Wall wall = options.rigid ? Wall() : wall_of(options, thickness, model);
  announce("filling the lumen");
  model.mesh = volume_mesh(model.lumen, fluid, wall, model.notes);
  return model;
}

}  // namespace thetafsi
