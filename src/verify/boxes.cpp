#include "verify/boxes.hpp"

#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "io/files.hpp"
#include "io/mesh/gmsh/gmsh_reader.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// The lines of a script that name the outer faces of a box whose wall has this height.
std::string face_groups(int dim, double wall_height) {
  std::string script;
  for (int face = 0; face < 2 * dim; ++face) {
    const int axis = face / 2;
    const std::array<double, 2> ends =
        axis == dim - 1 ? std::array{-0.5, wall_height} : std::array{0.0, 1.0};
    Point low{{-2, -2, -2}};
    Point high{{2, 2, 2}};
    low[axis] = ends[face % 2] - 1e-3;
    high[axis] = ends[face % 2] + 1e-3;
    script += fmt::format("Physical {0}(\"{1}\") = {0} In BoundingBox{{{2}, {3}}};\n",
                          dim == 2 ? "Curve" : "Surface", box_face(axis, face % 2),
                          fmt::join(low, ", "), fmt::join(high, ", "));
  }
  return script;
}

}  // namespace

std::string box_face(int axis, int end) {
  return fmt::format("{}{}", "xyz"[axis], end);
}

Mesh structured_box(const Layers& layers) {
  Mesh mesh;
  mesh.dim = 2;
  mesh.groups = {{2, 1, "fluid", {}}, {2, 2, "solid", {}}};
  for (int face = 0; face < 4; ++face) {
    mesh.groups.push_back({1, 11 + face, box_face(face / 2, face % 2), {}});
  }
  const int rows = layers.fluid_rows + layers.solid_rows;
  for (int j = 0; j <= rows; ++j) {
    const int in_fluid = std::min(j, layers.fluid_rows);
    const double y = layers.fluid_height * in_fluid / layers.fluid_rows +
                     layers.solid_height * (j - in_fluid) / layers.solid_rows;
    for (int i = 0; i <= layers.columns; ++i) {
      mesh.points.push_back({{layers.length * i / layers.columns, y, 0}});
    }
  }
  const auto add = [&mesh](int group, std::initializer_list<int> points) {
    std::vector<int>& list = points.size() == 3 ? mesh.cells : mesh.facets;
    mesh.groups[group].elements.push_back(length(list) / length(points));
    list.insert(list.end(), points);
  };
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < layers.columns; ++i) {
      const int low = j * (layers.columns + 1) + i;
      const int high = low + layers.columns + 1;
      const int region = j < layers.fluid_rows ? 0 : 1;
      add(region, {low, low + 1, high + 1});
      add(region, {low, high + 1, high});
      if (i == 0) add(2, {low, high});
      if (i == layers.columns - 1) add(3, {low + 1, high + 1});
      if (j == 0) add(4, {low, low + 1});
      if (j == rows - 1) add(5, {high, high + 1});
    }
  }
  return mesh;
}

Mesh mesh_from_script(const std::string& script) {
  const TemporaryFolder folder;
  replace_file(folder.path() / "script.geo", script);
  return read_gmsh({folder.path() / "script.geo", 1, {}, "script"});
}

Mesh unstructured_box(int dim, double size) {
  const char* cells = dim == 2 ? "Surface" : "Volume";
  std::string script = "SetFactory(\"OpenCASCADE\");\n";
  script += dim == 2 ? "Rectangle(1) = {0, -0.5, 0, 1, 0.5}; Rectangle(2) = {0, 0, 0, 1, 0.5};\n"
                     : "Box(1) = {0, 0, -0.5, 1, 1, 0.5}; Box(2) = {0, 0, 0, 1, 1, 0.5};\n";
  script += fmt::format(
      "BooleanFragments{{ {0}{{1, 2}}; Delete; }}{{ }}\n"
      "Physical {0}(\"fluid\") = {{1}}; Physical {0}(\"solid\") = {{2}};\n"
      "Mesh.MeshSizeMin = {1}; Mesh.MeshSizeMax = {1}; MeshSize{{ Point{{:}} }} = {1};\n",
      cells, size);
  return mesh_from_script(script + face_groups(dim, 0.5));
}

