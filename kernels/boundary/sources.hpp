#pragma once

// Turning the user's data into nodal values and load vectors, on the device.

#include "kernels/boundary/formula.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Sets component `component` of `values`, which has `components` of them for each of the points
/// (x, y) or (x, y, z), to the program's result at time t. An empty program gives `uniform`.
void sample_formula(Input<formula::Instruction> program, double uniform, double t,
                    Input<double> points, int component, int components, Span<double> values);

/// The integrals of a field, known at the quadrature points of some elements, against the shape
/// functions. It is arranged by node, so that no two threads write the same entry.
struct LoadIntegral {
  int components = 0;
  int shapes = 0;
  int points = 0;
  /// Weight times shape function, as [shape][point].
  Array<double> weighted_shapes;
  /// What multiplies each component at each point: the element's measure, perhaps times its normal.
  Array<double> factors;
  Array<int> nodes;
  /// For each of `nodes`, its range in `uses`, whose entries are element * shapes + shape.
  Array<int> starts;
  Array<int> uses;
};

/// load += the integrals of `values`, given as [element][point][component].
void add_load(const LoadIntegral& integral, Input<double> values, Span<double> load);

}  // namespace thetafsi
