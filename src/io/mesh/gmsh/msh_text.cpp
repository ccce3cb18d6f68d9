#include "io/mesh/gmsh/msh_text.hpp"

#include <cstring>
#include <unordered_set>

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"

namespace thetafsi {
namespace {

/// What follows a section's first line.
std::optional<std::string_view> msh_section(std::string_view text, const std::string& name) {
  for (std::size_t at = text.find(name, 1); at != std::string_view::npos;
       at = text.find(name, at + 1)) {
    TextCursor cursor(text.substr(at));
    if (text[at - 1] == '\n' && cursor.line() == name) return cursor.rest();
  }
  return std::nullopt;
}

/// Past blank lines and other sections, which the format says to ignore.
std::size_t start_of_mesh(const MeshSpec& spec, std::string_view text) {
  for (TextCursor cursor(text);;) {
    const std::string_view word = cursor.word();
    if (word == "$MeshFormat" || word == "$NOD") return word.data() - text.data();
    if (!begins_with(word, "$") || word == "$PhysicalNames") break;
    const std::string end = "$End" + std::string(word.substr(1));
    while (!cursor.at_end() && cursor.line() != end) continue;
  }
  throw mesh_error(spec,
                   "it is not Gmsh's kind of .msh file, which must begin with $MeshFormat; export "
                   "the mesh for Gmsh, or as .vtu");
}

/// The larger of a section's first `numbers` numbers. From version 4.1 on they may be binary.
double declared_count(const MshText& file, std::string_view section, int numbers) {
  double largest = 0;
  TextCursor cursor(section);
  for (std::size_t k = 0; k < static_cast<std::size_t>(numbers); ++k) {
    std::uint64_t count = 0;
    if (!file.is_binary || file.version < 4) {
      largest = std::max(largest, std::abs(number_in<double>(cursor.word()).value_or(0)));
    } else if (section.size() >= (k + 1) * sizeof count) {
      std::memcpy(&count, &section[k * sizeof count], sizeof count);
      largest = std::max(largest, static_cast<double>(count));
    }
  }
  return largest;
}

void check_counts(const MeshSpec& spec, const MshText& file) {
  for (const std::string name : {"$Nodes", "$ParametricNodes", "$Elements"}) {
    const auto section = msh_section(file.bytes, name);
    const double count = section ? declared_count(file, *section, file.version < 4 ? 1 : 2) : 0;
    if (count > static_cast<double>(file.bytes.size())) {
      throw damaged_mesh(
          spec, fmt::format("{} announces {:.0f} entries, but the whole file has {} bytes", name,
                            count, file.bytes.size()));
    }
    if (name == "$Elements") require_cell_count(spec, count);
  }
}

void read_group_names(const MeshSpec& spec, MshText& file) {
  TextCursor cursor(msh_section(file.bytes, "$PhysicalNames").value_or(""));
  for (int left = number_in<int>(cursor.word()).value_or(0); left > 0; --left) {
    const std::optional<int> first = number_in<int>(cursor.word());
    const std::string_view line = cursor.line();
    const std::optional<int> second =
        number_in<int>(TextCursor(line.substr(0, line.find('"'))).word());
    const bool has_dim = first && second && *first >= 0 && *first <= 3;
    // Gmsh would use the dimension as an index, unchecked.
    if (!has_dim && file.version >= 4 && !(cursor.at_end() && !second)) {
      throw damaged_mesh(spec, "a line of $PhysicalNames has no dimension from 0 to 3");
    }
    if (!first) return;
    const std::size_t opening = line.find('"');
    if (opening == std::string_view::npos) continue;
    const std::string name(line.substr(opening + 1, line.find('"', opening + 1) - opening - 1));
    if (has_dim) file.group_names.emplace(MshModel::Key{*first, *second}, name);
    // Up to version 2.0, a tag has one name in all dimensions.
    for (int dim = 0; !second && dim <= 3; ++dim)
      file.group_names.emplace(MshModel::Key{dim, *first}, name);
  }
}

void look_for_cut(const MeshSpec& spec, MshText& file) {
  const std::string_view text = file.bytes;
  if (holds(text, "$EndElements") || holds(text, "$ENDELM")) return;
  std::string last = "$MeshFormat";
  for (const char* name : {"$PhysicalNames", "$Entities", "$Nodes", "$Elements", "$NOD", "$ELM"}) {
    if (msh_section(text, name)) last = name;
  }
  const bool is_closed = holds(text, "$End" + last.substr(1));
  file.cut = is_closed ? "it ends before $Elements, so it is cut short or was saved before it was "
                         "meshed; copy or export it again"
                       : "it ends within " + last + ", so it is cut short; copy or export it again";
  // With whole lines, Gmsh can tell whether only the last one is missing.
  const std::size_t last_line = text.rfind('\n') + 1;
  const bool has_whole_lines = last_line == text.size() || text[last_line] == '$';
  if (last != "$Elements" || file.is_binary || !has_whole_lines) {
    throw mesh_error(spec, "Gmsh cannot read it: " + file.cut);
  }
}

/// Each line has a number, a type, a count of tags, and then the physical tag. Returns whether
/// anything changed.
bool tidy_text_elements(std::string& bytes, std::size_t start) {
  std::string renumbered = bytes.substr(0, start);
  std::unordered_set<int> numbers;
  std::size_t count = 0;
  bool has_negative = false;
  TextCursor cursor(std::string_view(bytes).substr(start));
  for (TextCursor ahead = cursor; const auto number = number_in<int>(ahead.word());
       cursor = ahead) {
    numbers.insert(*number);
    TextCursor line(ahead.line());
    const std::array words{line.word(), line.word(), line.word()};
    const bool is_negative = begins_with(words[2], "-");
    has_negative = has_negative || is_negative;
    renumbered += fmt::format("{} {} {} {}{}\n", ++count, words[0], words[1],
                              words[2].substr(is_negative ? 1 : 0), line.rest());
  }
  if (numbers.size() == count && !has_negative) return false;
  bytes = renumbered.append(cursor.rest());
  return true;
}

/// Blocks of records like those lines, each after its type, its length and its count of tags.
bool tidy_binary_elements(std::string& bytes, std::size_t start, int count) {
  const auto at = [&](std::size_t index) {
    int value = -1;
    if (start + 4 * index + 4 <= bytes.size()) std::memcpy(&value, &bytes[start + 4 * index], 4);
    return value;
  };
  const auto set = [&](std::size_t index, int value) {
    std::memcpy(&bytes[start + 4 * index], &value, 4);
  };
  std::vector<std::size_t> records;
  std::unordered_set<int> numbers;
  bool has_negative = false;
  for (std::size_t index = 0; static_cast<int>(records.size()) < count;) {
    const ElementType* type = msh_element_type(at(index));
    const int tags = at(index + 2);
    int left = at(index + 1);
    if ((type == nullptr && at(index) != msh_point_type) || left < 1 || tags < 0)
      return has_negative;
    for (index += 3; left > 0; --left, index += 1L + tags + (type == nullptr ? 1 : type->nodes())) {
      if (start + 4 * index + 8 > bytes.size()) return has_negative;
      records.push_back(index);
      numbers.insert(at(index));
      if (tags == 0 || at(index + 1) >= 0) continue;
      set(index + 1, static_cast<int>(-static_cast<long>(at(index + 1))));
      has_negative = true;
    }
  }
  if (numbers.size() == records.size()) return has_negative;
  for (std::size_t k = 0; k < records.size(); ++k) set(records[k], static_cast<int>(k + 1));
  return true;
}

}  // namespace

MshText::MshText(const MeshSpec& spec) : bytes(as_utf8(read_bytes(spec.file), spec.file)) {
  bytes.erase(0, start_of_mesh(spec, bytes));
  is_changed = bytes.size() != std::filesystem::file_size(spec.file);
  TextCursor cursor(bytes);
  if (cursor.word() == "$MeshFormat") {
    version = number_in<double>(cursor.word()).value_or(0);
    is_binary = cursor.word() != "0";
  }
  read_group_names(spec, *this);
  look_for_cut(spec, *this);
  if (!(version >= 1 && version < 5)) {
    throw mesh_error(spec, "its $MeshFormat is of no version that Gmsh knows; save it as 4.1");
  }
  check_counts(spec, *this);
  if (const auto section = msh_section(bytes, "$PartitionedEntities"); section && version > 4) {
    partitions = static_cast<int>(std::min(declared_count(*this, *section, 1), most_cells));
  }
}

void MshText::tidy_elements() {
  const auto section = msh_section(bytes, "$Elements");
  if (version >= 3 || !section) return;
  TextCursor cursor(*section);
  const int count = number_in<int>(cursor.line()).value_or(0);
  const std::size_t start = bytes.size() - cursor.rest().size();
  if (is_binary ? tidy_binary_elements(bytes, start, count) : tidy_text_elements(bytes, start))
    is_changed = true;
}

}  // namespace thetafsi
