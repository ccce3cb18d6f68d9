#include "verify/pipes.hpp"

#include <fmt/ranges.h>

#include "kernels/element/simplex.hpp"
#include "verify/boxes.hpp"

namespace thetafsi {
namespace {

/// Curves the edges outside of a radius along their circles. Gmsh would leave those within the
/// layers straight, and the wall would cut through them.
void bend_around_axis(double radius, Mesh& mesh) {
  const auto across = [](const Point& point) { return Point{{point[0], point[1], 0}}; };
  for (int k = 0; k < mesh.cell_count() * simplex::edges(3); ++k) {
    const int first = 4 * (k / simplex::edges(3));
    const int a = mesh.cells[first + simplex::edge_start(k % simplex::edges(3))];
    const int b = mesh.cells[first + simplex::edge_end(k % simplex::edges(3))];
    const double from = norm(across(mesh.points[a]));
    const double to = norm(across(mesh.points[b]));
    if (std::min(from, to) < radius) continue;
    const Point outward = (1 / from) * across(mesh.points[a]) + (1 / to) * across(mesh.points[b]);
    Point middle = ((from + to) / 2 / norm(outward)) * outward;
    middle[2] = (mesh.points[a][2] + mesh.points[b][2]) / 2;
    mesh.bend_edge(a, b, middle);
  }
}

}  // namespace

Mesh quarter_pipe(double inner, double outer, double size, int order) {
  std::string script = fmt::format(
      "SetFactory(\"OpenCASCADE\");\nCylinder(1) = {{0, 0, 0, 0, 0, 1, {}, Pi / 2}};\n", outer);
  if (inner > 0) {
    script += fmt::format("Cylinder(2) = {{0, 0, 0, 0, 0, 1, {}}};\n", inner) +
              "BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };\n";
  }
  return mesh_from_script(
      script + fmt::format("Physical Volume(\"{0}\") = Volume{{:}};\nMesh.ElementOrder = {2};\n"
                           "Mesh.MeshSizeMin = {1}; Mesh.MeshSizeMax = {1};\n",
                           inner > 0 ? "solid" : "fluid", size, order));
}

Mesh layered_pipe(const PipeLayers& layers) {
  double core = pipe_radius;
  for (int k = 0; k < layers.count; ++k) core -= layers.first * std::pow(layers.growth, k);
  std::vector<double> radii{core, pipe_radius};
  if (layers.wall_thickness > 0) radii.push_back(pipe_radius + layers.wall_thickness);
  Mesh mesh = mesh_from_script(fmt::format(
      R"(r[] = {{{radii}}};
      Point(1) = {{0, 0, 0}};
      For k In {{1 : #r[]}}
        Point(2 * k) = {{r[k - 1], 0, 0}}; Point(2 * k + 1) = {{0, r[k - 1], 0}};
        Line(3 * k) = {{2 * k, (k > 1) ? 2 * k - 2 : 1}};
        Circle(3 * k + 1) = {{2 * k, 1, 2 * k + 1}};
        Line(3 * k + 2) = {{2 * k + 1, 2 * k - 1}};
        Transfinite Curve{{3 * k + 1}} = {around} + 1;
        If (k == 1)
          Curve Loop(k) = {{-3, 4, 5}}; Plane Surface(k) = {{k}};
        Else
          Curve Loop(k) = {{-3 * k, 3 * k + 1, 3 * k + 2, 2 - 3 * k}}; Plane Surface(k) = {{k}};
          Transfinite Surface{{k}};
        EndIf
      EndFor
      Transfinite Curve{{3, 5}} = Ceil(0.6 * {around}) + 1;
      Transfinite Curve{{6, 8}} = {count} + 1 Using Progression {growth};
      Extrude {{0, 0, {length}}} {{ Surface{{1 : #r[]}}; Layers{{{along}}}; }}
      Physical Volume("fluid") = {{1, 2}};
      If (#r[] > 2)
        Transfinite Curve{{9, 11}} = 2; Physical Volume("solid") = {{3}};
      EndIf
      )",
      fmt::arg("radii", fmt::join(radii, ", ")), fmt::arg("around", layers.around),
      fmt::arg("along", layers.along), fmt::arg("count", layers.count),
      fmt::arg("growth", layers.growth), fmt::arg("length", layers.length)));
  if (layers.is_curved) bend_around_axis(0.999 * core, mesh);
  return mesh;
}

CaseSpec pipe_case(const std::string& flow_rate, Profile profile) {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.fluid.viscosity = 0.04;
  const auto end = [&](const char* where, const char* sign) {
    BoundarySpec boundary =
        boundary_where(where, "flow_rate",
                       {Value::parse(fmt::format("{}({}) / 4", sign, flow_rate), "flow rate")});
    boundary.profile = profile;
    boundary.period = 1;
    return boundary;
  };
  spec.boundaries = {end("z < 1e-9", ""), end("z > 1 - 1e-9", "-"),
                     boundary_where("x * y < 1e-9", "symmetry"),
                     boundary_where("x * y > 1e-9 && z > 1e-9 && z < 1 - 1e-9", "no_slip")};
  return spec;
}

}  // namespace thetafsi
