#pragma once

#include <list>

#include "boundary/face_loads.hpp"
#include "boundary/prescribed_motion.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "precond/approximation.hpp"

namespace thetafsi {

/// One side of the problem over a step: a backward Euler system for the velocity at t^{n+theta},
/// with a Robin condition on the interface, and the extrapolation to t^{n+1}. It knows nothing of
/// the other side.
class SubProblem : public LinearSystem {
 public:
  /// Sets the matrix, and the right side without the interface data.
  virtual void begin_step(const Step& step);

  /// Sets the unknowns to the line through the last two steps, `ahead` after the step's start.
  virtual void extrapolate_guess(const Step& step, double ahead);

  /// Puts the boundary conditions into the unknowns.
  void impose_constraints();

  /// b = the step's right side, plus the nodal forces on the interface.
  void right_side(Input<double> interface_forces, Span<double> b) const;

  /// Throws a solve error if the step's end would invert a cell.
  virtual void check_end(const Step& /*step*/) const {}

  /// Extrapolates the unknowns to the end of the step. Until then, a step may be begun anew.
  EnergyBalance finish_step(const Step& step);

  /// Takes the change over the step before the first from the initial fields at t = -size.
  virtual void recall_past(double size);

  /// The state between steps. A step that fails leaves it unchanged.
  virtual void serialize(Archive& archive);
  /// What the preconditioner was made for.
  virtual void serialize_preconditioner(Archive& archive);

  /// The velocity at t^{n+theta}, followed by the pressure if there is one.
  [[nodiscard]] Span<double> unknowns() const { return unknowns_; }
  /// At the end of the last step.
  [[nodiscard]] Input<double> velocity() const { return velocity_.first(vector_size_); }
  [[nodiscard]] virtual double energy() const;
  [[nodiscard]] std::string preconditioner_description() const {
    return prepared_.empty() ? "" : prepared_.front().description;
  }

  /// The norm of the step's right side without the interface. At a steady state the interface's
  /// forces cancel it, so their sum says nothing of the size of the forces.
  [[nodiscard]] double own_force_norm() const;

  /// The root of a form of a vector field on the undeformed region; by default its L2 norm.
  [[nodiscard]] double field_norm(Input<double> field, const Form& form = {1}) const;

  template <class T>
  void read_interface(Input<T> field, Span<T> on_interface) const {
    gather_nodes(region_.dim, interface_nodes_, field, on_interface);
  }

  /// Adds nodal forces on the interface to a residual, and keeps it within the constraints.
  void add_on_interface(double a, Input<double> forces, Span<double> residual) const;
  void add_on_interface(double a, Input<float> forces, Span<float> residual) const;

  void multiply(Input<double> x, Span<double> y) const final;
  void multiply(Input<float> x, Span<float> y) const final;
  void precondition(Input<float> r, Span<float> z) const final { prepared_.front().inverse(r, z); }
  void restore_constraints(Span<double> x) const final { projection_.apply_to_sliding(x); }
  [[nodiscard]] Input<float> diagonal() const final { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const final { return inverse_diagonal_; }

 protected:
  SubProblem(const Problem& problem, Side side, double robin);

  /// The matrix for a backward Euler step of length delta, without the Robin term.
  [[nodiscard]] virtual Form form_for(double delta) const = 0;
  /// `operators` take all cells as straight.
  [[nodiscard]] virtual Approximation approximate(const CellOperators<float>& operators,
                                                  const Form& form, double delta) const = 0;
  /// y = A x for the form, in the cells and on the interface. A nonlinear side has its own.
  virtual void apply_form(const Form& form, Input<double> x, Span<double> y) const;
  virtual void apply_form(const Form& form, Input<float> x, Span<float> y) const;
  /// Of `velocity_`, at the end of the last step.
  virtual void compute_momentum(Span<double> momentum) const;
  /// Where the nodes are for the loads that follow their faces.
  [[nodiscard]] virtual Input<double> load_positions() const { return {}; }
  /// Adds to y = A x what this side's boundaries add to the matrix.
  virtual void add_boundary_terms(Input<double> x, Span<double> y) const = 0;
  virtual void add_boundary_terms(Input<float> x, Span<float> y) const = 0;
  /// Adds what only this side has to `load_` and `right_side_`.
  virtual void add_own_terms(const Step& step) = 0;
  /// Advances what only this side has, and adds its dissipation and work.
  virtual void finish_own_fields(const Step& step, EnergyBalance& balance) = 0;

  void set_right_side(const Step& step);

  /// y = A x for the step's matrix in the cells alone.
  void multiply_in_cells(Input<double> x, Span<double> y) const;

  /// A vector field on the region, within the constraints where nothing moves it.
  void set_initial(const VectorValue& value, double t, Span<double> field) const;

  /// Replaces `force` = K y by `updated`, and returns what the theta method itself dissipated of
  /// the energy (y, K y) / 2 while y moved by `change`.
  static double replace_force(const Step& step, Input<double> change, Array<double>& force,
                              Array<double>& updated);

  const Problem& problem_;
  const Region& region_;
  const Conditions& conditions_;
  int vector_size_;
  CellOperators<double> operators_;
  Array<double> unknowns_;
  /// With zeros in place of the pressure, so that the momentum ends with -B u.
  Array<double> velocity_;
  Array<double> momentum_;
  Array<double> load_;
  Array<double> right_side_;
  Array<double> work_;
  /// The length of the last step, or zero before the first.
  double last_size_ = 0;
  /// Of the current step.
  Step step_;
  Form form_;
  std::optional<Load> body_force_;
  FaceLoads face_loads_;
  std::vector<PrescribedMotion> motions_;
  Projection<double> projection_;

 private:
  /// A preconditioner, and the step that it was made for.
  struct Prepared {
    double delta;
    LinearMap inverse;
    std::string description;
    Array<float> diagonal;
    Array<float> inverse_diagonal;
  };

  SubProblem(const Problem& problem, Side side, double robin, const CellTable& table);

  template <class T>
  void apply(const CellOperators<T>& operators, const Form& form, Input<T> x, Span<T> y) const;
  [[nodiscard]] Form form_with_robin(double delta) const;
  void choose_preconditioner(double delta);
  [[nodiscard]] double reaction_power() const;

  Side side_;
  const BodySpec& body_;
  CellOperators<float> narrow_operators_;
  CellOperators<float> straight_operators_;
  /// The one in use, then those that adaptive steps may return to.
  std::list<Prepared> prepared_;
  Projection<float> narrow_projection_;
  Array<int> interface_nodes_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  Array<double> change_;
};

}  // namespace thetafsi
