#include "solid/prestress.hpp"

#include <Eigen/Eigenvalues>

#include "boundary/load.hpp"
#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/boundary_matrix.hpp"
#include "mesh/sizes.hpp"
#include "precond/tangent_preconditioner.hpp"
#include "problem/wall_lining.hpp"
#include "solvers/newton_solver.hpp"

namespace thetafsi {
namespace {

/// Of the residual over the loads: in the end, and on the way there.
constexpr double prestress_tolerance = 1e-9;
constexpr double partial_tolerance = 1e-3;

/// If Newton's method fails, the loads rise in steps, which are halved down to this share.
constexpr double least_load_step = 1.0 / 64;
constexpr int most_prestress_iterations = 600;
constexpr int prestress_basis_size = 40;

/// About the strain by which a difference quotient probes the forces.
constexpr double probing_strain = 1e-6;

/// A wall may be free to move as a whole. So its preconditioner gets springs of this share of the
/// shear modulus over the square of its size. Much weaker ones would turn rounding errors into
/// rigid motions that drown the strain; these cost a few iterations for the softest bending modes.
constexpr double anchoring_share = 0.1;

/// Of the largest strain 1 - 1 / stretch, in the mean over the wall. No artery is stretched
/// threefold.
constexpr double largest_mean_prestrain = 2.0 / 3;

/// The forces that hold the wall in the shape of its mesh, as a function of the prestrain.
class ImagedEquilibrium final : public Operator {
 public:
  ImagedEquilibrium(const Discretization& site, ElasticCells& cells, const HostMatrix& supports)
      : cells_(cells),
        space_(site.space),
        supports_("Prestress::supports", supports),
        point_("Prestress::point", space_.size()),
        value_("Prestress::value", space_.size()),
        nearby_("Prestress::nearby", space_.size()),
        nearby_value_("Prestress::nearby_value", space_.size()) {
    const Region& wall = site.problem.whole().domain.regions.solid;
    for (int cell = 0; cell < wall.cell_count(); ++cell)
      probe_size_ += probing_strain * cell_thickness(wall, cell) / wall.cell_count();
    probe_size_ *= std::sqrt(wall.vector_size());
  }

  [[nodiscard]] WallState linearized_state() const { return {{}, download(point_)}; }

  void set_diagonal(const std::vector<double>& diagonal) {
    std::vector<double> inverse = diagonal;
    for (double& entry : inverse) entry = 1 / entry;
    diagonal_ = {"Prestress::diagonal", diagonal};
    inverse_diagonal_ = {"Prestress::inverse_diagonal", inverse};
    space_.set_diagonal(diagonal_, inverse_diagonal_);
  }

  [[nodiscard]] const Space& space() const override { return space_; }
  [[nodiscard]] bool is_linear() const override { return false; }
  void restore_constraints(Span<double> x) const override {
    space_.constrain(x);
    space_.sharing().agree(x);
  }

  void evaluate(Input<double> x, Span<double> y) const override {
    cells_.set_prestrain(x);
    cells_.evaluate({0, 1}, x, {}, y);
    supports_.add(1, x, y);
    space_.sharing().sum(y);
    space_.constrain(y);
  }

  void linearize(Input<double> x, Span<double> y) override {
    evaluate(x, y);
    copy(x, point_);
    copy(y, value_);
  }

  // A difference in double precision is as accurate as a Jacobian in single, and serves every law.
  void apply_jacobian(Input<float> v, Span<float> y) const override {
    const double step = probe_size_ / std::sqrt(space_.dot(v, v));
    copy(point_, nearby_);
    add_widened(step, v, nearby_);
    evaluate(nearby_, nearby_value_);
    narrow_difference(1 / step, nearby_value_, value_, y);
  }

