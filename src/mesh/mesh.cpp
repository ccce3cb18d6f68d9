#include "mesh/mesh.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "case/errors.hpp"

namespace thetafsi {
namespace {

using GroupName = std::variant<std::string, int>;

bool matches(const Mesh::Group& group, int dim, const GroupName& name) {
  if (group.dim != dim) return false;
  if (const auto* tag = std::get_if<int>(&name)) return group.tag == *tag;
  return !group.name.empty() && group.name == std::get<std::string>(name);
}

Error missing_group(const Mesh& mesh, int dim, const GroupName& name, const std::string& origin) {
  std::vector<std::string> existing;
  for (const Mesh::Group& group : mesh.groups) {
    if (group.dim == dim) existing.push_back(describe(group));
  }
  const auto* tag = std::get_if<int>(&name);
  return input_error(
      "{}: the mesh has no {} {}; {}", origin, dim == mesh.dim ? "region" : "boundary",
      tag != nullptr ? std::to_string(*tag) : '"' + std::get<std::string>(name) + '"',
      existing.empty() ? "it has none at all, so add physical groups to it"
                       : fmt::format("it has {}", fmt::join(existing, ", ")));
}

}  // namespace

std::string describe(const Point& point, int dim) {
  return fmt::format("({:g})", fmt::join(point.begin(), point.begin() + dim, ", "));
}

std::string describe(const Mesh::Group& group) {
  if (group.name.empty()) return std::to_string(group.tag);
  return fmt::format("\"{}\" ({})", group.name, group.tag);
}

bool has_group(const Mesh& mesh, int dim, const std::string& name) {
  return std::any_of(mesh.groups.begin(), mesh.groups.end(),
                     [&](const Mesh::Group& group) { return matches(group, dim, name); });
}

std::vector<int> elements_in(const Mesh& mesh, int dim, const Groups& groups) {
  std::vector<int> elements;
  for (const GroupName& name : groups.names) {
    bool found = false;
    for (const Mesh::Group& group : mesh.groups) {
      if (!matches(group, dim, name)) continue;
      found = true;
      elements.insert(elements.end(), group.elements.begin(), group.elements.end());
    }
    if (!found) throw missing_group(mesh, dim, name, groups.origin);
  }
  std::sort(elements.begin(), elements.end());
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return elements;
}

}  // namespace thetafsi
