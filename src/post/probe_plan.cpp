#include "post/probe_plan.hpp"

#include <map>
#include <set>

#include "core/errors.hpp"
#include "mesh/cell_tables.hpp"
#include "mesh/integrals.hpp"
#include "mesh/locator.hpp"
#include "post/wall_surface.hpp"

namespace thetafsi {
namespace {

/// One number's row for each field that it reads.
using Rows = std::map<Functionals::Field, SparseRow>;

Functionals no_functionals(const Domain& domain) {
  Functionals result;
  result.rows[Functionals::fluid_velocity].columns = domain.regions.fluid.vector_size();
  result.rows[Functionals::pressure].columns = domain.regions.fluid.vertex_count();
  result.rows[Functionals::forces].columns = domain.regions.fluid.vector_size();
  result.rows[Functionals::solid_velocity].columns = domain.regions.solid.vector_size();
  result.rows[Functionals::displacement].columns = domain.regions.solid.vector_size();
  return result;
}

void append(Functionals& functionals, Rows rows) {
  for (int field = 0; field < Functionals::field_count; ++field) {
    functionals.rows[field].append(rows[static_cast<Functionals::Field>(field)]);
  }
}

void append_point(const Region& region, const Location& location, Functionals::Field field,
                  Functionals& functionals) {
  const int* nodes = region.nodes_of(location.cell);
  if (field == Functionals::pressure) {
    SparseRow row;
    for (int a = 0; a <= region.dim; ++a) row[region.vertex(nodes[a])] = location.coordinates[a];
    append(functionals, {{field, row}});
    return;
  }
  const auto shapes = shape_values(region.dim, location.coordinates);
  for (int i = 0; i < region.dim; ++i) {
    SparseRow row;
    for (int n = 0; n < simplex::nodes(region.dim); ++n) row[region.dim * nodes[n] + i] = shapes[n];
    append(functionals, {{field, row}});
  }
}

void place_point(const Domain& domain, const BothSides<Locator>& locators, const ProbeSpec& probe,
                 const Point& point, Functionals& functionals) {
  for (const Side side : both_sides) {
    if (probe.faces.side.value_or(side) != side) continue;
    if (const auto location = locators[side].find(point)) {
      auto field = side == Side::fluid ? Functionals::fluid_velocity : Functionals::solid_velocity;
      if (probe.field == ProbeField::pressure) field = Functionals::pressure;
      if (probe.field == ProbeField::displacement) field = Functionals::displacement;
      append_point(domain.regions[side], *location, field, functionals);
      return;
    }
  }
  const Side side =
      probe.faces.side.value_or(domain.regions.fluid.empty() ? Side::solid : Side::fluid);
  throw input_error(
      "{}: the point {} of probe \"{}\" is outside the {}; the {}'s nearest node is {}",
      probe.origin, describe(point, domain.dim()), probe.name,
      probe.faces.side || !domain.is_coupled() ? name_of(side) : "fluid and the solid",
      name_of(side), describe(locators[side].nearest_node(point), domain.dim()));
}

std::vector<Point> points_of(const ProbeSpec& probe, int dim) {
  std::vector<Point> ends;
  for (const std::vector<double>& position : probe.positions) {
    if (length(position) != dim) {
      throw input_error("{}: a point has {} coordinates, but the mesh is {}D", probe.origin,
                        position.size(), dim);
    }
    ends.push_back({{position[0], position[1], dim == 3 ? position[2] : 0}});
  }
  if (!probe.is_line()) return ends;
  std::vector<Point> points;
  points.reserve(probe.points);
  for (int k = 0; k < probe.points; ++k) {
    points.push_back(ends[0] + (k / (probe.points - 1.0)) * (ends[1] - ends[0]));
  }
  return points;
}

/// The force is the sum of the nodal forces, which converges faster than the stress does. The
/// rim's shape functions reach onto other faces, whose share the stress there must take out again.
Rows force_rows(const Problem& problem, const std::vector<int>& faces, int i) {
  const Region& fluid = problem.domain.regions.fluid;
  const int dim = fluid.dim;
  Rows rows;
  SparseRow& summed = rows[Functionals::forces];
  for (const int index : faces) {
    for (int n = 0; n < fluid.face_node_count(); ++n)
      summed[dim * fluid.faces[index].nodes[n] + i] = 1;
  }
  for (int index = 0; index < length(fluid.faces); ++index) {
    const Region::Face& face = fluid.faces[index];
    const auto is_summed = [&](int node) { return summed.count(dim * node + i) > 0; };
    if (std::binary_search(faces.begin(), faces.end(), index) ||
        std::none_of(face.nodes.begin(), face.nodes.begin() + dim, is_summed)) {
      continue;
    }
    const int* nodes = fluid.nodes_of(face.cell);
    for (const FacePoint& point : face_points(fluid, face)) {
      double weight = 0;
      for (int n = 0; n < fluid.face_node_count(); ++n) {
        if (is_summed(face.nodes[n])) weight += point.weight * point.shapes[n];
      }
      Barycentric at{};
      for (int a = 0; a < dim; ++a) {
        at[std::find(nodes, nodes + dim + 1, face.nodes[a]) - nodes] = point.at[a];
        rows[Functionals::pressure][fluid.vertex(face.nodes[a])] -=
            weight * point.at[a] * point.normal[i];
      }
      const auto gradients = shape_gradients(dim, fluid.geometry(face.cell, at), at);
      const Point push = weight * problem.spec.fluid.viscosity * point.normal;
      for (int n = 0; n < simplex::nodes(dim); ++n) {
        SparseRow& velocity = rows[Functionals::fluid_velocity];
        velocity[dim * nodes[n] + i] += dot(gradients[n], push);
        for (int j = 0; j < dim; ++j) velocity[dim * nodes[n] + j] += gradients[n][i] * push[j];
      }
    }
  }
  return rows;
}

std::vector<int> required_faces(const Problem& problem, const ProbeSpec& probe) {
  const bool is_shear = probe.field == ProbeField::wall_shear_stress;
  std::vector<int> faces = faces_of(problem, probe);
  if (faces.empty() && is_shear) {
    throw input_error(
        "{}: this holds no wall of the fluid; shear stress is taken on the interface and on "
        "no-slip faces",
        probe.origin);
  }
  if (faces.empty())
    throw input_error(
        "{}: this holds no boundary of the fluid; a probe takes outer faces or the interface",
        probe.origin);
  return faces;
}

void place_on_faces(const Problem& problem, ProbeField field, const std::vector<int>& faces,
                    Functionals& functionals) {
  const Region& fluid = problem.domain.regions.fluid;
  if (field == ProbeField::wall_shear_stress ||
      (problem.spec.fluid.moving_domain && field != ProbeField::force)) {
    const int number = length(functionals.rows.front().starts) - 1;
    functionals.integrals.push_back({number, field, faces});
    append(functionals, {});
  } else if (field == ProbeField::flow_rate) {
    append(functionals, {{Functionals::fluid_velocity, flux_row(fluid, faces)}});
  } else if (field == ProbeField::mean_pressure) {
    SparseRow row = surface_integral_row(fluid, faces);
    double area = 0;
    for (const auto& entry : row) area += entry.second;
    for (auto& entry : row) entry.second /= area;
    append(functionals, {{Functionals::pressure, row}});
  } else {
    for (int i = 0; i < fluid.dim; ++i) append(functionals, force_rows(problem, faces, i));
  }
}

std::vector<std::string> columns_of(const ProbeSpec& probe, int dim) {
  if (probe.field == ProbeField::pressure || probe.field == ProbeField::flow_rate ||
      probe.field == ProbeField::mean_pressure || probe.field == ProbeField::wall_shear_stress) {
    return {probe.name};
  }
  std::vector<std::string> columns{probe.name + "_x", probe.name + "_y", probe.name + "_z"};
  columns.resize(dim);
  return columns;
}

void require_distinct_names(const std::vector<ProbeSpec>& probes, int dim) {
  std::set<std::string> taken{"t"};
  for (const ProbeSpec& probe : probes) {
    const std::vector<std::string> columns = columns_of(probe, dim);
    std::set<std::string> names(columns.begin(), columns.end());
    names.insert(probe.name);
    for (const std::string& name : names) {
      if (taken.insert(name).second) continue;
      throw input_error(
          "{}: the name \"{}\" is already that of a probe or a column; choose another",
          probe.origin, name);
    }
  }
}

}  // namespace

std::vector<int> faces_of(const Problem& problem, const ProbeSpec& probe) {
  const bool is_shear = probe.field == ProbeField::wall_shear_stress;
  std::vector<int> faces =
      faces_in(problem.mesh, problem.domain.regions.fluid, probe.faces, is_shear);
  const auto is_left_out = [&](int face) { return is_shear && !is_wall(problem, face); };
  faces.erase(std::remove_if(faces.begin(), faces.end(), is_left_out), faces.end());
  return faces;
}

Functionals flows_and_pressures(const Problem& problem, const std::vector<Opening>& openings) {
  Functionals result = no_functionals(problem.domain);
  for (const Opening& opening : openings) {
    for (const ProbeField field : {ProbeField::flow_rate, ProbeField::mean_pressure})
      place_on_faces(problem, field, opening.faces, result);
  }
  return result;
}

ProbePlan::ProbePlan(const Problem& problem) : functionals(no_functionals(problem.domain)) {
  const Domain& domain = problem.domain;
  require_distinct_names(problem.spec.probes, domain.dim());
  const BothSides<Locator> locators{Locator(domain.regions.fluid), Locator(domain.regions.solid)};
  for (const ProbeSpec& probe : problem.spec.probes) {
    const std::vector<std::string> names = columns_of(probe, domain.dim());
    const std::vector<Point> points = points_of(probe, domain.dim());
    if (probe.is_line()) {
      lines.push_back({probe.name, names, points, no_functionals(domain)});
    } else {
      columns.insert(columns.end(), names.begin(), names.end());
      probe_of_column.resize(columns.size(), probe.name);
    }
    Functionals& target = probe.is_line() ? lines.back().functionals : functionals;
    for (const Point& point : points) place_point(domain, locators, probe, point, target);
    if (probe.is_on_faces())
      place_on_faces(problem, probe.field, required_faces(problem, probe), target);
  }
}

}  // namespace thetafsi
