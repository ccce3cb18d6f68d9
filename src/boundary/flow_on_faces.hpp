#pragma once

#include "field/discretization.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

/// The flow at the quadrature points of some faces of the fluid.
struct FlowOnFaces {
  FlowOnFaces(const Discretization& site, const std::vector<int>& indices)
      : faces(face_table_of(site.region, indices)),
        velocity("FlowOnFaces::velocity", faces.value_count()),
        convective_velocity("FlowOnFaces::convective_velocity", faces.value_count()) {
    faces.move(site.geometry.undeformed);
  }

  void sample(const Discretization& site, Input<double> x) const {
    faces.interpolate(site.convective_velocity(x), convective_velocity);
    faces.interpolate(x, velocity);
  }

  MovingFaces faces;
  Array<double> velocity;
  Array<double> convective_velocity;
};

}  // namespace thetafsi
