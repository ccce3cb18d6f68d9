#pragma once

// A case as plain data, checked for everything that needs no mesh. An `origin` is the place in
// the user's file ("tube.toml:12: fluid.region") that later messages begin with.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "case/value.hpp"

namespace thetafsi {

enum class Side { fluid, solid };

inline const char* name_of(Side side) {
  return side == Side::fluid ? "fluid" : "solid";
}

/// Groups of a mesh, by physical name or by tag.
struct Groups {
  std::vector<std::variant<std::string, int>> names;
  std::string origin;
};

struct FaceSelection {
  Groups on;
  std::optional<Side> side;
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
  Groups region;
  double density = 0;
  VectorSpec body_force;
  VectorSpec initial_velocity;
};

struct FluidSpec : BodySpec {
  double viscosity = 0;
  /// The source g in div u = g. Only manufactured solutions have one; it is no case key.
  Value divergence;
};

struct SolidSpec : BodySpec {
  double shear_modulus = 0;
  double lame_lambda = 0;
  double spring = 0;
  VectorSpec initial_displacement;
};

enum class BoundaryType { pressure, traction, velocity, displacement, no_slip, fixed, symmetry };
inline const std::vector<std::string> boundary_type_names{
    "pressure", "traction", "velocity", "displacement", "no_slip", "fixed", "symmetry"};

struct BoundarySpec {
  FaceSelection faces;
  BoundaryType type = BoundaryType::fixed;
  /// One component for a pressure.
  VectorSpec value;
};

struct TimeSpec {
  double step = 0;
  double end = 0;
  double theta = 0.5;
  /// Take the first steps with theta = 1 if the initial state breaks a constraint. Only the
  /// paper's Example 1 turns this off; it is no case key.
  bool damp_broken_start = true;

  /// A remainder of less than a millionth of a step joins the step before it.
  [[nodiscard]] int step_count() const {
    return std::max(1, static_cast<int>(std::ceil(end / step - 1e-6)));
  }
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
  /// For manufactured solutions: the fluid's traction on the interface. With it, the first guesses
  /// extrapolate from this and the initial fields at negative times. It is no case key.
  VectorValue past_traction;
};

enum class Preconditioner { automatic, matrix_free };

struct SolverSpec {
  /// Relative to the right side. Without it, the inner solves follow the coupling.
  std::optional<double> tolerance;
  int max_iterations = 2000;
  Preconditioner preconditioner = Preconditioner::automatic;
};

struct OutputSpec {
  int every = 0;
};

enum class ProbeField { displacement, velocity, pressure, flow_rate };

struct ProbeSpec {
  std::string name;
  ProbeField field = ProbeField::pressure;
  /// One point, or the two ends of a line of `points` points.
  std::vector<std::vector<double>> positions;
  int points = 1;
  FaceSelection faces;
  std::string origin;

  [[nodiscard]] bool is_line() const { return positions.size() == 2; }
};

inline constexpr const char* filled_case_header =
    "# The case as run, with every default filled in.\n";

struct CaseSpec {
  std::string name;
  MeshSpec mesh;
  FluidSpec fluid;
  SolidSpec solid;
  std::vector<BoundarySpec> boundaries;
  TimeSpec time;
  CouplingSpec coupling;
  SolverSpec solver;
  OutputSpec output;
  std::vector<ProbeSpec> probes;
  /// The case as TOML, with every default filled in.
  std::string text;
};

}  // namespace thetafsi
