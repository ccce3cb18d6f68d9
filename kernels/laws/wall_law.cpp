#include "kernels/laws/wall_law.hpp"

#include <algorithm>
#include <cstring>

#include "kernels/laws/all_wall_laws.hpp"

namespace thetafsi {
namespace {

/// Bulk moduli over the shear modulus. Up to the first, a Poisson ratio of 0.49, all of it acts at
/// each point. Beyond, that part falls to the second, with which thin walls are most accurate.
constexpr double largest_pointwise_bulk = 50;
constexpr double least_pointwise_bulk = 5;

/// Stretched fibres are far stiffer than their matrix, and would escape by swelling within a cell.
constexpr double pointwise_bulk_with_fibers = 2000;

/// A Tensor as the laws take it.
struct PlainTensor {
  PlainTensor() = default;
  explicit PlainTensor(const Tensor& tensor) {
    std::memcpy(entries, tensor.data(), sizeof entries);
  }

  [[nodiscard]] Tensor tensor() const {
    Tensor result;
    std::memcpy(result.data(), entries, sizeof entries);
    return result;
  }

  double entries[3][3] = {};
};

template <class Law>
using StateOf = typename std::decay_t<Law>::template State<3>;
template <class Law>
using DilatationOf = typename std::decay_t<Law>::Dilatation;

/// Returns the energy.
double piola_stress(const Material& material, const Tensor& gradient, double tension,
                    PlainTensor& piola) {
  double energy = 0;
  cell::WallLaws::with_law(material, [&](const auto& law) {
    StateOf<decltype(law)> state;
    energy = law.stress(PlainTensor(gradient).entries, tension, state, piola.entries);
  });
  return energy;
}

}  // namespace

bool Moduli::is_nearly_incompressible() const {
  return bulk() > largest_pointwise_bulk * shear;
}

double Moduli::excess_bulk() const {
  const double ratio = bulk() / shear;
  const double pointwise =
      k1 > 0
          ? pointwise_bulk_with_fibers
          : std::max(least_pointwise_bulk, largest_pointwise_bulk * largest_pointwise_bulk / ratio);
  return ratio > pointwise ? bulk() - pointwise * shear : 0;
}

Moduli Moduli::pointwise() const {
  Moduli result = *this;
  result.lame_lambda -= excess_bulk();
  return result;
}

const std::vector<std::string>& wall_law_names() {
  static const std::vector<std::string> names = cell::WallLaws::names();
  return names;
}

bool Material::is_linear() const {
  bool is_small = false;
  cell::WallLaws::with_tag(law, [&](auto tag) {
    is_small = DilatationOf<typename decltype(tag)::template For<double>>::is_small;
  });
  return is_small;
}

double Material::energy(const Tensor& gradient) const {
  PlainTensor piola;
  return piola_stress(*this, gradient, 0, piola);
}

// It is P F' / det F, where the linear law takes F = I.
Tensor Material::cauchy_stress(const Tensor& gradient, double tension) const {
  PlainTensor piola;
  piola_stress(*this, gradient, tension, piola);
  if (is_linear()) return piola.tensor();
  PlainTensor deformation(gradient);
  for (int i = 0; i < 3; ++i) deformation.entries[i][i] += 1;
  double cofactors[3][3];
  const double volume_ratio = cell::adjugate(deformation.entries, cofactors);
  Tensor result{};
  for (int k = 0; k < 9; ++k) {
    result[k / 3][k % 3] =
        cell::weighted_sum(piola.entries[k / 3], deformation.entries[k % 3]) / volume_ratio;
  }
  return result;
}

std::array<Tensor, 9> Material::tangent(const Tensor& gradient, double tension) const {
  std::array<Tensor, 9> result{};
  cell::WallLaws::with_law(*this, [&](const auto& own) {
    StateOf<decltype(own)> state;
    PlainTensor response;
    own.stress(PlainTensor(gradient).entries, tension, state, response.entries);
    for (int k = 0; k < 9; ++k) {
      PlainTensor change;
      change.entries[k / 3][k % 3] = 1;
      own.tangent(state, change.entries, response.entries);
      result[k] = response.tensor();
    }
  });
  return result;
}

double Material::dilatation(const Tensor& gradient, Tensor& slope) const {
  PlainTensor plain;
  double result = 0;
  cell::WallLaws::with_law(*this, [&](const auto& own) {
    result = DilatationOf<decltype(own)>::of(PlainTensor(gradient).entries, plain.entries);
  });
  slope = plain.tensor();
  return result;
}

BulkResponse<double> Material::bulk_response(double dilatation) const {
  BulkResponse<double> result{};
  cell::WallLaws::with_law(
      *this, [&](const auto& own) { result = DilatationOf<decltype(own)>::respond(dilatation); });
  return result;
}

}  // namespace thetafsi
