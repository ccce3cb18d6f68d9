#include "kernels/laws/carreau_yasuda.hpp"

namespace thetafsi {

double ShearThinning::added_viscosity(double rate_square) const {
  return cell::AddedViscosity<double>(*this, rate_square).value;
}

}  // namespace thetafsi
