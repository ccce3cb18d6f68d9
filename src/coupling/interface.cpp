#include "coupling/interface.hpp"

#include <algorithm>

#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// A velocity or a traction that is at rest is measured against this share of the other forces.
constexpr double resting_share = 1e-3;
constexpr Form face_mass = Form::of_robin(1);

/// Row sums would vanish at the vertices of a P2 triangle, so each face is shared out equally.
std::vector<double> weights_of(const CellTable& faces, double alpha) {
  const int nodes = simplex::nodes(faces.dim - 1);
  const int size = faces.dim * faces.node_count;
  std::vector<double> weights(2L * size);
  for (int k = 0; k < length(faces.face_nodes); ++k) {
    const double share = faces.face_areas[k / nodes] / nodes;
    for (int i = 0; i < faces.dim; ++i) {
      weights[faces.dim * faces.face_nodes[k] + i] += share * alpha;
      weights[size + faces.dim * faces.face_nodes[k] + i] += share / alpha;
    }
  }
  return weights;
}

}  // namespace

Interface::Interface(const Domain& domain, double alpha, double impedance)
    : dim_(domain.dim()),
      alpha_(alpha),
      impedance_(impedance),
      mass_(domain.interface),
      narrow_mass_(domain.interface),
      weights_("Interface::weights", weights_of(domain.interface, alpha)),
      traction_("Interface::traction", weights_.size() / 2),
      velocities_(weights_.first(size())),
      tractions_(weights_.after(size())),
      pairs_(weights_) {}

void Interface::integrate(Input<double> traction, Span<double> forces) const {
  mass_.apply(face_mass, traction, forces);
}

void Interface::integrate(Input<float> traction, Span<float> forces) const {
  narrow_mass_.apply(face_mass, traction, forces);
}

Interface::Scales Interface::scales(Input<double> velocity, Input<double> traction,
                                    double bulk) const {
  // The two are compared through the wall's own impedance, so the floors do not depend on alpha.
  const double mismatch = std::sqrt(alpha_ / impedance_);
  const double of_velocity = velocities_.residual_norm(velocity) / mismatch;
  const double of_traction = tractions_.residual_norm(traction) * mismatch;
  const double floor = resting_share * std::max({of_velocity, of_traction, bulk});
  return {std::max(of_velocity, floor) * mismatch, std::max(of_traction, floor) / mismatch};
}

}  // namespace thetafsi