Mesh layered_box(int dim, int cells, double wall_height) {
  // Each layer is twice as thick as all those above it, up to the cells' width.
  std::vector<double> depths{0.005 / cells};
  while (depths.back() < 0.3 / cells) depths.push_back(3 * depths.back());
  const double reached = depths.back();
  const int rows = static_cast<int>(std::ceil((0.5 - reached) * cells));
  for (int row = 1; row <= rows; ++row) depths.push_back(reached + (0.5 - reached) * row / rows);
  for (double& depth : depths) depth /= 0.5;

  const std::string script = fmt::format(
      R"(Point(1) = {{0, 0, 0}};
      Extrude {{1, 0, 0}} {{ Point{{1}}; Layers{{{cells}}}; }}
      {widen}Extrude {{0, 1, 0}} {{ Curve{{1}}; Layers{{{cells}}}; }}
      base = {base};
      fluid[] = Extrude {{{up} -0.5{rest}}} {{ {face}{{base}}; Layers{{{{{ones}}}, {{{depths}}}}}; }};
      solid[] = Extrude {{{up} {height}{rest}}} {{ {face}{{base}}; Layers{{{wall_rows}}}; }};
      Physical {cell}("fluid") = {{fluid[1]}}; Physical {cell}("solid") = {{solid[1]}};
      )",
      fmt::arg("cells", cells), fmt::arg("widen", dim == 2 ? "// " : ""),
      fmt::arg("base", dim == 2 ? 1 : 5), fmt::arg("up", dim == 2 ? "0," : "0, 0,"),
      fmt::arg("rest", dim == 2 ? ", 0" : ""), fmt::arg("face", dim == 2 ? "Curve" : "Surface"),
      fmt::arg("cell", dim == 2 ? "Surface" : "Volume"),
      fmt::arg("ones", fmt::join(std::vector(depths.size(), 1), ", ")),
      fmt::arg("depths", fmt::join(depths, ", ")), fmt::arg("height", wall_height),
      fmt::arg("wall_rows", std::ceil(wall_height * cells)));
  return mesh_from_script(script + face_groups(dim, wall_height));
}

CaseSpec box_case() {
  CaseSpec spec;
  spec.fluid.region.names = {"fluid"};
  spec.solid.region.names = {"solid"};
  spec.fluid.density = spec.fluid.viscosity = 1;
  spec.solid.density = spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda =
      1;
  return spec;
}

int wall_law(const std::string& name) {
  const std::vector<std::string>& names = wall_law_names();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw input_error("there is no law \"{}\"", name);
  return static_cast<int>(found - names.begin());
}

BoundarySpec boundary_on(const std::string& group, const std::string& type, VectorValue value,
                         std::optional<Side> side) {
  BoundarySpec boundary;
  boundary.faces = {{{group}, group}, side, {}};
  boundary.type = find_boundary_type(type);
  if (boundary.type == nullptr) throw input_error("there is no type \"{}\"", type);
  boundary.value = {std::move(value), group};
  return boundary;
}

BoundarySpec boundary_where(const std::string& condition, const std::string& type,
                            VectorValue value) {
  BoundarySpec boundary = boundary_on(condition, type, std::move(value));
  boundary.faces.on.names.clear();
  boundary.faces.where = Value::parse(condition, condition);
  return boundary;
}

ProbeSpec probe_at(const std::string& name, ProbeField field, std::vector<double> at) {
  ProbeSpec probe;
  probe.name = probe.origin = name;
  probe.field = field;
  probe.positions = {std::move(at)};
  probe.faces.side = field == ProbeField::displacement ? Side::solid : Side::fluid;
  return probe;
}

ProbeSpec probe_on(const std::string& group, ProbeField field) {
  ProbeSpec probe;
  probe.name = probe.origin = probe_field_names[static_cast<int>(field)] + "_" + group;
  probe.field = field;
  probe.faces.on = {{group}, group};
  return probe;
}

CaseSpec channel_case() {
  CaseSpec spec = box_case();
  spec.fluid.viscosity = 0.035;
  spec.solid.density = 1.1;
  spec.solid.material.moduli.shear = 1.67785e6;
  spec.solid.material.moduli.lame_lambda = 8.22148e7;
  spec.solid.spring = 4e6;
  const Value pulse =
      Value::parse("t <= 0.003 ? 6665 * (1 - cos(2 * pi * t / 0.003)) : 0", "pulse");
  spec.boundaries = {boundary_on("x0", "pressure", {pulse}, Side::fluid),
                     boundary_on("x1", "pressure", {Value(0)}, Side::fluid),
                     boundary_on("y0", "symmetry"), boundary_on("x0", "fixed", {}, Side::solid),
                     boundary_on("x1", "fixed", {}, Side::solid)};
  spec.time = {1e-4, 0.012};
  return spec;
}

Mesh channel_mesh(double refinement) {
  const auto count = [refinement](int usual) {
    return static_cast<int>(std::ceil(refinement * usual));
  };
  return structured_box({5, count(50), 0.5, count(10), 0.1, count(3)});
}

}  // namespace thetafsi
