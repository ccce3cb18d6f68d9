#include "coupling/interface.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "field/robin_term.hpp"

namespace thetafsi {
namespace {

/// A velocity or a traction that is at rest is measured against this share of the other forces.
constexpr double resting_share = 1e-3;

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

Interface::Interface(const Domain& domain, const Sharing& sharing, double alpha, double impedance)
    : dim_(domain.dim()),
      alpha_(alpha),
      impedance_(impedance),
      weights_("Interface::weights",
               sharing.followed_by(sharing).summed(weights_of(domain.interface, alpha))),
      traction_("Interface::traction", weights_.size() / 2),
      velocities_(weights_.first(size()), sharing),
      tractions_(weights_.after(size()), sharing),
      pairs_(weights_, sharing.followed_by(sharing)) {
  std::vector<int> own_numbers(domain.interface.node_count);
  std::iota(own_numbers.begin(), own_numbers.end(), 0);
  const CompressedRows mass = interface_mass(domain, own_numbers);
  mass_ = {"Interface::mass", mass, dim_};
  narrow_mass_ = {"Interface::mass", mass, dim_};
}

void Interface::integrate(Input<double> traction, Span<double> forces) const {
  mass_.apply(traction, forces);
}

void Interface::integrate(Input<float> traction, Span<float> forces) const {
  narrow_mass_.apply(traction, forces);
}

Interface::Scales Interface::scales(Input<double> velocity, Input<double> traction,
                                    double bulk) const {
  // The two are compared through the wall's own impedance, so the floors do not depend on alpha.
  const double mismatch = std::sqrt(alpha_ / impedance_);
  const Deferred of_velocity = velocities_.residual_norm(velocity) / mismatch;
  const double of_traction = tractions_.residual_norm(traction) * mismatch;
  const double floor = resting_share * std::max<double>({of_velocity, of_traction, bulk});
  return {std::max<double>(of_velocity, floor) * mismatch, std::max(of_traction, floor) / mismatch};
}

}  // namespace thetafsi
