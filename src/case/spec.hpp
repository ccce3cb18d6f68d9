#pragma once

// A case as plain data, checked for everything that needs no mesh. An `origin` is the place in
// the user's file ("tube.toml:12: fluid.region") that later messages begin with.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "case/boundary_type.hpp"
#include "case/side.hpp"
#include "case/value.hpp"
#include "kernels/laws/flow_terms.hpp"
#include "kernels/laws/wall_law.hpp"

namespace thetafsi {

/// Groups of a mesh, by physical name or by tag.
struct Groups {
  std::vector<std::variant<std::string, int>> names;
  std::string origin;
};

struct FaceSelection {
  /// With `where`, it has no names and only its origin is set.
  Groups on;
  std::optional<Side> side;
  /// A condition on the centres of outer faces.
  std::optional<Value> where;
};

/// A vector that the user gave, whose length the mesh's dimension must confirm.
struct VectorSpec {
  VectorValue components;
  std::string origin;
};

struct MeshSpec {
  std::filesystem::path file;
  double scale = 1;
  std::map<std::string, double> parameters;
  std::string origin;
};

struct BodySpec {
  bool present = true;
  /// The side's own file. Its `file` is empty if the side is in the case's mesh.
  MeshSpec mesh;
  /// Without names, all cells of the side's own file.
  Groups region;
  double density = 0;
  VectorSpec body_force;
  VectorSpec initial_velocity;
};

enum class FluidModel { stokes, navier_stokes };
inline const std::vector<std::string> fluid_model_names{"stokes", "navier-stokes"};

struct FluidSpec : BodySpec {
  /// If it thins, this is the viscosity at an infinite shear rate.
  double viscosity = 0;
  ShearThinning thinning;
  FluidModel model = FluidModel::stokes;
  bool moving_domain = false;

  [[nodiscard]] bool convects() const { return model == FluidModel::navier_stokes; }
  /// Whether anything carries the flow through the mesh.
  [[nodiscard]] bool is_carried() const { return convects() || moving_domain; }
  [[nodiscard]] bool is_linear() const { return !is_carried() && !thinning.thins(); }
};

struct MaterialNumber {
  Value value;
  std::string origin;
};

/// A material of the wall. Its fibres are given along the circumference, the axis and the radius.
struct MaterialSpec : Material {
  /// By their keys, if it is one of several or varies in space. They then stand for its moduli, and
  /// for the solid's density and spring.
  std::map<std::string, MaterialNumber> numbers;
  /// Those without components are found from the mesh.
  VectorSpec axial_direction;
  VectorSpec radial_direction;
  Groups region;
};

struct SolidSpec : BodySpec {
  /// Those of [[solid.material]]; and that of all other cells, unless `missing_key` names a key
  /// that it lacks.
  std::vector<MaterialSpec> materials;
  MaterialSpec material;
  std::string missing_key;
  double spring = 0;
  VectorSpec initial_displacement;
  std::optional<double> imaged_pressure;
  std::string imaged_pressure_origin;
};

enum class Profile { parabolic, plug, womersley };
inline const std::vector<std::string> profile_names{"parabolic", "plug", "womersley"};

struct BoundarySpec {
  FaceSelection faces;
  const BoundaryType* type = nullptr;
  /// The data that may vary in time: a vector, or one component for a pressure or a flow rate.
  VectorSpec value;
  /// The type's constants, by their keys.
  std::map<std::string, double> numbers;
  /// Likewise, what depends on time besides `value`.
  std::map<std::string, Value> signals;
  Profile profile = Profile::parabolic;
  /// Of a Womersley profile.
  double period = 0;
  /// The share of the kinetic energy that an open boundary takes out of a flow that enters.
  double backflow = 1;
  /// Whether the heartbeat chooses an outlet's constants, and its capacitors' first pressure.
  bool is_tuned = false;
  bool starts_periodic = false;
  std::optional<double> flow_share;

  [[nodiscard]] double number(const std::string& key, double otherwise = 0) const {
    const auto found = numbers.find(key);
    return found == numbers.end() ? otherwise : found->second;
  }

