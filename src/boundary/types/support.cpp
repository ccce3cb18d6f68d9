// The tissue around a wall: sigma n = -stiffness eta - damping xi - pressure n.

#include "boundary/face_loads.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"
#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/boundary_matrix.hpp"

namespace thetafsi {
namespace {

constexpr const char* stiffness_key = "stiffness";
constexpr const char* damping_key = "damping";

/// Springs and dampers on some faces of the wall.
class Support final : public Term {
 public:
  Support(const Discretization& site, const std::vector<int>& faces, double stiffness,
          double damping)
      : site_(site),
        springs_(site.region, faces, stiffness),
        dampers_(site.region, faces, damping) {}

  void add_to_right_side(Span<double> b) const override {
    springs_.wide.add(-1, site_.geometry.extension, b);
  }

  void evaluate(Input<double> x, Span<double> y) const override {
    springs_.wide.add(site_.step.delta(), x, y);
    dampers_.wide.add(1, x, y);
  }

  void apply_jacobian(Input<float> v, Span<float> y) const override {
    springs_.narrow.add(site_.step.delta(), v, y);
    dampers_.narrow.add(1, v, y);
  }

  void add_to_matrix(double delta, HostMatrix& matrix) const override {
    matrix += delta * springs_.host + dampers_.host;
  }

  // For theta above 1/2, the method itself dissipates some of the springs' energy.
  void finish_step(Input<double> x, EnergyBalance& balance) override {
    const Step& step = site_.step;
    balance.dissipation += step.size * square(dampers_, x);
    if (step.theta != 0.5)
      balance.dissipation += (step.theta - 0.5) * step.size * step.size * square(springs_, x);
  }

  [[nodiscard]] Deferred stored_energy() const override {
    return square(springs_, site_.geometry.extension) / 2;
  }

 private:
  /// A factor times the faces' mass matrix.
  struct FaceMatrix {
    FaceMatrix(const Region& region, const std::vector<int>& faces, double factor) {
      std::vector<double> weights(region.faces.size());
      for (const int face : faces) weights[face] = factor;
      host = assemble_face_mass(region, weights);
      wide = {"Support", host};
      narrow = {"Support", host};
    }

    HostMatrix host;
    BoundaryMatrix<double> wide;
    BoundaryMatrix<float> narrow;
  };

  /// (x, A x).
  [[nodiscard]] Deferred square(const FaceMatrix& matrix, Input<double> x) const {
    if (matrix.wide.empty()) return 0;
    fill(site_.scratch, 0);
    matrix.wide.add(1, x, site_.scratch);
    return Space::share_of_dot(x, site_.scratch);
  }

  const Discretization& site_;
  FaceMatrix springs_;
  FaceMatrix dampers_;
};

}  // namespace

BoundaryType support_boundary() {
  BoundaryType type("support", Restraint::none);
  type.side = Side::solid;
  type.keys = [] {
    return BoundaryKeys{constant_key(stiffness_key, not_negative),
                        constant_key(damping_key, not_negative, 0.0).recorded_at_default(),
                        scalar_value_key("pressure", 0.0).recorded_at_default()};
  };
  type.add_terms = [](const BoundarySpec& boundary, const std::vector<int>& faces, Field& field) {
    field.add_term<Support>(faces, boundary.number(stiffness_key), boundary.number(damping_key));
    for (const Value& pressure : boundary.value.components) add_pressure(field, faces, pressure);
  };
  return type;
}

}  // namespace thetafsi
