#include "post/plausibility.hpp"

#include "boundary/outlets.hpp"
#include "core/errors.hpp"
#include "mesh/integrals.hpp"
#include "problem/wall_lining.hpp"

namespace thetafsi {
namespace {

constexpr int plausibility_samples = 400;

/// Collects the notes. Its bounds are wide, since they are for slips of a power of ten.
class Doubts {
 public:
  explicit Doubts(const CaseSpec& spec) : spec_(spec) {}

  [[nodiscard]] double unit(const char* name) const { return unit_sizes(spec_.units).at(name); }

  /// `value` and the bounds are in the unit `shown`.
  void check(const std::string& what, double value, double low, double high, const char* shown,
             const char* suspect) {
    if (low <= value && value <= high) return;
    notes.push_back(
        fmt::format("{} is {:.3g} {}, where a human has {:g} to {:g}; check {}, in {} units", what,
                    value, shown, low, high, suspect, spec_.units == Units::cgs ? "cgs" : "SI"));
  }

  std::vector<std::string> notes;

 private:
  const CaseSpec& spec_;
};

struct Course {
  double mean = 0;
  double peak = 0;
};

/// Over the run. Where it is not finite, the run itself says so.
Course course_of(const Value& value, const Point& place, double end) {
  Course course;
  try {
    for (int k = 0; k < plausibility_samples; ++k) {
      const double sample = value.at(end * (k + 0.5) / plausibility_samples, place);
      course.mean += sample / plausibility_samples;
      course.peak = std::max(course.peak, std::abs(sample));
    }
  } catch (const Error&) {
    return {};
  }
  return course;
}

void check_geometry(const Problem& problem, Doubts& doubts) {
  const Region& fluid = problem.domain.regions.fluid;
  const Point extent = (fluid.empty() ? problem.domain.regions.solid : fluid).bounds().extent();
  const double size = *std::max_element(extent.begin(), extent.end());
  const std::size_t before = doubts.notes.size();
  doubts.check("the vessel's extent", size / doubts.unit("mm"), 0.5, 2000, "mm", "mesh.scale");
  if (fluid.empty() || fluid.dim == 2 || doubts.notes.size() > before) return;
  doubts.check("the lumen's volume", fluid.volume() / doubts.unit("L"), 0, 1, "L", "mesh.scale");
}

void check_materials(const Problem& problem, Doubts& doubts) {
  const CaseSpec& spec = problem.spec;
  const double water = doubts.unit("g") / doubts.unit("mL");
  if (spec.fluid.present) {
    doubts.check("the blood's density", spec.fluid.density / water, 0.9, 1.2, "g/mL",
                 "fluid.density");
    doubts.check("the blood's viscosity", spec.fluid.viscosity / doubts.unit("cP"), 1, 20, "mPa s",
                 "fluid.viscosity");
  }
  if (!spec.solid.present) return;
  const TypicalWall& wall = problem.wall.typical;
  doubts.check("the wall's density", wall.density / water, 0.8, 2.5, "g/mL", "solid.density");
  doubts.check("the wall's shear modulus", wall.shear / doubts.unit("kPa"), 1, 1e4, "kPa",
               "its moduli");
  if (const auto& pressure = spec.solid.imaged_pressure) {
    doubts.check("the imaged pressure", *pressure / doubts.unit("mmHg"), 1, 300, "mmHg",
                 "solid.imaged_pressure");
  }
}

/// Returns the mean inflow.
double check_boundaries(const Problem& problem, Doubts& doubts) {
  const Region& fluid = problem.domain.regions.fluid;
  double inflow = 0;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    const std::vector<int> faces = problem.conditions.fluid.faces_of(index);
    const bool is_inlet = boundary.restraint() == Restraint::flow_rate;
    if (faces.empty() || !(is_inlet || is_plain_pressure(boundary))) continue;
    const Course course =
        course_of(boundary.value.components.front(), fluid.centre(fluid.faces[faces.front()]),
                  problem.spec.time.end);
    const std::string name = fmt::format("boundary[{}]", index);
    if (!is_inlet) {
      doubts.check("the peak pressure of " + name, course.peak / doubts.unit("mmHg"), 0, 400,
                   "mmHg", "its value");
      continue;
    }
    const double area = area_of(fluid, faces);
    doubts.check("the peak mean speed through " + name, course.peak / area / doubts.unit("m"), 0, 7,
                 "m/s", "its value and mesh.scale");
    inflow += course.mean;
  }
  return inflow;
}

}  // namespace

std::vector<std::string> notes_on_plausibility(const Problem& problem) {
  const CaseSpec& spec = problem.spec;
  if (spec.units == Units::unknown) return {};
  Doubts doubts(spec);
  check_geometry(problem, doubts);
  check_materials(problem, doubts);
  if (const auto& beat = spec.heartbeat; beat && beat->systolic) {
    const double unit = doubts.unit("mmHg");
    doubts.check("the systolic pressure", *beat->systolic / unit, 5, 350, "mmHg",
                 "heartbeat.systolic");
    doubts.check("the diastolic pressure", *beat->diastolic / unit, 1, 250, "mmHg",
                 "heartbeat.diastolic");
  }
  const double inflow = check_boundaries(problem, doubts);

  // The outlets take the whole inflow, unless another boundary is open.
  double conductance = 0;
  for (const double resistance : Outlets::resistances(spec, 1e9 * spec.time.end))
    conductance += 1 / resistance;
  for (int index = 0; index < length(spec.boundaries); ++index) {
    const BoundarySpec& boundary = spec.boundaries[index];
    if (boundary.is_open() && !boundary.is_outlet() &&
        !problem.conditions.fluid.faces_of(index).empty())
      conductance = 0;
  }
  if (conductance > 0 && inflow > 0) {
    doubts.check("the mean pressure drop over the outlets",
                 inflow / conductance / doubts.unit("mmHg"), 0, 1000, "mmHg",
                 "their resistances and the inflow");
  }
  return doubts.notes;
}

}  // namespace thetafsi
