#include "post/probe_plan.hpp"

#include <map>
#include <set>

#include "case/errors.hpp"
#include "mesh/locator.hpp"

namespace thetafsi {
namespace {

using Row = std::map<int, double>;

Functionals no_functionals(const Domain& domain) {
  Functionals result;
  result.rows[Functionals::fluid_velocity].columns = domain.regions.fluid.vector_size();
  result.rows[Functionals::pressure].columns = domain.regions.fluid.vertex_count();
  result.rows[Functionals::solid_velocity].columns = domain.regions.solid.vector_size();
  result.rows[Functionals::displacement].columns = domain.regions.solid.vector_size();
  return result;
}

void append(Functionals& functionals, Functionals::Field field, const Row& row) {
  CompressedRows& rows = functionals.rows[field];
  for (const auto& [index, value] : row) {
    rows.indices.push_back(index);
    rows.values.push_back(value);
  }
  rows.starts.push_back(length(rows.indices));
  functionals.order.push_back(field);
}

void append_point(const Region& region, const Location& location, Functionals::Field field,
                  Functionals& functionals) {
  const int* nodes = region.nodes_of(location.cell);
  if (field == Functionals::pressure) {
    Row row;
    for (int a = 0; a <= region.dim; ++a) row[region.vertex(nodes[a])] = location.coordinates[a];
    append(functionals, field, row);
    return;
  }
  const auto shapes = shape_values(region.dim, location.coordinates);
  for (int i = 0; i < region.dim; ++i) {
    Row row;
    for (int n = 0; n < simplex::nodes(region.dim); ++n) row[region.dim * nodes[n] + i] = shapes[n];
    append(functionals, field, row);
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
  const Side side = probe.faces.side.value_or(Side::fluid);
  throw input_error(
      "{}: the point {} of probe \"{}\" is outside the {}; the {}'s nearest node is {}",
      probe.origin, describe(point, domain.dim()), probe.name,
      probe.faces.side ? name_of(side) : "fluid and the solid", name_of(side),
      describe(locators[side].nearest_node(point), domain.dim()));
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

/// Here "interface" is a name too, unless the mesh has its own.
std::set<int> fluid_faces_of(const Problem& problem, const Groups& groups) {
  const Region& fluid = problem.domain.regions.fluid;
  std::set<int> faces;
  for (const auto& name : groups.names) {
    const auto* text = std::get_if<std::string>(&name);
    if (text != nullptr && *text == "interface" && !has_group(problem.mesh, fluid.dim - 1, *text)) {
      for (int k = 0; k < length(fluid.faces); ++k) {
        if (fluid.faces[k].on_interface) faces.insert(k);
      }
    } else {
      for (const int k : faces_in(problem.mesh, fluid, {{name}, groups.origin})) faces.insert(k);
    }
  }
  if (faces.empty()) throw input_error("{}: this holds no boundary of the fluid", groups.origin);
  return faces;
}

Row flow_rate(const Region& fluid, const std::set<int>& faces) {
  Row row;
  for (const QuadraturePoint& point : quadrature(fluid.dim - 1, 2)) {
    const auto shapes = shape_values(fluid.dim - 1, point.coordinates);
    for (const int k : faces) {
      const Point area = fluid.area_vector(fluid.faces[k]);
      for (int n = 0; n < fluid.face_node_count(); ++n) {
        for (int i = 0; i < fluid.dim; ++i) {
          row[fluid.dim * fluid.faces[k].nodes[n] + i] += point.weight * shapes[n] * area[i];
        }
      }
    }
  }
  return row;
}

std::vector<std::string> columns_of(const ProbeSpec& probe, int dim) {
  if (probe.field == ProbeField::pressure || probe.field == ProbeField::flow_rate) {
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
    if (probe.field == ProbeField::flow_rate) {
      append(target, Functionals::fluid_velocity,
             flow_rate(domain.regions.fluid, fluid_faces_of(problem, probe.faces.on)));
    }
  }
}

}  // namespace thetafsi
