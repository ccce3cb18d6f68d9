#include "io/mesh/formats/abaqus_reader.hpp"

#include <fmt/ranges.h>

#include <set>
#include <unordered_map>

#include "io/files.hpp"
#include "io/mesh/elements/lost_cells.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/formats/abaqus_cards.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

class AbaqusReader {
 public:
  explicit AbaqusReader(const MeshSpec& spec) : deck_(spec), mesh_(spec) {}

  ElementMesh read() && {
    const auto is_instance = [](const AbaqusCard& card) { return card.keyword == "instance"; };
    has_several_instances_ =
        std::count_if(deck_.cards().begin(), deck_.cards().end(), is_instance) > 1;
    std::map<std::string, std::vector<const AbaqusCard*>> parts;
    std::vector<const AbaqusCard*>* part = nullptr;
    for (const AbaqusCard& card : deck_.cards()) {
      if (card.keyword == "part" || card.keyword == "end part") {
        part = card.keyword == "part" ? &parts[in_lower_case(card.value("name"))] : nullptr;
      } else if (part != nullptr) {
        part->push_back(&card);
      } else if (card.keyword == "instance") {
        take_part(card.value("name"), &card, parts[in_lower_case(card.value("part"))]);
      } else if (card.keyword == "end instance") {
        take_part("", nullptr, {});
      } else {
        take(card);
      }
    }
    // Without an assembly, the parts stand where they are.
    if (mesh_.elements.empty()) {
      for (const auto& [name, cards] : parts) take_part(name, nullptr, cards);
    }
    add_named_groups();
    require_no_lost_pyramids(mesh_);
    return std::move(mesh_);
  }

 private:
  /// Numbers and names count within an instance of a part.
  struct Scope {
    std::unordered_map<int, int> points;
    /// -1 for an element that we do not use.
    std::unordered_map<int, int> elements;
    std::map<std::string, std::vector<int>> sets;
  };

  [[nodiscard]] Error bad_line(std::string_view line) const {
    return damaged_mesh(mesh_.spec,
                        fmt::format("its line \"{:.60}\" is cut short, or lacks a number", line));
  }

  [[nodiscard]] std::vector<double> reals_of(std::string_view line) const {
    std::vector<double> numbers;
    for (const std::string_view field : abaqus_fields(line)) {
      const std::optional<double> number = field.empty() ? 0 : real_in(field);
      if (!number) throw bad_line(line);
      numbers.push_back(*number);
    }
    return numbers;
  }

  [[nodiscard]] std::vector<int> labels_of(std::string_view line) const {
    std::vector<int> labels;
    for (const std::string_view field : abaqus_fields(line)) {
      const std::optional<int> label = number_in<int>(field);
      if (!label) throw bad_line(line);
      labels.push_back(*label);
    }
    return labels;
  }

  void take_part(const std::string& name, const AbaqusCard* instance,
                 const std::vector<const AbaqusCard*>& cards) {
    instance_ = name;
    scope_ = in_lower_case(name);
    placement_ = {};
    for (int k = 0; instance != nullptr && k < std::min(2, length(instance->lines)); ++k) {
      placement_.lines[k] = reals_of(instance->lines[k]);
      placement_.lines[k].resize(7);
    }
    for (const AbaqusCard* card : cards) take(*card);
  }

  void take(const AbaqusCard& card) {
    const std::set<std::string> generators{"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"};
    if (generators.count(card.keyword) > 0 || (card.keyword == "system" && !card.lines.empty()) ||
        (card.keyword == "node" && card.has("system") &&
         in_lower_case(card.value("system")) != "r")) {
      throw mesh_error(mesh_.spec,
                       fmt::format("its *{} computes nodes or elements, which is not done here; "
                                   "export it with all of them listed in x, y and z",
                                   card.keyword));
    }
    if (card.keyword == "node") take_nodes(card);
    if (card.keyword == "element") take_elements(card);
    // meshio writes Gmsh's bounding entities as a set, whose numbers are those of no elements.
    if (card.keyword == "elset" && card.value("elset") != "gmsh:bounding_entities") take_set(card);
    if (card.keyword == "surface") take_surface(card);
    if (card.keyword == "nset" && !card.has("internal")) node_sets_.insert(card.value("nset"));
  }

