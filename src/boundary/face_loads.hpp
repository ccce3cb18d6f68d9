#pragma once

#include "boundary/load.hpp"
#include "field/field.hpp"

namespace thetafsi {

/// A load on the undeformed cells or faces.
class FixedLoad final : public Term {
 public:
  FixedLoad(const Discretization& site, Load load) : site_(site), load_(std::move(load)) {}

  void add_load(Span<double> load) const override { load_.add_to(site_.step.middle(), load); }

 private:
  const Discretization& site_;
  Load load_;
};

/// These give the field a load on some of its faces. On a moving fluid both follow their faces, and
/// a pressure does on a wall of large displacements too.
void add_pressure(Field& field, const std::vector<int>& faces, const Value& pressure);
void add_traction(Field& field, const std::vector<int>& faces, const VectorValue& traction);

/// With an imaged pressure, both sides of a coupled case get it as a load on the interface, so the
/// traction between them is only the rest. The wall's equations then know how that load turns with
/// it, which the sub-iterations would have to find out.
void add_imaged_pressure(Field& field);

}  // namespace thetafsi
