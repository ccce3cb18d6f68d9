#pragma once

#include "kernels/boundary/moving_faces.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// The kinetic energy that crosses the fluid's boundary. Where it enters through an open one, a
/// traction of backflow rho/2 (a . n) u takes it out again (Bazilevs et al., 2009): nothing else
/// would bound it. `carrier` is a, the velocity through the mesh.
class InflowTerms {
 public:
  explicit InflowTerms(const Problem& problem);

  void move(Input<double> positions) const;

  /// Adds the backflow term to y.
  void add(Input<double> carrier, Input<double> u, Span<double> y) const;
  /// At the last flow that was added: adds the term's derivative, and gives its power.
  void add_derivative(Input<float> v, Span<float> y) const;
  [[nodiscard]] double dissipation() const;

  /// The kinetic energy that leaves in unit time.
  [[nodiscard]] double outflow(Input<double> carrier, Input<double> u) const;

 private:
  struct Faces {
    Faces(const Region& region, const std::vector<int>& indices);
    void sample(Input<double> a, Input<double> u) const;

    MovingFaces rule;
    Array<double> carrier;
    Array<double> velocity;
  };

  double density_;
  Faces crossed_;
  Faces open_;
  /// For each point of the open faces.
  Array<double> weights_;
  Array<int> points_;
  Array<double> forces_;
  Array<float> derivatives_;
  Array<float> changes_;
};

}  // namespace thetafsi
