#pragma once

#include <array>

#include "kernels/algebra/sparse_matrix.hpp"
#include "post/openings.hpp"

namespace thetafsi {

/// Numbers that depend linearly on the fields, each as a sparse row for every field.
struct Functionals {
  enum Field { fluid_velocity, pressure, forces, solid_velocity, displacement, field_count };

  /// A number that is not linear: a mean of the shear stress's magnitude, or a flow rate or a mean
  /// pressure on faces that move. Its rows are empty.
  struct FaceIntegral {
    int number;
    ProbeField field;
    std::vector<int> faces;
  };

  std::array<CompressedRows, field_count> rows;
  std::vector<FaceIntegral> integrals;
};

struct LinePlan {
  std::string name;
  std::vector<std::string> columns;
  std::vector<Point> points;
  /// The columns of the first point, then of the second, and so on.
  Functionals functionals;
};

/// The fluid's faces that a probe on faces reads.
std::vector<int> faces_of(const Problem& problem, const ProbeSpec& probe);

/// The outward flow and the mean pressure of the first opening, then of the second, and so on.
Functionals flows_and_pressures(const Problem& problem, const std::vector<Opening>& openings);

/// The case's probes, placed in the mesh.
struct ProbePlan {
  /// Throws an input error if a probe is outside its region, or two share a column's name.
  explicit ProbePlan(const Problem& problem);

  std::vector<std::string> columns;
  /// For each column, the name of its probe.
  std::vector<std::string> probe_of_column;
  Functionals functionals;
  std::vector<LinePlan> lines;
};

}  // namespace thetafsi
