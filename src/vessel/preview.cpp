#include "vessel/preview.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>

#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

constexpr unsigned blood_colour = 0xc8423b;
constexpr unsigned wall_colour = 0xe9d3b5;
constexpr unsigned inlet_colour = 0x2f9e63;
constexpr unsigned outlet_colour = 0x3b76c8;

/// Of the whole surface's extent, around a defect.
constexpr double close_up_share = 0.08;

/// Across the plane that the vessel lies in most nearly.
Point thinnest_direction(const std::vector<Point>& points) {
  Eigen::MatrixX3d rows(points.size(), 3);
  for (int k = 0; k < length(points); ++k) rows.row(k) = Eigen::RowVector3d(points[k].data());
  rows.rowwise() -= rows.colwise().mean().eval();
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  const Eigen::Vector3d least = solver.computeDirect(rows.transpose() * rows).eigenvectors().col(0);
  return {{least[0], least[1], least[2]}};
}

/// A plane would miss most of a winding vessel. So each stretch is cut along its own axis.
class FarHalf {
 public:
  FarHalf(const VesselModel& model, const Point& eye)
      : model_(model), eye_(eye), tree_(model.lumen) {
    for (int k = 0; k < length(model.lumen.points); ++k)
      axis_.push_back(model.lumen.points[k] - model.lumen.radii[k] * model.lumen.normals[k]);
  }

  /// The faces that the cells in that half have in common with no other there.
  [[nodiscard]] Surface faces_of(const std::vector<Tetrahedron>& cells) const {
    std::map<Triangle, int> uses;
    for (Tetrahedron cell : cells) {
      const Point centre = point_at(model_.mesh.corners(cell), {0.25, 0.25, 0.25, 0.25});
      if (dot(centre - tree_.nearest(centre).interpolate(model_.lumen, axis_), eye_) > 0) continue;
      std::sort(cell.begin(), cell.end());
      const auto [a, b, c, d] = cell;
      for (const Triangle& face : {Triangle{a, b, c}, {a, b, d}, {a, c, d}, {b, c, d}})
        ++uses[face];
    }
    Surface surface{model_.mesh.points, {}};
    for (const auto& [face, count] : uses) {
      if (count == 1) surface.triangles.push_back(face);
    }
    return surface;
  }

 private:
  const VesselModel& model_;
  Point eye_;
  SurfaceTree tree_;
  /// For each point of the lumen's surface.
  std::vector<Point> axis_;
};

SceneSurface shown(const std::string& name, Surface surface, unsigned colour) {
  return {name, std::move(surface.points), std::move(surface.triangles), colour, true, {}};
}

/// With the openings alone.
Scene scene_of_openings(const VesselModel& model, const Point& eye) {
  Scene scene;
  scene.towards_eye = eye;
  Surface inlets{model.mesh.points, {}};
  Surface outlets = inlets;
  for (int k = 0; k < length(model.openings); ++k) {
    const NamedEnd& opening = model.openings[k];
    std::vector<Triangle>& faces = (opening.is_inlet ? inlets : outlets).triangles;
    faces.insert(faces.end(), model.mesh.openings[k].begin(), model.mesh.openings[k].end());
    scene.labels.push_back({opening.name, opening.centre});
  }
  scene.surfaces = {shown("inlets", inlets, inlet_colour),
                    shown("outlets", outlets, outlet_colour)};
  return scene;
}

Scene cut_open(const VesselModel& model, const Point& eye) {
  Scene scene = scene_of_openings(model, eye);
  const FarHalf half(model, eye);
  scene.surfaces.push_back(shown("blood", half.faces_of(model.mesh.blood), blood_colour));
  std::vector<Tetrahedron> wall;
  for (const auto& layer : model.mesh.wall) wall.insert(wall.end(), layer.begin(), layer.end());
  if (!wall.empty()) scene.surfaces.push_back(shown("wall", half.faces_of(wall), wall_colour));
  return scene;
}

Scene measured_lumen(const VesselOptions& options, const VesselModel& model, const Point& eye) {
  const auto times = [](double factor, std::vector<double> values) {
    for (double& value : values) value *= factor;
    return values;
  };
  const double millimetres = 10 * options.centimetres();
  SceneSurface lumen{"lumen", model.lumen.points, model.lumen.triangles, blood_colour, true, {}};
  if (!options.rigid) {
    lumen.fields = {{"Wall thickness", "mm", times(millimetres, model.thicknesses)},
                    {"Share of the nominal thickness", "%", times(100, model.kept_thicknesses)}};
  }
  lumen.fields.push_back({"Local radius", "mm", times(millimetres, model.lumen.radii)});
  return {{lumen}, scene_of_openings(model, eye).labels, eye};
}

}  // namespace

TextRows table_of_openings(const VesselOptions& options, const VesselModel& model) {
  TextRows rows{{"Number", "Name", "Diameter (mm)", "Centre (" + options.units + ")"}};
  for (const NamedEnd& opening : model.openings) {
    rows.push_back({std::to_string(rows.size()), opening.name,
                    fmt::format("{:.2f}", 10 * options.centimetres() * opening.diameter()),
                    describe(opening.centre, 3)});
  }
  return rows;
}

std::string preview_html(const VesselOptions& options, const VesselModel& model,
                         const TextRows& facts) {
  HtmlPage page("The mesh of " + options.surface.filename().string());
  const Point eye = thinnest_direction(model.lumen.points);
  page.paragraph(
      "The mesh is cut open along the vessel. Its cells are drawn with straight edges, though "
      "those at "
      "the wall are curved. Check that the inlet is the right opening; --inlet chooses another by "
      "its "
      "number.");
  page.scene(cut_open(model, eye));
  page.heading("Openings");
  const TextRows openings = table_of_openings(options, model);
  page.table(openings.front(), {openings.begin() + 1, openings.end()});
  page.heading("What was assumed and changed");
  page.table({}, facts);
  page.notice(HtmlPage::Tone::warning, "Notes", model.notes);
  page.heading("The lumen's surface");
  page.scene(measured_lumen(options, model, eye));
  return page.text();
}

std::string defect_html(const VesselOptions& options, const SurfaceDefect& defect) {
  const Surface& whole = *defect.surface;
  Box box;
  for (const Point& point : whole.points) box.add(point);
  const double radius =
      std::max(close_up_share * norm(box.extent()), 8 * whole.median_edge_length());
  Point outward{};
  for (int t = 0; t < length(whole.triangles); ++t) {
    if (norm(whole.centre(t) - defect.place) < radius / 2) outward += whole.area_vector(t);
  }
  HtmlPage page("Why " + options.surface.filename().string() + " cannot be meshed");
  page.notice(HtmlPage::Tone::failure, "The surface is refused", {defect.what()});
  page.paragraph("This is the surface as far as it was mended. Zoom out to see all of it.");
  Scene scene{{shown("surface", whole, wall_colour)}, {{"here", defect.place}}, outward};
  scene.focus = SceneFocus{defect.place, radius};
  page.scene(scene);
  return page.text();
}

}  // namespace thetafsi
