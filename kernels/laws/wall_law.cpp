#include "kernels/laws/wall_law.hpp"

#include "kernels/laws/all_wall_laws.hpp"

namespace thetafsi {
namespace {

/// A law at one point.
struct PointResponse {
  double energy = 0;
  double piola_stress[3][3] = {};
  double stress_change[3][3] = {};
};

PointResponse response_of(const Material& material, const Tensor& gradient,
                          const Tensor& change = {}) {
  double h[3][3];
  double dh[3][3];
  for (int k = 0; k < 9; ++k) {
    h[k / 3][k % 3] = gradient[k / 3][k % 3];
    dh[k / 3][k % 3] = change[k / 3][k % 3];
  }
  PointResponse response;
  cell::WallLaws::with_law<double>(material, [&](const auto& law) {
    typename std::decay_t<decltype(law)>::template State<3, double> state;
    response.energy = law.stress(h, state, response.piola_stress);
    law.tangent(state, dh, response.stress_change);
  });
  return response;
}

}  // namespace

const std::vector<std::string>& wall_law_names() {
  static const std::vector<std::string> names = cell::WallLaws::names();
  return names;
}

bool Material::is_linear() const {
  return wall_law_names()[law] == cell::LinearElastic<double>::name;
}

double Material::energy(const Tensor& gradient) const {
  return response_of(*this, gradient).energy;
}

// It is P F' / det F, where the linear law takes F = I.
Tensor Material::cauchy_stress(const Tensor& gradient) const {
  const PointResponse response = response_of(*this, gradient);
  const double of_gradient = is_linear() ? 0 : 1;
  double deformation[3][3];
  for (int k = 0; k < 9; ++k) {
    deformation[k / 3][k % 3] = (k / 3 == k % 3 ? 1 : 0) + of_gradient * gradient[k / 3][k % 3];
  }
  double cofactors[3][3];
  const double volume_ratio = cell::adjugate(deformation, cofactors);
  Tensor result{};
  for (int k = 0; k < 9; ++k) {
    result[k / 3][k % 3] =
        cell::weighted_sum(response.piola_stress[k / 3], deformation[k % 3]) / volume_ratio;
  }
  return result;
}

// A unit shear gives the stress mu, and a unit stretch gives lambda across it.
LameConstants Material::small_strain_moduli() const {
  Tensor shear_and_stretch{};
  shear_and_stretch[0] = {1, 1, 0};
  const PointResponse response = response_of(*this, {}, shear_and_stretch);
  return {response.stress_change[0][1], response.stress_change[1][1]};
}

}  // namespace thetafsi
