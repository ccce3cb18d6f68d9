#pragma once

#include "io/mesh/elements/element_type.hpp"
#include "mesh/mesh.hpp"

namespace thetafsi {

/// What every reader makes of its file: elements of any shape and dimension, and groups of them.
struct ElementMesh {
  struct Element {
    const ElementType* type = nullptr;
    std::size_t first_node = 0;

    [[nodiscard]] const ElementShape& shape() const { return *type->shape; }
  };

  /// It may hold elements of several dimensions.
  struct Group {
    int tag = Mesh::no_tag;
    std::string name;
    std::vector<int> elements;
    bool is_listed = true;
  };

  explicit ElementMesh(MeshSpec source) : spec(std::move(source)) {}

  /// Scales a place of the file, and returns its index.
  int add_point(const Point& place);

  /// Returns the element's index. Points that do not exist are an input error.
  int add(const ElementType& type, const std::vector<int>& element_points);

  /// A line of 2 or 3 points. Writers disagree on where the middle one goes.
  int add_line(std::vector<int> line_points);

  /// Counts an element of a type that we cannot use. It is refused if it is a cell or a face.
  void add_unsupported(int element_dim, const std::string& type, int point);

  void add_groups(std::map<int, std::vector<int>> elements_by_tag);

  /// Gives the tag 0 to the elements that are in no group, unless a group has that tag.
  void group_the_rest();

  /// A remark for the user, which will begin with the file's name.
  void note(const std::string& text);

  /// Throws an input error unless there are cells, and they and the faces can be used.
  void require_usable() const;

  /// The points at an element's corners, then -1.
  [[nodiscard]] std::array<int, 8> corners(const Element& element) const;

  MeshSpec spec;
  /// The highest of the elements'.
  int dim = 0;
  std::vector<Point> points;
  std::vector<Element> elements;
  /// The elements' points, one element after the other.
  std::vector<int> nodes;
  std::vector<Group> groups;
  std::vector<std::string> notes;

 private:
  /// A count and a point, by dimension and type.
  std::map<std::pair<int, std::string>, std::pair<std::size_t, int>> unsupported_;
};

}  // namespace thetafsi
