#pragma once

#include <vector>

#include "coupling/theta_method.hpp"
#include "verify/polynomial.hpp"

namespace thetafsi {

/// An exact solution on a box, and the case that has it. Each field is a sum of polynomials in
/// space times the derivatives of one function of time.
class Manufactured {
 public:
  /// Entry k multiplies the k-th derivative of the function of time.
  using Scalar = std::array<Polynomial, 3>;
  using Vector = std::vector<Scalar>;
  using TimeFunction = std::array<std::string, 3>;

  /// The paper's Example 1, on the structured unit square. `materials` gives the densities.
  static Manufactured example_one(CaseSpec materials);

  /// That example also needs this, before its first step.
  void start_as_in_paper(ThetaMethod& method) const;

  /// On the unstructured box, from rest, with a divergence-free flow, and a velocity and a
  /// displacement prescribed at the bottom and the top. With degree 2, the finite element spaces
  /// hold it, so that only the steps make an error.
  static Manufactured from_rest(int dim, int degree);

  /// With all forces, boundary and initial data; time and coupling are for the caller to set.
  [[nodiscard]] const CaseSpec& spec() const { return spec_; }

  /// Relative errors: the displacement's in the energy norm, the others in L2.
  struct Errors {
    double displacement;
    double solid_velocity;
    double velocity;
    double pressure;
  };
  [[nodiscard]] Errors errors(const Domain& domain, const ThetaMethod& method) const;
  /// Against any such four fields, in that order.
  static Errors errors(const Region& fluid, const Region& solid, const SolidSpec& material,
                       const ThetaMethod& method,
                       const std::array<std::vector<Polynomial>, 4>& exact);

 private:
  Manufactured(CaseSpec materials, TimeFunction time, Vector displacement, Vector velocity,
               Scalar pressure);

  [[nodiscard]] Value value_of(const Scalar& field) const;
  [[nodiscard]] VectorValue value_of(const Vector& field) const;
  [[nodiscard]] std::vector<Polynomial> at_time(const Vector& field, double t) const;
  /// Row `axis` of a side's stress.
  [[nodiscard]] Vector stress(Side side, int axis) const;
  void add_traction(Side side, int axis, int end);

  CaseSpec spec_;
  TimeFunction time_;
  Vector displacement_;
  Vector velocity_;
  Scalar pressure_;
};

}  // namespace thetafsi
