#include "io/mesh/gmsh/plain_msh.hpp"

#include <algorithm>
#include <charconv>
#include <set>
#include <unordered_set>
#include <utility>

namespace thetafsi {
namespace {

struct NotPlain {};

void require_plain(bool condition) {
  if (!condition) throw NotPlain();
}

class MshWords {
 public:
  explicit MshWords(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view next() {
    std::size_t first = 0;
    while (first < rest_.size() && is_blank(rest_[first])) ++first;
    std::size_t end = first;
    while (end < rest_.size() && !is_blank(rest_[end])) ++end;
    const std::string_view word = rest_.substr(first, end - first);
    rest_.remove_prefix(end);
    return word;
  }

  void expect(std::string_view word) { require_plain(next() == word); }

  /// Passes the next word only if it is this one.
  bool accept(std::string_view word) {
    MshWords ahead = *this;
    if (ahead.next() != word) return false;
    *this = ahead;
    return true;
  }

  template <class T>
  T number() {
    const std::string_view word = next();
    T value{};
    const auto [end, status] = std::from_chars(word.data(), word.data() + word.size(), value);
    require_plain(status == std::errc() && end == word.data() + word.size());
    return value;
  }

  /// A count, a dimension or a tag.
  int natural() {
    const int value = number<int>();
    require_plain(value >= 0);
    return value;
  }

  void skip_numbers(int count) {
    for (int k = 0; k < count; ++k) number<double>();
  }

  std::string quoted() {
    const std::size_t end = rest_.find_first_of("\"\r\n", 2);
    require_plain(rest_.substr(0, 2) == " \"" && end < rest_.size() && rest_[end] == '"');
    std::string text(rest_.substr(2, end - 2));
    rest_.remove_prefix(end + 1);
    return text;
  }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

  std::string_view rest_;
};

class PlainMshReader {
 public:
  explicit PlainMshReader(std::string_view text) : words_(text) {}

  MshModel read() && {
    words_.expect("$MeshFormat");
    const std::string_view version = words_.next();
    require_plain(version == "2.2" || version == "4.1");
    for (const char* word : {"0", "8", "$EndMeshFormat"}) words_.expect(word);
    if (words_.accept("$PhysicalNames")) read_names();
    if (version == "4.1") read_entities();
    words_.expect("$Nodes");
    version == "4.1" ? read_node_blocks() : read_node_list();
    for (const char* word : {"$EndNodes", "$Elements"}) words_.expect(word);
    version == "4.1" ? read_element_blocks() : read_element_list();
    for (const char* word : {"$EndElements", ""}) words_.expect(word);
    return std::move(model_);
  }

 private:
  /// Gmsh cuts long names, and gives a name to one group of a dimension only.
  void read_names() {
    constexpr std::size_t most_letters = 128;
    std::set<std::pair<int, std::string>> taken;
    for (int left = words_.natural(); left > 0; --left) {
      const MshModel::Key key{words_.natural(), words_.natural()};
      const std::string name = words_.quoted();
      require_plain(key.first <= 3 && key.second > 0 && name.size() <= most_letters &&
                    taken.emplace(key.first, name).second &&
                    model_.group_names.emplace(key, name).second);
    }
    words_.expect("$EndPhysicalNames");
  }

  void read_entities() {
    words_.expect("$Entities");
    const std::array counts{words_.natural(), words_.natural(), words_.natural(), words_.natural()};
    for (int dim = 0; dim <= 3; ++dim) {
      for (int k = 0; k < counts[dim]; ++k) {
        const auto [place, is_new] = model_.entities.try_emplace({dim, words_.natural()});
        require_plain(is_new);
        words_.skip_numbers(dim == 0 ? 3 : 6);
        for (int left = words_.natural(); left > 0; --left) {
          place->second.groups.push_back(words_.natural());
          model_.has_groups = true;
        }
        if (dim > 0) words_.skip_numbers(words_.natural());
      }
    }
    words_.expect("$EndEntities");
  }