  [[nodiscard]] Restraint restraint() const { return type->restraint; }
  [[nodiscard]] bool holds_still() const { return restraint() == Restraint::still; }
  /// Whether it stops the normal motion alone.
  [[nodiscard]] bool slips() const {
    return restraint() == Restraint::plane || restraint() == Restraint::fitted_plane;
  }
  /// Whether it sets forces, and leaves the motion free.
  [[nodiscard]] bool is_open() const { return restraint() == Restraint::none; }
  [[nodiscard]] bool is_outlet() const { return type->make_circuit != nullptr; }
};

struct HeartbeatSpec {
  double period = 0;
  /// Wanted at the inlet. There are both or neither.
  std::optional<double> systolic;
  std::optional<double> diastolic;
  double tolerance = 0.01;
  int max_beats = 10;
  std::string origin;

  /// The whole beats up to time t. Rounding in the times of steps does not count.
  [[nodiscard]] int beats_until(double t) const {
    return static_cast<int>(std::floor(t / period + 1e-10));
  }
  [[nodiscard]] bool is_between_beats(double t) const {
    return t / period - beats_until(t) < 1e-10;
  }
};

struct TimeSpec {
  /// With a heartbeat, `step` divides the period, and `end` is the latest end.
  double step = 0;
  double end = 0;
  double theta = 0.5;
  /// With adaptive steps, `step` only sets the first ones, and alpha.
  bool adaptive = false;
  double tolerance = 1e-3;
  double min_step = 0;
  double max_step = 0;

  /// A remainder of less than a millionth of a step joins the step before it.
  [[nodiscard]] int steps_from(double start) const {
    return static_cast<int>(std::ceil((end - start) / step - 1e-6));
  }
  [[nodiscard]] int step_count() const { return std::max(1, steps_from(0)); }
};

enum class Scheme { robin, monolithic, loose, robin_neumann, robin_robin };
inline const std::vector<std::string> scheme_names{"robin", "monolithic", "loose", "robin-neumann",
                                                   "robin-robin"};
enum class Criterion { residual, increment };
enum class Acceleration { anderson, none };

struct CouplingSpec {
  Scheme scheme = Scheme::robin;
  std::optional<double> alpha;
  double tolerance = 1e-4;
  Criterion criterion = Criterion::residual;
  Acceleration acceleration = Acceleration::anderson;
  int max_iterations = 500;
};

enum class Preconditioning { automatic, matrix_free };

struct SolverSpec {
  /// Relative to the right side. Without it, the inner solves follow the coupling.
  std::optional<double> tolerance;
  int max_iterations = 2000;
  Preconditioning preconditioner = Preconditioning::automatic;

  [[nodiscard]] bool may_factorize() const { return preconditioner == Preconditioning::automatic; }
};

struct OutputSpec {
  /// In steps. Without it and `interval`, no fields are written.
  int every = 0;
  double interval = 0;
  /// In steps, or else by the clock.
  std::optional<int> checkpoint_every;
  double average_from = 0;
};

enum class ProbeField {
  displacement,
  velocity,
  pressure,
  flow_rate,
  mean_pressure,
  force,
  wall_shear_stress
};
inline const std::vector<std::string> probe_field_names{
    "displacement",  "velocity", "pressure",         "flow_rate",
    "mean_pressure", "force",    "wall_shear_stress"};

struct ProbeSpec {
  std::string name;
  ProbeField field = ProbeField::pressure;
  /// One point, or the two ends of a line of `points` points.
  std::vector<std::vector<double>> positions;
  int points = 1;
  FaceSelection faces;
  std::string origin;

  [[nodiscard]] bool is_line() const { return positions.size() == 2; }
  [[nodiscard]] bool is_on_faces() const { return field >= ProbeField::flow_rate; }
};

inline constexpr const char* filled_case_header =
    "# The case as run, with every default filled in.\n";

struct CaseSpec {
  std::string name;
  Units units = Units::unknown;
  MeshSpec mesh;
  FluidSpec fluid;
  SolidSpec solid;
  std::vector<BoundarySpec> boundaries;
  std::optional<HeartbeatSpec> heartbeat;
  TimeSpec time;
  CouplingSpec coupling;
  SolverSpec solver;
  OutputSpec output;
  std::vector<ProbeSpec> probes;
  /// The case as TOML, with every default filled in.
  std::string text;
  /// What is allowed but perhaps not meant, for the user to know.
  std::vector<std::string> notes;

  [[nodiscard]] const BodySpec& body(Side side) const {
    return side == Side::fluid ? static_cast<const BodySpec&>(fluid) : solid;
  }
};

}  // namespace thetafsi
