#include "vessel/volume/msh_writer.hpp"

#include <fmt/ranges.h>

#include <unordered_map>

namespace thetafsi {
namespace {

constexpr int curved_triangle = 9;
constexpr int curved_tetrahedron = 11;

/// In Gmsh's order. A triangle has the first three.
constexpr std::array<std::array<int, 2>, 6> msh_edges{
    {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {2, 3}, {1, 3}}};

class MshWriter {
 public:
  MshWriter(const VolumeMesh& mesh, double scale)
      : mesh_(mesh), scale_(scale), nodes_(mesh.points) {}

  template <std::size_t corner_count>
  void add_entity(const std::vector<std::array<int, corner_count>>& elements,
                  const std::vector<std::string>& groups) {
    constexpr int dim = corner_count - 1;
    const int tag = ++entity_counts_[dim];
    auto out = std::back_inserter(elements_);
    fmt::format_to(out, "{} {} {} {}\n", dim, tag, dim == 3 ? curved_tetrahedron : curved_triangle,
                   elements.size());
    Box box;
    for (const auto& corners : elements) {
      fmt::format_to(out, "{}", ++element_count_);
      for (const int corner : corners) {
        fmt::format_to(out, " {}", corner + 1);
        box.add(scale_ * nodes_[corner]);
      }
      for (int e = 0; e < 3 * (dim - 1); ++e)
        fmt::format_to(out, " {}",
                       node_between(corners[msh_edges[e][0]], corners[msh_edges[e][1]]) + 1);
      elements_ += '\n';
    }
    std::vector<int> tags;
    tags.reserve(groups.size());
    for (const std::string& name : groups) tags.push_back(tag_of(dim, name));
    entities_[dim] += fmt::format("{} {:g} {:g} {} {} 0\n", tag, fmt::join(box.low, " "),
                                  fmt::join(box.high, " "), tags.size(), fmt::join(tags, " "));
  }

  [[nodiscard]] std::string text() const {
    std::string text =
        fmt::format("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", groups_.size());
    auto out = std::back_inserter(text);
    for (int k = 0; k < length(groups_); ++k)
      fmt::format_to(out, "{} {} \"{}\"\n", groups_[k].first, k + 1, groups_[k].second);
    fmt::format_to(out, "$EndPhysicalNames\n$Entities\n0 0 {} {}\n{}{}$EndEntities\n",
                   entity_counts_[2], entity_counts_[3], entities_[2], entities_[3]);
    fmt::format_to(out, "$Nodes\n1 {0} 1 {0}\n3 1 0 {0}\n", nodes_.size());
    for (int k = 1; k <= length(nodes_); ++k) fmt::format_to(out, "{}\n", k);
    // All digits, or the reader would find the straight edges slightly bent.
    for (const Point& node : nodes_) fmt::format_to(out, "{}\n", fmt::join(scale_ * node, " "));
    fmt::format_to(out, "$EndNodes\n$Elements\n{0} {1} 1 {1}\n{2}$EndElements\n",
                   entity_counts_[2] + entity_counts_[3], element_count_, elements_);
    return text;
  }

 private:
  int node_between(int a, int b) {
    const long key = static_cast<long>(std::min(a, b)) * length(mesh_.points) + std::max(a, b);
    const auto [entry, is_new] = middles_.emplace(key, length(nodes_));
    if (is_new) nodes_.push_back(mesh_.middle(a, b));
    return entry->second;
  }

  int tag_of(int dim, const std::string& name) {
    const auto found = std::find(groups_.begin(), groups_.end(), std::pair(dim, name));
    if (found != groups_.end()) return static_cast<int>(found - groups_.begin()) + 1;
    groups_.emplace_back(dim, name);
    return length(groups_);
  }

  const VolumeMesh& mesh_;
  double scale_;
  std::vector<Point> nodes_;
  std::unordered_map<long, int> middles_;
  std::vector<std::pair<int, std::string>> groups_;
  /// By dimension.
  std::array<int, 4> entity_counts_{};
  std::array<std::string, 4> entities_;
  std::string elements_;
  int element_count_ = 0;
};

}  // namespace

std::string msh_text_of(const VolumeMesh& mesh, const std::vector<std::string>& opening_names,
                        double scale) {
  MshWriter writer(mesh, scale);
  writer.add_entity(mesh.blood, {"blood"});
  for (int layer = 0; layer < length(mesh.wall); ++layer) {
    std::vector<std::string> groups{"wall"};
    if (mesh.wall.size() > 1) groups.push_back(fmt::format("wall_{}", layer + 1));
    writer.add_entity(mesh.wall[layer], groups);
  }
  for (int k = 0; k < length(mesh.openings); ++k)
    writer.add_entity(mesh.openings[k], {opening_names[k]});
  if (mesh.wall.empty()) {
    writer.add_entity(mesh.lumen_wall, {"wall"});
  } else {
    writer.add_entity(mesh.wall_ends, {"wall_ends"});
    writer.add_entity(mesh.tissue, {"tissue"});
  }
  return writer.text();
}

}  // namespace thetafsi
