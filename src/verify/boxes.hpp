#pragma once

// Boxes with the regions "fluid" below and "solid" above, along the last axis. The outer faces at
// the low and high end of each axis are the groups "x0", "x1", "y0", "y1", "z0" and "z1".

#include "boundary/types/boundary_types.hpp"
#include "mesh/mesh.hpp"

namespace thetafsi {

struct Layers {
  double length;
  int columns;
  double fluid_height;
  int fluid_rows;
  double solid_height;
  int solid_rows;
};

/// Rectangles from the origin, cut from lower left to upper right.
Mesh structured_box(const Layers& layers);

Mesh mesh_from_script(const std::string& script);

/// By Gmsh, with cells of about `size`: the unit square or cube, with the interface where the last
/// coordinate is 0.
Mesh unstructured_box(int dim, double size);

/// The same box with `cells` along each side, under a wall of `wall_height`. The fluid has boundary
/// layers at the interface, the first of them a two-hundredth of a cell's width thick.
Mesh layered_box(int dim, int cells, double wall_height);

std::string box_face(int axis, int end);

/// A case with the box's regions and materials of 1, and nothing else.
CaseSpec box_case();

/// The number of a value of solid.model.
int wall_law(const std::string& name);

BoundarySpec boundary_on(const std::string& group, const std::string& type, VectorValue value = {},
                         std::optional<Side> side = {});
BoundarySpec boundary_where(const std::string& condition, const std::string& type,
                            VectorValue value = {});

/// For BoundarySpec::numbers.
inline std::map<std::string, double> windkessel_numbers(double proximal, double capacitance,
                                                        double distal, double initial) {
  return {{"proximal_resistance", proximal},
          {"capacitance", capacitance},
          {"distal_resistance", distal},
          {"initial_pressure", initial}};
}

/// In the fluid, unless it is a displacement.
ProbeSpec probe_at(const std::string& name, ProbeField field, std::vector<double> at);
ProbeSpec probe_on(const std::string& group, ProbeField field);
inline ProbeSpec flow_through(const std::string& group) {
  return probe_on(group, ProbeField::flow_rate);
}

/// The paper's Example 2, and its mesh with `refinement` 1.
CaseSpec channel_case();
Mesh channel_mesh(double refinement);

}  // namespace thetafsi