  void take_nodes(const AbaqusCard& card) {
    for (const std::string_view line : card.lines) {
      std::vector<double> numbers = reals_of(line);
      if (numbers.size() < 2) throw bad_line(line);
      numbers.resize(4);
      const int label = labels_of(line.substr(0, line.find(',') + 1)).front();
      scopes_[scope_].points[label] =
          mesh_.add_point(placement_.of({{numbers[1], numbers[2], numbers[3]}}));
    }
  }

  void take_elements(const AbaqusCard& card) {
    const std::string type = in_lower_case(card.value("type"));
    const auto kind = abaqus_kind(type);
    const auto is = [&type](const char* start) { return begins_with(type, start); };
    if (!kind && !is("mass") && !is("rotaryi") && !is("spring") && !is("dashpot") && !is("conn")) {
      throw mesh_error(mesh_.spec, fmt::format("its element type \"{}\" is not known here; export "
                                               "it with continuum elements, such as C3D4",
                                               card.value("type")));
    }
    const auto [dim, count] = kind.value_or(std::pair(0, 0));
    std::vector<int> elements;
    std::vector<int> record;
    for (const std::string_view line : card.lines) {
      for (const int label : labels_of(line)) record.push_back(label);
      if (length(record) <= count) continue;
      // A beam may have a further node that orients it.
      if (dim > 1 && length(record) > count + 1) {
        throw mesh_error(mesh_.spec,
                         fmt::format("its element {} has more nodes than a {} has; in Gmsh, set "
                                     "Mesh.SecondOrderIncomplete = 1, or save the mesh as .msh",
                                     record.front(), card.value("type")));
      }
      elements.push_back(add_element(card.value("type"), dim, count, record));
      scopes_[scope_].elements[record.front()] = elements.back();
      record.clear();
    }
    if (!record.empty()) throw bad_line(card.lines.back());
    if (card.has("elset")) add_to_set(card, elements);
  }

  int add_element(const std::string& name, int dim, int count, const std::vector<int>& record) {
    if (count == 0) return -1;
    const Scope& scope = scopes_[scope_];
    std::vector<int> points(count);
    for (int n = 0; n < count; ++n) {
      const auto point = scope.points.find(record[n + 1]);
      points[n] = point == scope.points.end() ? -1 : point->second;
    }
    const ElementType* type = element_type(NodeOrder::abaqus, dim, count);
    if (type != nullptr) return dim == 1 ? mesh_.add_line(points) : mesh_.add(*type, points);
    mesh_.add_unsupported(dim, name, points.front());
    return -1;
  }

  /// The elements that a number or a set's name stands for, perhaps after "INSTANCE.".
  std::vector<int> members(const std::string& scope_name, std::string_view field) {
    const Scope& scope = scopes_[scope_name];
    const std::string word = in_lower_case(field);
    if (const auto set = scope.sets.find(word); set != scope.sets.end()) return set->second;
    const auto element = scope.elements.find(number_in<int>(word).value_or(-1));
    if (element != scope.elements.end()) return {element->second};
    if (const std::size_t period = word.find('.'); period != std::string::npos) {
      return members(word.substr(0, period), field.substr(period + 1));
    }
    throw mesh_error(
        mesh_.spec,
        fmt::format("a set or surface has \"{}\", but no such element or set comes before it. Gmsh "
                    "leaves pyramids out of this format; save the mesh as .msh, or export it again",
                    field));
  }

  void take_set(const AbaqusCard& card) {
    const std::string scope = card.has("instance") ? in_lower_case(card.value("instance")) : scope_;
    std::vector<int> elements;
    const auto add = [&](std::string_view field) {
      for (const int element : members(scope, field)) elements.push_back(element);
    };
    for (const std::string_view line : card.lines) {
      if (!card.has("generate")) {
        for (const std::string_view field : abaqus_fields(line)) {
          if (!field.empty()) add(field);
        }
        continue;
      }
      std::vector<int> range = labels_of(line);
      range.push_back(1);
      if (range.size() < 3 || range[2] < 1) throw bad_line(line);
      for (long label = range[0]; label <= range[1]; label += range[2]) add(std::to_string(label));
    }
    add_to_set(card, elements);
  }

