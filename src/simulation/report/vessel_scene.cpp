#include "simulation/report/vessel_scene.hpp"

#include "io/results/simplification.hpp"
#include "post/wall_surface.hpp"

namespace thetafsi {
namespace {

using SceneFields = std::vector<SceneField>;

constexpr unsigned blood_colour = 0xc8504a;
constexpr unsigned wall_colour = 0xe8c9a8;
constexpr unsigned lining_colour = 0xd98f7a;

/// Null if there is none.
template <class Named>
const Named* find_named(const std::vector<Named>& all, const std::string& name) {
  for (const Named& each : all) {
    if (each.name == name) return &each;
  }
  return nullptr;
}

/// Adds the part's field `key`, if it has one. Of a vector, it adds the magnitude.
void add_shown(const FieldPart& part, const std::string& key, const Shown& shown,
               const std::string& title, const std::string& meaning, SceneFields& fields) {
  const NamedField* field = find_named(part.fields, key);
  if (field == nullptr) return;
  const std::size_t components = field->values.size() / part.points.size();
  std::vector<double> values(part.points.size());
  for (std::size_t k = 0; k < field->values.size(); ++k) {
    double& value = values[k / components];
    value = components == 1 ? field->values[k] : std::hypot(value, field->values[k]);
  }
  fields.push_back({title, shown.unit, shown.converted(std::move(values)), meaning});
}

/// A beat ends in diastole, whose momentary fields would say little.
bool shows_last_moment(const ReportedRun& run) {
  return !run.averages_a_beat() || run.problem().domain.dim() == 2;
}

std::string at_last_moment(const ReportedRun& run) {
  return " at " + run.moment(run.end()) + ".";
}

SceneFields shear_fields(const ReportedRun& run, const FieldPart& wall) {
  SceneFields fields;
  if (run.has_averages()) {
    const std::string over = run.over_averaged_time();
    add_shown(wall, "tawss", run.units.shear_stress, tawss_title,
              "The time-averaged wall shear stress " + over + ".", fields);
    add_shown(wall, "osi", {1, ""}, osi_title,
              "The oscillatory shear index " + over +
                  ": 0 where the shear keeps its direction, and 0.5 where it has no mean.",
              fields);
    fields.back().range = {{0, 0.5}};
    add_shown(wall, "rrt", run.units.residence_time, "RRT",
              "The relative residence time " + over + ": high where the mean shear is low.",
              fields);
  }
  if (shows_last_moment(run)) {
    add_shown(wall, "wall_shear_stress", run.units.shear_stress, "Shear stress",
              "The wall shear stress" + at_last_moment(run), fields);
  }
  return fields;
}

SceneFields flow_fields(const ReportedRun& run, const FieldPart& fluid) {
  SceneFields fields;
  add_shown(fluid, "velocity", run.units.velocity, "Speed",
            "The fluid's speed" + at_last_moment(run), fields);
  add_shown(fluid, "pressure", run.units.pressure, "Pressure", "The pressure" + at_last_moment(run),
            fields);
  return fields;
}

SceneFields wall_fields(const ReportedRun& run, const FieldPart& solid) {
  SceneFields fields;
  add_shown(solid, "peak_von_mises", run.units.wall_stress, wall_stress_title,
            run.averages_a_beat()
                ? "The von Mises stress at systole."
                : "The von Mises stress at the unfinished beat's highest pressure.",
            fields);
  if (fields.empty()) {
    add_shown(solid, "von_mises", run.units.wall_stress, wall_stress_title,
              "The von Mises stress" + at_last_moment(run), fields);
  }
  if (shows_last_moment(run)) {
    add_shown(solid, "displacement", run.units.displacement, "Displacement",
              "The distance from the place in the mesh" + at_last_moment(run), fields);
  }
  return fields;
}

SceneSurface surface_on(const FieldPart& part, const std::string& name, unsigned colour,
                        SceneFields fields) {
  return {name, part.points, {}, colour, false, std::move(fields)};
}

/// For a part whose cells are triangles.
SceneSurface with_cells(SceneSurface surface, const FieldPart& part) {
  std::array<int, 6> cell{};
  for (std::size_t first = 0; first < part.cell_nodes.size(); first += cell.size()) {
    std::copy_n(&part.cell_nodes[first], cell.size(), cell.begin());
    surface.add_quadratic(cell);
  }
  return surface;
}

SceneSurface with_faces(SceneSurface surface, const Region& region, bool on_interface) {
  for (const Region::Face& face : region.faces) {
    if (face.on_interface == on_interface) surface.add_quadratic(face.nodes);
  }
  return compacted(surface);
}

/// In 2D the fluid's wall is a line. It is drawn as a ribbon of even width, so that shares of the
/// ribbon's area are shares of the line's length.
SceneSurface ribbon_along(const FieldPart& wall, const SceneFields& fields, double ribbon_width) {
  SceneSurface ribbon{"Edge of the fluid", {}, {}, lining_colour, false, fields};
  for (SceneField& field : ribbon.fields) field.values.clear();
  for (std::size_t first = 0; first < wall.cell_nodes.size(); first += simplex::nodes(1)) {
    const int* nodes = &wall.cell_nodes[first];
    const Point normal = cross(wall.points[nodes[1]] - wall.points[nodes[0]], {{0, 0, 1}});
    const int start = length(ribbon.points);
    for (const int node : {nodes[0], nodes[2], nodes[1]}) {
      for (const double side : {-0.5, 0.5}) {
        ribbon.points.push_back(wall.points[node] + (side * ribbon_width / norm(normal)) * normal);
        for (std::size_t k = 0; k < fields.size(); ++k) {
          ribbon.fields[k].values.push_back(fields[k].values[node]);
        }
      }
    }
    for (int k = start; k < start + 4; ++k) ribbon.triangles.push_back({k, k + 1, k + 2});
  }
  return ribbon;
}

SceneSurface lumen_surface(const ReportedRun& run, const FieldPart& fluid, const FieldPart& wall) {
  SceneFields fields = shear_fields(run, wall);
  if (shows_last_moment(run)) {
    const SceneField everywhere = flow_fields(run, fluid).back();
    fields.push_back({everywhere.name, everywhere.unit, {}, everywhere.meaning});
    const WallSurface surface(run.problem());
    for (const int node : surface.fluid_nodes()) {
      fields.back().values.push_back(everywhere.values[node]);
    }
  }
  return with_cells(surface_on(wall, "Lumen", blood_colour, std::move(fields)), wall);
}

std::vector<SceneSurface> fluid_surfaces(const ReportedRun& run, const FieldPart& fluid) {
  const Region& region = run.problem().domain.regions.fluid;
  const FieldPart* wall = find_named(run.outcome.fields, "wall");
  if (fluid.dim == 3 && wall != nullptr) return {lumen_surface(run, fluid, *wall)};
  const SceneSurface whole = surface_on(fluid, "Fluid", blood_colour, flow_fields(run, fluid));
  if (fluid.dim == 3) return {with_faces(whole, region, /*on_interface=*/false)};
  if (wall == nullptr) return {with_cells(whole, fluid)};
  return {with_cells(whole, fluid),
          ribbon_along(*wall, shear_fields(run, *wall), 0.005 * norm(region.bounds().extent()))};
}

std::vector<SceneSurface> solid_surfaces(const ReportedRun& run, const FieldPart& solid) {
  const Domain& domain = run.problem().domain;
  SceneSurface whole = surface_on(solid, "Wall", wall_colour, wall_fields(run, solid));
  // Beside a fluid, the wall stays where the fluid's mesh has it.
  const NamedField* moved =
      domain.is_coupled() ? nullptr : find_named(solid.fields, "displacement");
  for (int k = 0; moved != nullptr && k < length(moved->values); ++k) {
    whole.points[k / solid.dim][k % solid.dim] += moved->values[k];
  }
  if (solid.dim == 2) return {with_cells(whole, solid)};
  SceneSurface outside = with_faces(whole, domain.regions.solid, /*on_interface=*/false);
  if (!domain.is_coupled()) return {outside};
  // The stress is highest on the inside, which shows when the outside is hidden.
  SceneSurface inside = with_faces(whole, domain.regions.solid, /*on_interface=*/true);
  outside.name = "Outside of the wall";
  inside.name = "Inside of the wall";
  inside.colour = lining_colour;
  return {inside, outside};
}

/// At the centre of each opening's area.
std::vector<SceneLabel> opening_labels(const ReportedRun& run, const FieldPart& fluid) {
  const Region& region = run.problem().domain.regions.fluid;
  std::vector<SceneLabel> labels;
  for (const Opening& opening : run.checked.openings) {
    Point centre{};
    for (const int index : opening.faces) {
      const Region::Face& face = region.faces[index];
      const double weight = region.area(face) / (region.dim * opening.area);
      for (int k = 0; k < region.dim; ++k) centre = centre + weight * fluid.points[face.nodes[k]];
    }
    labels.push_back({opening.name, centre});
  }
  return labels;
}

}  // namespace

Scene vessel_scene(const ReportedRun& run) {
  Scene scene;
  if (const FieldPart* fluid = find_named(run.outcome.fields, "fluid")) {
    scene.surfaces = fluid_surfaces(run, *fluid);
    scene.labels = opening_labels(run, *fluid);
  }
  if (const FieldPart* solid = find_named(run.outcome.fields, "solid")) {
    for (SceneSurface& each : solid_surfaces(run, *solid))
      scene.surfaces.push_back(std::move(each));
  }
  return scene;
}

}  // namespace thetafsi
