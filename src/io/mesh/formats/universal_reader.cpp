#include "io/mesh/formats/universal_reader.hpp"

#include <unordered_map>

#include "io/files.hpp"
#include "io/mesh/elements/lost_cells.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"

namespace thetafsi {
namespace {

class UniversalReader {
 public:
  UniversalReader(const MeshSpec& spec, std::string_view text) : cursor_(text), mesh_(spec) {}

  ElementMesh read() && {
    while (!cursor_.at_end()) {
      if (cursor_.line() != "-1") continue;
      dataset_ = number_in<int>(cursor_.word()).value_or(0);
      cursor_.line();
      if (dataset_ == 0 && cursor_.at_end()) break;
      while (TextCursor(cursor_).line() != "-1") read_record();
      cursor_.line();
    }
    if (mesh_.points.empty()) {
      throw mesh_error(mesh_.spec,
                       "it is no universal file with nodes (dataset 2411); export the mesh again");
    }
    if (mesh_.groups.empty()) mesh_.add_groups(std::move(by_property_));
    mesh_.group_the_rest();
    require_no_lost_pyramids(mesh_);
    return std::move(mesh_);
  }

 private:
  template <class T>
  T present(const std::optional<T>& number) const {
    if (number && !cursor_.at_end()) return *number;
    throw broken();
  }

  [[nodiscard]] Error broken() const {
    return damaged_mesh(mesh_.spec,
                        cursor_.at_end()
                            ? fmt::format("it ends within dataset {}, so it is cut short", dataset_)
                            : fmt::format("a record of dataset {} lacks a number", dataset_));
  }

  int whole() { return present(number_in<int>(cursor_.word())); }

  void skip_numbers(int count) {
    for (int k = 0; k < count; ++k) whole();
  }

  /// Up to the end of its last line.
  void read_record() {
    if (cursor_.at_end()) throw broken();
    const auto is_any = [this](std::initializer_list<int> all) {
      return std::count(all.begin(), all.end(), dataset_) > 0;
    };
    if (!TextCursor(cursor_).line().empty()) {
      if (is_any({2411, 781})) read_node();
      if (dataset_ == 2412) read_element();
      if (is_any({2435, 2452, 2467, 2477})) return read_group(4);
      if (is_any({2417, 2429, 2430, 2432})) return read_group(2);
    }
    cursor_.line();
  }

  void read_node() {
    const int label = whole();
    skip_numbers(3);
    Point place{};
    for (double& coordinate : place) coordinate = present(real_in(cursor_.word()));
    point_of_[label] = mesh_.add_point(place);
  }

  /// Descriptors come in ranges: rods and beams, then plates and shells, then solids.
  static int dim_of(int descriptor) {
    if (descriptor >= 11 && descriptor <= 32) return 1;
    if (descriptor >= 41 && descriptor <= 96) return 2;
    return (descriptor >= 101 && descriptor <= 119) || descriptor == 312 ? 3 : 0;
  }

  void read_element() {
    const int label = whole();
    const int descriptor = whole();
    const int property = whole();
    skip_numbers(2);
    const int count = whole();
    const int dim = dim_of(descriptor);
    constexpr int lumped_mass = 161;
    if (dim == 0 && descriptor != lumped_mass) {
      throw mesh_error(mesh_.spec,
                       fmt::format("its element {} has the descriptor {}, which is no beam, shell "
                                   "or solid; save the mesh as .msh or .med",
                                   label, descriptor));
    }
    if (dim == 1) skip_numbers(3);
    std::vector<int> points;
    for (int n = 0; n < count; ++n) {
      const auto point = point_of_.find(whole());
      points.push_back(point == point_of_.end() ? -1 : point->second);
    }
    const ElementType* type = element_type(NodeOrder::universal, dim, count);
    // The format has no nodes in the middle of faces.
    if (type != nullptr && type->between.back().size() > 2) {
      throw mesh_error(
          mesh_.spec,
          fmt::format("its element {} has {} nodes, which is not read in this format; save the "
                      "mesh as .msh, or in Gmsh, set Mesh.SecondOrderIncomplete = 1",
                      label, count));
    }
    if (type == nullptr) {
      mesh_.add_unsupported(dim, fmt::format("descriptor {}", descriptor),
                            count > 0 ? points[0] : -1);
      element_of_[label] = -1;
      return;
    }
    element_of_[label] = dim == 1 ? mesh_.add_line(points) : mesh_.add(*type, points);
    by_property_[property].push_back(element_of_[label]);
  }

  /// Each member is a kind, a label, and perhaps two more numbers.
  void read_group(int numbers_per_member) {
    constexpr int element_kind = 8;
    ElementMesh::Group group{whole(), "", {}};
    skip_numbers(6);
    const int count = whole();
    cursor_.line();
    group.name = cursor_.line();
    for (int k = 0; k < count; ++k) {
      const int kind = whole();
      const auto element = element_of_.find(whole());
      skip_numbers(numbers_per_member - 2);
      if (kind != element_kind) continue;
      // Gmsh lists the elements of a physical point, but does not write them.
      if (element != element_of_.end() && element->second >= 0)
        group.elements.push_back(element->second);
      if (element == element_of_.end() && !group.elements.empty()) {
        throw mesh_error(mesh_.spec,
                         fmt::format("its group \"{}\" has an element that the file lacks, as when "
                                     "Gmsh leaves out pyramids; save the mesh as .msh",
                                     group.name));
      }
    }
    if (count > 0) cursor_.line();
    if (!group.elements.empty()) {
      mesh_.groups.push_back(std::move(group));
    } else if (count > 0) {
      mesh_.note(
          fmt::format("the group \"{}\" has no faces or cells, and is passed over", group.name));
    }
  }

  TextCursor cursor_;
  ElementMesh mesh_;
  int dataset_ = 0;
  std::unordered_map<int, int> point_of_;
  std::unordered_map<int, int> element_of_;
  /// By the number of their table of physical properties, where Gmsh puts the elementary tag.
  std::map<int, std::vector<int>> by_property_;
};

}  // namespace

ElementMesh read_universal(const MeshSpec& spec) {
  const std::string text = as_utf8(read_bytes(spec.file), spec.file);
  return UniversalReader(spec, text).read();
}

}  // namespace thetafsi