  void add_to_set(const AbaqusCard& card, const std::vector<int>& elements) {
    std::vector<int>& set = scopes_[scope_].sets[in_lower_case(card.value("elset"))];
    set.insert(set.end(), elements.begin(), elements.end());
    if (!card.has("internal")) add_to_group(card.value("elset"), elements);
  }

  /// Parts often have sets of one name, so each is also known as "INSTANCE.SET".
  void add_to_group(const std::string& name, const std::vector<int>& elements) {
    extend_group(name, /*is_listed=*/true, elements);
    if (!instance_.empty()) extend_group(instance_ + "." + name, has_several_instances_, elements);
  }

  void extend_group(const std::string& name, bool is_listed, const std::vector<int>& elements) {
    ElementMesh::Group& group =
        groups_
            .try_emplace(in_lower_case(name), ElementMesh::Group{Mesh::no_tag, name, {}, is_listed})
            .first->second;
    std::copy_if(elements.begin(), elements.end(), std::back_inserter(group.elements),
                 [](int element) { return element >= 0; });
  }

  /// "S2" is a cell's second face, and "SPOS", "SNEG" or nothing a shell itself.
  int face_of(int element, const std::string& side, const std::string& surface) {
    const ElementShape& shape = mesh_.elements[element].shape();
    const int number = side.empty() ? 0 : number_in<int>(side.substr(1)).value_or(0);
    if (number == 0 && shape.dim < mesh_.dim) return element;
    if (number < 1 || number > length(shape.faces)) {
      throw mesh_error(mesh_.spec, fmt::format("its surface \"{}\" does not say which face of a {} "
                                               "it means; give each line a face, as in \"set, S1\"",
                                               surface, shape.singular));
    }
    std::vector<int> points = shape.faces[number - 1];
    for (int& point : points) point = mesh_.corners(mesh_.elements[element])[point];
    return mesh_.add(*element_type(NodeOrder::abaqus, shape.dim - 1, length(points)), points);
  }

  void take_surface(const AbaqusCard& card) {
    const std::string name = card.value("name");
    if (card.has("combine") ||
        (card.has("type") && in_lower_case(card.value("type")) != "element")) {
      mesh_.note(
          fmt::format("the surface \"{}\" is no list of element faces, and is passed over", name));
      return;
    }
    std::vector<int> faces;
    for (const std::string_view line : card.lines) {
      const std::vector<std::string_view> fields = abaqus_fields(line);
      const std::string side(fields.size() > 1 ? fields[1] : "");
      for (const int element : members(scope_, fields[0])) {
        if (element >= 0) faces.push_back(face_of(element, side, name));
      }
    }
    add_to_group(name, faces);
  }

  void add_named_groups() {
    std::vector<std::string> only_nodes;
    for (const std::string& name : node_sets_) {
      if (groups_.count(in_lower_case(name)) == 0) only_nodes.push_back(name);
    }
    if (!only_nodes.empty()) {
      mesh_.note(
          fmt::format("sets of nodes are no boundaries, so \"{}\" cannot be used; export a "
                      "*Surface for each, or use `where`",
                      fmt::join(only_nodes, "\", \"")));
    }
    for (auto& entry : groups_) mesh_.groups.push_back(std::move(entry.second));
    mesh_.group_the_rest();
  }

  AbaqusDeck deck_;
  ElementMesh mesh_;
  std::map<std::string, Scope> scopes_;
  bool has_several_instances_ = false;
  std::string instance_;
  /// The instance in lower case.
  std::string scope_;
  AbaqusPlacement placement_;
  /// By their names in lower case, since Abaqus ignores the case.
  std::map<std::string, ElementMesh::Group> groups_;
  std::set<std::string> node_sets_;
};

}  // namespace

ElementMesh read_abaqus(const MeshSpec& spec) {
  return AbaqusReader(spec).read();
}

}  // namespace thetafsi
