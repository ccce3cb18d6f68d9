#pragma once

// Values on the points of a surface.

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// Replaces each value by the mean of itself and its neighbours, several times.
template <class Value>
void blur(std::vector<Value>& values, const Lists& neighbours, int passes) {
  for (int pass = 0; pass < passes; ++pass) {
    const std::vector<Value> before = values;
    for (int point = 0; point < length(values); ++point) {
      for (const int other : neighbours[point]) values[point] += before[other];
      values[point] = (1.0 / (1 + length(neighbours[point]))) * values[point];
    }
  }
}

/// Unit normals that pass over bumps of a few triangles.
std::vector<Point> blurred_normals(const Surface& surface, const Lists& neighbours, int passes);

std::vector<double> mean_edge_lengths(const Surface& surface, const Lists& neighbours);

/// Lowers values until none exceeds a neighbour's by more than `slope` times their distance. With a
/// slope of 1, from zeros among infinities, that gives the distances along the edges.
void limit_slope(std::vector<double>& values, const Surface& surface, const Lists& neighbours,
                 double slope);

}  // namespace thetafsi
