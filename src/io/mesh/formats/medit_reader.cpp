#include "io/mesh/formats/medit_reader.hpp"

#include "io/files.hpp"
#include "io/mesh/elements/lost_cells.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"

namespace thetafsi {
namespace {

class MeditReader {
 public:
  MeditReader(const MeshSpec& spec, std::string_view text) : cursor_(text), mesh_(spec) {}

  ElementMesh read() && {
    if (in_lower_case(word()) != "meshversionformatted") {
      throw mesh_error(mesh_.spec,
                       "it is not Medit's kind of .mesh file, which begins with "
                       "MeshVersionFormatted; export the mesh as .msh or .vtu");
    }
    word();
    std::string_view next = word();
    while (!next.empty() && in_lower_case(next) != "end") {
      section_ = next;
      const bool is_known = read_section(in_lower_case(next));
      for (next = word(); real_in(next); next = word()) {
        if (!is_known) continue;
        throw mesh_error(
            mesh_.spec,
            fmt::format("its section {} has more numbers than it announces, as when Gmsh saves "
                        "quadrilaterals or hexahedra of order 2; save the mesh as .msh",
                        section_));
      }
    }
    if (next.empty()) mesh_.note("it has no End, so it may be cut short");
    require_no_lost_prisms(mesh_);
    require_no_lost_pyramids(mesh_);
    mesh_.add_groups(std::move(groups_));
    return std::move(mesh_);
  }

 private:
  std::string_view word() {
    std::string_view next = cursor_.word();
    for (; begins_with(next, "#"); next = cursor_.word()) cursor_.line();
    return next;
  }

  template <class T>
  T present(const std::optional<T>& number) const {
    if (number) return *number;
    throw damaged_mesh(
        mesh_.spec,
        cursor_.at_end()
            ? fmt::format("it ends within {}, so it is cut short", section_)
            : fmt::format("its section {} has fewer numbers than it announces", section_));
  }

  int whole() { return present(number_in<int>(word())); }

  /// Returns false for a section that we do not need.
  bool read_section(const std::string& name) {
    // The dimension and the nodes.
    const std::map<std::string, std::pair<int, int>> kinds{
        {"edges", {1, 2}},       {"edgesp2", {1, 3}},        {"triangles", {2, 3}},
        {"trianglesp2", {2, 6}}, {"quadrilaterals", {2, 4}}, {"quadrilateralsq2", {2, 9}},
        {"tetrahedra", {3, 4}},  {"tetrahedrap2", {3, 10}},  {"pyramids", {3, 5}},
        {"prisms", {3, 6}},      {"pentahedra", {3, 6}},     {"hexahedra", {3, 8}}};
    if (name == "dimension") {
      coordinates_ = whole();
      if (coordinates_ != 2 && coordinates_ != 3)
        throw damaged_mesh(mesh_.spec, "its Dimension is not 2 or 3");
    } else if (name == "vertices") {
      read_vertices();
    } else if (const auto kind = kinds.find(name); kind != kinds.end()) {
      read_cells(*element_type(NodeOrder::vtk, kind->second.first, kind->second.second));
    } else if (std::any_of(kinds.begin(), kinds.end(),
                           [&](const auto& known) { return begins_with(name, known.first); })) {
      throw mesh_error(
          mesh_.spec,
          fmt::format("its section {} is not read here; save the mesh as .msh, with order 1 or 2",
                      section_));
    } else {
      return false;
    }
    return true;
  }

  void read_vertices() {
    for (int left = whole(); left > 0; --left) {
      Point place{};
      for (int i = 0; i < coordinates_; ++i) place[i] = present(real_in(word()));
      present(real_in(word()));
      mesh_.add_point(place);
    }
  }

  void read_cells(const ElementType& type) {
    std::vector<int> points(type.nodes());
    for (int left = whole(); left > 0; --left) {
      for (int& point : points) point = std::max(whole(), 0) - 1;
      groups_[whole()].push_back(mesh_.add(type, points));
    }
  }

  TextCursor cursor_;
  ElementMesh mesh_;
  std::string_view section_;
  int coordinates_ = 3;
  std::map<int, std::vector<int>> groups_;
};

}  // namespace

ElementMesh read_medit(const MeshSpec& spec) {
  const std::string text = as_utf8(read_bytes(spec.file), spec.file);
  return MeditReader(spec, text).read();
}

}  // namespace thetafsi