  void read_node_tag() {
    model_.node_tags.push_back(words_.number<std::size_t>());
    require_plain(model_.node_tags.back() > 0 &&
                  known_nodes_.insert(model_.node_tags.back()).second);
  }

  void read_coordinates() {
    for (int i = 0; i < 3; ++i) model_.coordinates.push_back(words_.number<double>());
  }

  void read_node_list() {
    for (int left = words_.natural(); left > 0; --left) {
      read_node_tag();
      read_coordinates();
    }
  }

  /// Calls `read_block(entity, kind, count)` after each block's heading.
  template <class Read>
  void read_blocks(const Read& read_block) {
    int blocks = words_.natural();
    long left = words_.natural();
    words_.skip_numbers(2);
    for (; blocks > 0; --blocks) {
      const MshModel::Key entity{words_.natural(), words_.natural()};
      const int kind = words_.natural();
      const int count = words_.natural();
      require_plain(model_.entities.count(entity) > 0);
      read_block(entity, kind, count);
      left -= count;
    }
    require_plain(left == 0);
  }

  void read_node_blocks() {
    read_blocks([this](MshModel::Key /*entity*/, int is_parametric, int count) {
      require_plain(is_parametric == 0);
      for (int k = 0; k < count; ++k) read_node_tag();
      for (int k = 0; k < count; ++k) read_coordinates();
    });
  }

  struct Simplex {
    int dim;
    int nodes;
  };

  static Simplex simplex_of(int type) {
    if (type == msh_point_type) return {0, 1};
    const ElementType* known = msh_element_type(type);
    require_plain(known != nullptr && known->shape->is_simplex());
    return {known->shape->dim, known->nodes()};
  }

  /// Gmsh would keep the two orders of one entity in one list.
  void read_element_nodes(int type, MshModel::Entity& entity) {
    std::vector<std::size_t>& nodes = entity.elements[type];
    require_plain(entity.elements.size() == 1);
    for (int left = simplex_of(type).nodes; left > 0; --left) {
      nodes.push_back(words_.number<std::size_t>());
      require_plain(known_nodes_.count(nodes.back()) > 0);
    }
  }

  void read_element_blocks() {
    read_blocks([this](MshModel::Key entity, int type, int count) {
      require_plain(simplex_of(type).dim == entity.first);
      for (int k = 0; k < count; ++k) {
        words_.number<std::size_t>();
        read_element_nodes(type, model_.entities[entity]);
      }
    });
  }

  /// Each element names its group and its entity. If there are groups, they serve as the entities.
  void read_element_list() {
    const int count = words_.natural();
    const MshWords start = words_;
    if (read_listed_elements(count, /*by_group=*/true)) {
      model_.take_entities_as_groups();
      return;
    }
    words_ = start;
    model_.entities.clear();
    read_listed_elements(count, /*by_group=*/false);
  }

  /// Returns whether any element has a group.
  bool read_listed_elements(int count, bool by_group) {
    bool has_group = false;
    for (int k = 0, last = 0; k < count; ++k) {
      // Gmsh would sort them by their numbers.
      const int number = words_.natural();
      require_plain(std::exchange(last, number) < number);
      const int type = words_.natural();
      words_.expect("2");
      const int group = words_.natural();
      const int entity = words_.natural();
      read_element_nodes(type, model_.entities[{simplex_of(type).dim, by_group ? group : entity}]);
      has_group = has_group || group > 0;
    }
    return has_group;
  }

  MshWords words_;
  MshModel model_;
  std::unordered_set<std::size_t> known_nodes_;
};

}  // namespace

std::optional<MshModel> read_plain_msh(std::string_view text) {
  try {
    return PlainMshReader(text).read();
  } catch (const NotPlain&) {
    return std::nullopt;
  }
}

}  // namespace thetafsi
