#pragma once

#include <memory>
#include <tuple>

#include "field/cell_term.hpp"
#include "field/prescribed_motion.hpp"
#include "field/term.hpp"
#include "kernels/algebra/node_matrix.hpp"
#include "solvers/operator.hpp"

namespace thetafsi {

/// A velocity, perhaps with a pressure, under the theta method: a backward Euler system for its
/// values at t^{n+theta}, and their extrapolation to t^{n+1}. Its equations are those of a cell
/// term and a list of further terms, with a Robin condition on the interface. It knows nothing of
/// the other side.
///
/// On several ranks its unknowns, residuals and energies are summed. Loads, the momentum, forces on
/// the interface and matrices are in shares; see Sharing.
class Field final : public Operator {
 public:
  /// Keeps references to the first two arguments.
  Field(Discretization& site, CellTerm& cells, double robin);

  /// Before the first step. The term's constructor gets the discretisation, and then the arguments.
  template <class Kind, class... Arguments>
  Kind& add_term(Arguments&&... arguments) {
    terms_.push_back(std::make_unique<Kind>(site_, std::forward<Arguments>(arguments)...));
    return static_cast<Kind&>(*terms_.back());
  }

  /// Those of each boundary that has faces on this side.
  void add_boundary_terms();

  [[nodiscard]] const Discretization& site() const { return site_; }
  [[nodiscard]] double robin() const { return robin_; }

  /// A vector field at t = 0, within the constraints where nothing moves it.
  void set_initial(const VectorValue& value, Span<double> field) const;

  /// Sets the system, without the interface's data. Until it is finished, a step may be begun anew.
  void begin_step(const Step& step);
  /// After the geometry has changed. That changes the system, and the unknowns at an inlet.
  void follow_mesh();
  /// Sets the velocity's guess to the line through the last two steps, `ahead` after the step's
  /// start.
  void extrapolate_guess(double ahead);
  /// Puts the Dirichlet conditions into the unknowns.
  void impose_constraints();
  /// b = the step's right side, plus the nodal forces on the interface.
  void right_side(Input<double> interface_forces, Span<double> b) const;

  /// Before the first step: the outer forces at t = 0.
  [[nodiscard]] Input<double> initial_load();

  /// A step ends in two calls, between which its owner advances the geometry. The first finishes
  /// the terms, and returns their work and dissipation. The second extrapolates, and completes
  /// that.
  EnergyBalance finish_terms();
  void extrapolate_to_end(EnergyBalance& balance);

  /// The state between steps. A step that fails leaves it unchanged.
  void serialize(Archive& archive);

  /// The velocity at t^{n+theta}, followed by the pressure if there is one.
  [[nodiscard]] Span<double> unknowns() const { return unknowns_; }
  /// At the end of the last step. The momentum is followed by -B u.
  [[nodiscard]] Input<double> velocity() const { return space().velocity(velocity_); }
  [[nodiscard]] Input<double> momentum() const { return momentum_; }
  [[nodiscard]] Deferred energy() const;
  /// The length of the last step, or zero before the first.
  [[nodiscard]] double last_step_size() const { return last_step_size_; }

  /// The norm of the step's right side without the interface. At a steady state the interface's
  /// forces cancel it, so their sum says nothing of the size of the forces.
  [[nodiscard]] Deferred own_force_norm() const { return space().residual_norm(right_side_); }
  /// The same of the unknowns' residual.
  [[nodiscard]] double own_residual_norm() const;
  /// The root of a form of a vector field on the undeformed region; by default its L2 norm.
  [[nodiscard]] double norm(Input<double> field, const Form& form = Form::of_mass(1)) const;
  /// The residual of the unknowns in the cells alone: the forces that they put on the boundary.
  void cell_residual(Span<double> forces) const;

  template <class T>
  void read_interface(Input<T> field, Span<T> on_interface) const {
    gather_nodes(site_.region.dim, interface_nodes_, field, on_interface);
  }
  /// Adds nodal forces on the interface to a residual, and keeps it within the constraints.
  template <class T>
  void add_on_interface(double a, Input<T> forces, Span<T> residual) const {
    space().sharing().share(residual);
    std::get<NodeMatrix<T>>(from_interface_).add(a, forces, residual);
    complete(residual);
  }

  [[nodiscard]] const Space& space() const override { return site_.space; }
  [[nodiscard]] bool is_linear() const override;
  void evaluate(Input<double> x, Span<double> y) const override;
  void linearize(Input<double> x, Span<double> y) override;
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  void add_foresight(Span<double> y) const override;
  void restore_constraints(Span<double> x) const override;
  [[nodiscard]] Deferred offset_norm() const override { return cells_.offset_norm(); }
  [[nodiscard]] double scaled_jacobian_norm() const override;

  /// For preconditioners: the Jacobian without the constraints and the terms that are not sparse;
  /// and the sums of Term::add_to_matrix and Term::add_load_stiffness.
  void apply_sparse_jacobian(Input<float> v, Span<float> y) const;
  [[nodiscard]] HostMatrix matrix_of_terms(double delta) const;
  void add_load_stiffness(const WallState& state, double rate, HostMatrix& matrix) const {
    for (const auto& term : terms_) term->add_load_stiffness(state, rate, matrix);
  }

 private:
  /// From shares to a residual.
  template <class T>
  void complete(Span<T> y) const {
    space().sharing().sum(y);
    space().constrain(y);
  }
  void set_load();
  void set_right_side();
  [[nodiscard]] Deferred reaction_power() const;

  Discretization& site_;
  CellTerm& cells_;
  double robin_;
  std::vector<std::unique_ptr<Term>> terms_;
  std::vector<PrescribedMotion> motions_;
  Array<int> interface_nodes_;
  /// Unlike a scatter, these can share a launch with what follows them.
  std::tuple<NodeMatrix<float>, NodeMatrix<double>> from_interface_;
  Array<double> unknowns_;
  Array<double> load_;
  Array<double> right_side_;
  /// With zeros in place of the pressure.
  Array<double> velocity_;
  Array<double> momentum_;
  /// Of the velocity, over the last step.
  Array<double> change_;
  double last_step_size_ = 0;
};

}  // namespace thetafsi
