#include "verify/womersley.hpp"

#include <fmt/format.h>

namespace thetafsi {
namespace {

/// Enough for Womersley numbers of up to 30.
constexpr int bessel_terms = 60;

std::complex<double> bessel(int order, std::complex<double> z) {
  std::complex<double> term = order == 0 ? 1 : z / 2.0;
  std::complex<double> sum = term;
  for (int k = 1; k < bessel_terms; ++k) sum += term *= -z * z / (4.0 * k * (k + order));
  return sum;
}

}  // namespace

WomersleyFlow::WomersleyFlow(double radius, double viscosity)
    : radius_(radius),
      viscosity_(viscosity),
      wave_number_(std::sqrt(Complex(0, -2 * pi / viscosity))) {
  const Complex z = wave_number_ * radius;
  core_ = 1.0 / (pi * radius * radius * (1.0 - 2.0 * bessel(1, z) / (z * bessel(0, z))));
}

WomersleyFlow::Complex WomersleyFlow::velocity(double r) const {
  return core_ * (1.0 - bessel(0, wave_number_ * r) / bessel(0, wave_number_ * radius_));
}

WomersleyFlow::Complex WomersleyFlow::wall_shear_stress() const {
  const Complex z = wave_number_ * radius_;
  return -viscosity_ * core_ * wave_number_ * bessel(1, z) / bessel(0, z);
}

// Bessel's series in r^2, by Horner's rule.
std::string WomersleyFlow::velocity_expression() const {
  Complex term = -core_ / bessel(0, wave_number_ * radius_);
  std::vector<double> coefficients{(core_ + term).real()};
  for (int k = 1; k < bessel_terms; ++k) {
    term *= -wave_number_ * wave_number_ / (4.0 * k * k);
    coefficients.push_back(term.real());
  }
  std::string text = "0";
  for (auto next = coefficients.rbegin(); next != coefficients.rend(); ++next) {
    text = fmt::format("({}) * (x * x + y * y) + ({})", text, *next);
  }
  return text;
}

}  // namespace thetafsi