 private:
  ElasticCells& cells_;
  Space space_;
  BoundaryMatrix<double> supports_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  /// Of the last linearisation.
  Array<double> point_;
  Array<double> value_;
  Array<double> nearby_;
  Array<double> nearby_value_;
  double probe_size_ = 0;
};

/// What must be added to the loads of a wall without a fluid: on its lining, the imaged pressure
/// takes the place of a boundary's.
void set_imaged_excess(const Discretization& site, Span<double> loads) {
  const Problem& problem = site.problem;
  const std::vector<int>& lining = problem.wall.lining;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    const std::vector<int> own = site.conditions.faces_of(index);
    std::vector<int> faces;
    std::set_intersection(own.begin(), own.end(), lining.begin(), lining.end(),
                          std::back_inserter(faces));
    if (is_plain_pressure(boundary) && !faces.empty())
      Load::pressure(site.region, faces, boundary.value.components.front()).add_to(0, loads);
  }
  scale(-1, loads, loads);
  Load::pressure(site.region, lining, Value(*problem.spec.solid.imaged_pressure)).add_to(0, loads);
}

Array<double> imaged_loads(Field& wall) {
  Array<double> loads("Prestress::loads", wall.space().size());
  if (!wall.site().problem.domain.is_coupled()) set_imaged_excess(wall.site(), loads);
  add(1, wall.initial_load(), loads);
  wall.space().sharing().sum(loads);
  wall.space().constrain(loads);
  return loads;
}

Error no_equilibrium(const Problem& problem, const std::string& finding) {
  return solve_error(
      "{}: the prestress found no equilibrium: {}. Check the units of the pressure and the moduli, "
      "and that fixed ends or a support hold the wall",
      problem.spec.solid.imaged_pressure_origin, finding);
}

void require_plausible(const Problem& problem, Input<double> prestrain) {
  const std::vector<CellBlock>& blocks = problem.wall.blocks;
  const WallState state{download(prestrain)};
  double sum = 0;
  double volume = 0;
  for (const CellBlock& block : blocks) {
    for_each_strained_cell(
        problem.domain.regions.solid, block, state, [&](const StrainedCell& cell) {
          for (const StrainedCell::AtPoint& point : cell.points) {
            const Eigen::Matrix3d slope = as_matrix(point.gradient);
            Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> strain;
            strain.computeDirect((slope + slope.transpose()) / 2, Eigen::EigenvaluesOnly);
            sum += point.volume * strain.eigenvalues()[2];
            volume += point.volume;
          }
        });
  }
  if (problem.split.ranks.sum(sum - largest_mean_prestrain * volume) < 0) return;
  throw no_equilibrium(problem, "the wall would have to be stretched more than threefold");
}

WallSystem static_system(const Problem& problem, const HostMatrix& supports) {
  const TypicalWall& wall = problem.wall.typical;
  const Point extent = problem.whole().domain.regions.solid.bounds().extent();
  const double anchoring = anchoring_share * wall.shear / dot(extent, extent);
  return {{anchoring / wall.density, 1}, 1, StressStiffness::without_rotation, supports, {}};
}

/// Returns false if Newton's method fails.
bool settle(Solver& solver, const Ranks& ranks, Input<double> loads, double share,
            const PrestressProgress& progress) {
  try {
    solver.restart();
    solver.begin(loads);
    const double size = solver.right_side_norm();
    const double target = (share < 1 ? partial_tolerance : prestress_tolerance) * size;
    while (!solver.is_within(target)) {
      if (progress) progress(share, solver.residual() / size);
      solver.reduce(std::max(target, 1e-2 * solver.residual()));
    }
    return true;
  } catch (const Error& error) {
    ranks.abort_unless_all_fail(error);
    if (error.kind() != Error::Kind::solve) throw;
    return false;
  }
}

}  // namespace

void find_prestrain(Field& wall, ElasticCells& cells, Span<double> prestrain,
                    const PrestressProgress& progress) {
  const Problem& problem = wall.site().problem;
  const Array<double> loads = imaged_loads(wall);
  // The dampers do not depend on the step, and the springs are in proportion to it.
  const HostMatrix supports = wall.matrix_of_terms(1) - wall.matrix_of_terms(0);
  ImagedEquilibrium equilibrium(wall.site(), cells, supports);
  const Array<double> reached("Prestress::reached", loads.size());
  const Array<double> partial("Prestress::partial", loads.size());
  TangentPreconditioner tangents(wall, [&] { return equilibrium.linearized_state(); });
  Preconditioner preconditioner;
  NewtonSolver solver("prestress", equilibrium, prestrain,
                      {std::make_unique<FlexibleGmres>(loads.size(), prestress_basis_size),
                       preconditioner, most_prestress_iterations, WarmStart::off},
                      Backtracking::by_correction);
  for (double borne = 0, step = 1; borne < 1;) {
    const double share = std::min(1.0, borne + step);
    if (!preconditioner.apply) {
      tangents.forget();
      preconditioner = tangents.make(static_system(problem, supports), {{}, download(prestrain)});
      equilibrium.set_diagonal(preconditioner.diagonal);
    }
    scale(share, loads, partial);
    if (settle(solver, problem.split.ranks, partial, share, progress)) {
      require_plausible(problem, prestrain);
      copy(prestrain, reached);
      borne = share;
      step *= 2;
      continue;
    }
    step = (share - borne) / 4;
    if (step < least_load_step) {
      throw no_equilibrium(
          problem, fmt::format("Newton's method failed beyond {:.0f}% of the loads", 100 * borne));
    }
    copy(reached, prestrain);
    preconditioner = {};
  }
  cells.set_prestrain(prestrain);
}

}  // namespace thetafsi
