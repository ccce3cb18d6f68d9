#pragma once

#include "field/discretization.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

/// The outward flux through a boundary of a moving fluid.
class MovedFlux {
 public:
  MovedFlux(const Discretization& site, int boundary)
      : site_(site), faces_(face_table_of(site.region, site.conditions.faces_of(boundary))) {}

  /// At t^{n+theta}, as a row for velocities. It lies in the scratch vector.
  [[nodiscard]] Input<double> row() const {
    const Span<double> result = site_.space.velocity(site_.scratch);
    faces_.move(site_.geometry.midstep);
    fill(result, 0);
    faces_.add_tested(1, faces_.areas(), result);
    return result;
  }

 private:
  const Discretization& site_;
  MovingFaces faces_;
};

}  // namespace thetafsi
