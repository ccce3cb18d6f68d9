#pragma once

#include "verify/manufactured.hpp"

namespace thetafsi {

/// An exact Navier-Stokes flow under a linear wall that lifts and tilts the interface of the
/// unstructured box, from rest. All fields are polynomials in space and time.
class MovingSolution {
 public:
  /// Unless it `bends`, the interface stays flat and the finite element spaces hold the solution,
  /// so that only the steps make an error.
  MovingSolution(int dim, bool bends);

  /// With all forces, boundary and initial data; time and coupling are for the caller to set.
  [[nodiscard]] const CaseSpec& spec() const { return spec_; }

  /// The fluid's are taken on its moved mesh.
  [[nodiscard]] Manufactured::Errors errors(const Domain& domain, const ThetaMethod& method) const;

 private:
  using Vector = std::vector<Polynomial>;

  /// Row `axis` of a side's stress.
  [[nodiscard]] Vector stress(Side side, int axis) const;
  void match_wall(const Polynomial& height);
  void derive_data();

  int dim_;
  CaseSpec spec_;
  Vector displacement_;
  Vector velocity_;
  Polynomial pressure_;
};

}  // namespace thetafsi
