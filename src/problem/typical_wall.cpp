#include "problem/typical_wall.hpp"

namespace thetafsi {
namespace {

/// Of each block. They give the mean stiffness well enough.
constexpr int sampled_cells = 200;

struct Sample {
  Material material;
  double share;
};

/// Under a logarithmic strain around the vessel that keeps the volume and the length.
double mean_hoop_stress(const std::vector<Sample>& samples, double strain) {
  double sum = 0;
  for (const auto& [material, share] : samples) {
    Tensor gradient{};
    gradient[0][0] = material.is_linear() ? strain : std::expm1(strain);
    gradient[2][2] = material.is_linear() ? -strain : std::expm1(-strain);
    const Tensor stress = material.cauchy_stress(gradient);
    sum += share * (stress[0][0] - stress[2][2]);
  }
  return sum;
}

double stiffened_shear(const std::vector<Sample>& samples, double hoop_stress) {
  double low = 0;
  double high = 1;
  while (high - low > 1e-4) {
    const double middle = (low + high) / 2;
    (mean_hoop_stress(samples, middle) < hoop_stress ? low : high) = middle;
  }
  return (mean_hoop_stress(samples, high) - mean_hoop_stress(samples, low)) / (4 * (high - low));
}

}  // namespace

TypicalWall typical_wall(const Region& wall, const std::vector<CellBlock>& blocks,
                         double hoop_stress) {
  double volume = 0;
  for (int cell = 0; cell < wall.cell_count(); ++cell) volume += wall.geometry(cell).volume;
  TypicalWall mean;
  std::vector<Sample> samples;
  for (const CellBlock& block : blocks) {
    for (int k = 0; k < length(block.cells); ++k) {
      const auto& [moduli, density, spring] = block.at(k, 0);
      const double share = wall.geometry(block.cells[k]).volume / volume;
      mean.density += share * density;
      mean.spring += share * spring;
      mean.shear += share * moduli.shear;
      mean.lame_lambda += share * moduli.lame_lambda;
      if (k % (1 + length(block.cells) / sampled_cells) == 0) {
        // With the bulk modulus, St Venant's law would resist a strain that keeps the volume.
        samples.push_back({{block.law, moduli}, 0});
        samples.back().material.moduli.lame_lambda = 0;
      }
      samples.back().share += share;
    }
  }
  mean.shear = std::max(mean.shear, stiffened_shear(samples, hoop_stress));
  return mean;
}

}  // namespace thetafsi
